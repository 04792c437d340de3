using FastFred.Operators.LinearAlgebra.Scalars;

namespace FastFred.Operators.LinearAlgebra.Eigen;

/// <summary>
/// A = Q Λ Qᵀ for a real symmetric matrix: reflections to tridiagonal form in 4n³/3 operations, then the implicit QR
/// iteration with Wilkinson's shift in O(n²) (Golub and Van Loan, Matrix Computations, section 8.3). Each eigenvector
/// costs O(n²), and they are orthogonal however tightly the eigenvalues cluster.
/// </summary>
internal sealed class SymmetricEigensystem<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly UnitaryProduct<RealNumber<T>, T> basis = new();
    private readonly T[] diagonal;
    private readonly T[] offDiagonal;

    /// <summary>Reads and overwrites the lower triangle of <paramref name="matrix"/>.</summary>
    public SymmetricEigensystem(DenseMatrix<RealNumber<T>> matrix, CancellationToken cancellation)
    {
        diagonal = new T[matrix.Rows];
        offDiagonal = new T[matrix.Rows];
        Tridiagonalize(matrix, cancellation);
        T largest = diagonal.Concat(offDiagonal).Aggregate(T.Zero, T.MaxMagnitude);
        T Entry(int row, int column) => T.Abs((row == column ? diagonal : offDiagonal)[column]);
        QrIteration<T>.Run(diagonal.Length, T.Abs(largest), Entry, Sweep, cancellation);
    }

    /// <summary>The eigenvalues, in no particular order.</summary>
    public IReadOnlyList<T> Values => diagonal;

    /// <summary>The unit eigenvector of the eigenvalue at <paramref name="index"/>.</summary>
    public RealNumber<T>[] Vector(int index)
    {
        var vector = new RealNumber<T>[diagonal.Length];
        vector[index] = T.One;
        basis.Apply(vector);
        return vector;
    }

    // H A H = A − v wᵀ − w vᵀ, where p = τ A v and w = p − (τ/2)(vᵀp) v.
    private static void Reflect(DenseMatrix<RealNumber<T>> a, ReadOnlySpan<RealNumber<T>> v, T tau)
    {
        Span<RealNumber<T>> w = new RealNumber<T>[v.Length];
        for (int j = 0; j < v.Length; j++)
        {
            Span<RealNumber<T>> column = a.Column(j)[j..];
            w[j] += Vectors<RealNumber<T>, T>.Dot(column, v[j..]);
            Vectors<RealNumber<T>, T>.AddScaled(v[j], column[1..], w[(j + 1)..]);
        }

        Vectors<RealNumber<T>, T>.Scale(tau, w);
        Vectors<RealNumber<T>, T>.AddScaled(Vectors<RealNumber<T>, T>.Dot(v, w) * T.ScaleB(-tau, -1), v, w);
        for (int j = 0; j < v.Length; j++)
        {
            Span<RealNumber<T>> column = a.Column(j)[j..];
            Vectors<RealNumber<T>, T>.AddScaled(-w[j], v[j..], column);
            Vectors<RealNumber<T>, T>.AddScaled(-v[j], w[j..], column);
        }
    }

    private void Tridiagonalize(DenseMatrix<RealNumber<T>> a, CancellationToken cancellation)
    {
        for (int j = 0; j < a.Rows; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            diagonal[j] = a[j, j].Real;
            Range rest = (j + 1)..;
            if (j + 2 < a.Rows)
            {
                (RealNumber<T>[] vector, T tau) = basis.Reflect(j + 1, a.Column(j)[rest]);
                Reflect(a.Block(rest, rest), vector, tau);
            }

            offDiagonal[j] = j + 1 < a.Rows ? a[j + 1, j].Real : T.Zero;
        }
    }

    private void Sweep(int first, int last, int attempt)
    {
        T[] d = diagonal, e = offDiagonal;
        if (first > 0)
            e[first - 1] = T.Zero;
        T half = T.ScaleB(d[last - 1] - d[last], -1), corner = e[last - 1];
        T shift = d[last] - corner * (corner / (half + T.CopySign(T.Hypot(half, corner), half)));

        var rotations = new PlaneRotation<RealNumber<T>, T>[last - first];
        T head = d[first] - shift, bulge = e[first];
        for (int k = first; k < last; k++)
        {
            rotations[k - first] = PlaneRotation<RealNumber<T>, T>.Annihilating(head, bulge, out RealNumber<T> merged);
            (T c, T s) = (rotations[k - first].Cosine, rotations[k - first].Sine.Real);
            if (k > first)
                e[k - 1] = merged.Real;
            T q = s * (d[k + 1] - d[k]) + (c + c) * e[k];
            (d[k], d[k + 1]) = (d[k] + s * q, d[k + 1] - s * q);
            head = e[k] = c * q - e[k];
            if (k + 1 < last)
                (bulge, e[k + 1]) = (s * e[k + 1], c * e[k + 1]);
        }

        basis.Rotate(first, rotations);
    }
}
