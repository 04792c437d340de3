using FastFred.Operators.Numbers;

namespace FastFred.Operators.LinearAlgebra.Eigen;

/// <summary>
/// A = Q U Qᴴ with Q unitary and U upper triangular: reflections to Hessenberg form, then the implicit single-shift QR
/// iteration (Golub and Van Loan, Matrix Computations, sections 7.4 and 7.5). It costs O(n³).
/// </summary>
internal sealed class SchurForm<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // Wilkinson's shift can cycle, as on a cyclic permutation; every so often another one breaks the symmetry.
    private const int ExceptionalShiftPeriod = 10;

    private readonly T scale;

    /// <summary>Overwrites <paramref name="matrix"/>, whose entries must be small enough to square, by U.</summary>
    public SchurForm(DenseMatrix<ComplexNumber<T>> matrix, CancellationToken cancellation)
    {
        Triangle = matrix;
        ReduceToHessenberg(cancellation);
        for (int column = 0; column < Size; column++)
            scale = T.Max(scale, Vectors<ComplexNumber<T>, T>.LargestPart(matrix.Column(column)));
        QrIteration<T>.Run(Size, scale, (row, column) => Taxicab(matrix[row, column]), Sweep, cancellation);
        for (int row = 1; row < Size; row++)
            matrix[row, row - 1] = default;
    }

    public int Size => Triangle.Rows;

    /// <summary>U, which has the eigenvalues on its diagonal.</summary>
    public DenseMatrix<ComplexNumber<T>> Triangle { get; }

    /// <summary>Q.</summary>
    public UnitaryProduct<ComplexNumber<T>, T> Basis { get; } = new();

    /// <summary>A unit eigenvector of A for the eigenvalue U[index, index], by back substitution in O(n²).</summary>
    public ComplexNumber<T>[] Vector(int index)
    {
        var x = new ComplexNumber<T>[Size];
        x[index] = T.One;
        T leastGap = scale * Rounding<T>.Epsilon;
        for (int j = index; j > 0; j--)
        {
            Vectors<ComplexNumber<T>, T>.AddScaled(x[j], Triangle.Column(j)[..j], x);
            // Equal eigenvalues are parted by a rounding error, and the growth that follows is scaled away.
            ComplexNumber<T> gap = Triangle[index, index] - Triangle[j - 1, j - 1];
            x[j - 1] = T.IsZero(scale) ? default : x[j - 1] / (Taxicab(gap) < leastGap ? leastGap : gap);
            if (Taxicab(x[j - 1]) * Rounding<T>.Epsilon > T.One)
                Vectors<ComplexNumber<T>, T>.Divide(x, Taxicab(x[j - 1]));
        }

        Vectors<ComplexNumber<T>, T>.Divide(x, Vectors<ComplexNumber<T>, T>.Norm(x));
        Basis.Apply(x);
        return x;
    }

    private static T Taxicab(ComplexNumber<T> z) => T.Abs(z.Real) + T.Abs(z.Imaginary);

    private static void RotateDown(
        ReadOnlySpan<PlaneRotation<ComplexNumber<T>, T>> rotations, Span<ComplexNumber<T>> column)
    {
        ComplexNumber<T> carried = column[0];
        for (int k = 0; k < rotations.Length; k++)
        {
            ComplexNumber<T> next = column[k + 1];
            rotations[k].Apply(ref carried, ref next);
            (column[k], carried) = (carried, next);
        }

        column[rotations.Length] = carried;
    }

    private void ReduceToHessenberg(CancellationToken cancellation)
    {
        var scratch = new ComplexNumber<T>[Size];
        for (int j = 0; j + 2 < Size; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            Range rest = (j + 1)..;
            (ComplexNumber<T>[] vector, T tau) = Basis.Reflect(j + 1, Triangle.Column(j)[rest]);
            Householder<ComplexNumber<T>, T>.ApplyLeft(vector, tau, Triangle.Block(rest, rest));
            Householder<ComplexNumber<T>, T>.ApplyRight(vector, tau, Triangle.Block(.., rest), scratch);
        }
    }

    // A column takes all its row rotations at once, just before it is needed, so every access runs down a column.
    private void Sweep(int first, int last, int attempt)
    {
        DenseMatrix<ComplexNumber<T>> h = Triangle;
        if (first > 0)
            h[first, first - 1] = default;
        var rotations = new PlaneRotation<ComplexNumber<T>, T>[last - first];
        for (int k = first; k < last; k++)
        {
            PlaneRotation<ComplexNumber<T>, T> rotation = rotations[k - first] = k == first
                ? PlaneRotation<ComplexNumber<T>, T>.Annihilating(h[k, k] - Shift(last, attempt), h[k + 1, k], out _)
                : ChaseBulge(k);
            rotation.Apply(ref h[k, k], ref h[k + 1, k]);
            RotateDown(rotations.AsSpan(0, k + 1 - first), h.Column(k + 1)[first..]);
            int height = Math.Min(k + 2, last) + 1;
            rotation.Conjugate().Apply(h.Column(k)[..height], h.Column(k + 1));
        }

        for (int column = last + 1; column < Size; column++)
            RotateDown(rotations, h.Column(column)[first..]);
        Basis.Rotate(first, rotations);
    }

    private PlaneRotation<ComplexNumber<T>, T> ChaseBulge(int row)
    {
        Span<ComplexNumber<T>> column = Triangle.Column(row - 1);
        var rotation = PlaneRotation<ComplexNumber<T>, T>.Annihilating(column[row], column[row + 1], out column[row]);
        column[row + 1] = default;
        return rotation;
    }

    // The eigenvalue of the trailing 2 by 2 block that is nearer to its last entry.
    private ComplexNumber<T> Shift(int last, int attempt)
    {
        DenseMatrix<ComplexNumber<T>> h = Triangle;
        if (attempt % ExceptionalShiftPeriod == 0)
            return h[last, last] + new ComplexNumber<T>(T.One, T.ScaleB(T.One, -1)) * Taxicab(h[last, last - 1]);

        ComplexNumber<T> half = (h[last - 1, last - 1] - h[last, last]) * T.ScaleB(T.One, -1);
        ComplexNumber<T> product = h[last - 1, last] * h[last, last - 1];
        ComplexNumber<T> root = ComplexMath.Sqrt(half * half + product);
        ComplexNumber<T> far = (half.Conjugate() * root).Real < T.Zero ? half - root : half + root;
        return far == default ? h[last, last] : h[last, last] - product / far;
    }
}
