using FastFred.Operators.LinearAlgebra.Scalars;

namespace FastFred.Operators.LinearAlgebra;

/// <summary>
/// P A = L U with partial pivoting, in 2n³/3 operations. The columns are halved recursively, so that nearly all
/// the work is in matrix products.
/// </summary>
internal sealed class LuFactorization<TScalar, T>
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    // Below this many columns a product no longer pays for packing its factor.
    private const int Leaf = 8;

    private readonly DenseMatrix<TScalar> factors;
    private readonly int[] pivots;

    /// <summary>Overwrites the square <paramref name="matrix"/> by its factors.</summary>
    public LuFactorization(DenseMatrix<TScalar> matrix, CancellationToken cancellation = default)
    {
        factors = matrix;
        pivots = new int[matrix.Columns];
        Factor(0, Size, cancellation);
    }

    public int Size => pivots.Length;

    /// <summary>The diagonal of U, negated where rows were exchanged. Its product is the determinant.</summary>
    public IEnumerable<TScalar> SignedPivots => pivots.Select((row, j) => row == j ? factors[j, j] : -factors[j, j]);

    /// <summary>x = A⁻¹ x. The result is not finite if A is exactly singular.</summary>
    public void Solve(Span<TScalar> x)
    {
        Exchange(x, 0, Size);
        Triangular<TScalar, T>.SolveUnitLower(factors, x);
        Triangular<TScalar, T>.SolveUpper(factors, x);
    }

    /// <summary>x = A⁻ᴴ x.</summary>
    public void SolveAdjoint(Span<TScalar> x)
    {
        Triangular<TScalar, T>.SolveUpperAdjoint(factors, x);
        Triangular<TScalar, T>.SolveUnitLowerAdjoint(factors, x);
        for (int j = Size - 1; j >= 0; j--)
            (x[j], x[pivots[j]]) = (x[pivots[j]], x[j]);
    }

    private static int Half(int count) => (count / 2 + Leaf - 1) / Leaf * Leaf;

    // B = L⁻¹ B.
    private static void SolveUnitLower(DenseMatrix<TScalar> l, DenseMatrix<TScalar> b, CancellationToken cancellation)
    {
        if (l.Rows <= Leaf)
        {
            for (int column = 0; column < b.Columns; column++)
                Triangular<TScalar, T>.SolveUnitLower(l, b.Column(column));
            return;
        }

        Range top = ..Half(l.Rows), bottom = top.End..;
        SolveUnitLower(l.Block(top, top), b.Block(top, ..), cancellation);
        MatrixProduct<TScalar, T>.Subtract(l.Block(bottom, top), b.Block(top, ..), b.Block(bottom, ..), cancellation);
        SolveUnitLower(l.Block(bottom, bottom), b.Block(bottom, ..), cancellation);
    }

    private void Factor(int start, int end, CancellationToken cancellation)
    {
        if (end - start <= Leaf)
        {
            Eliminate(start, end);
            return;
        }

        int middle = start + Half(end - start);
        Range left = start..middle, right = middle..end, below = middle..;
        Factor(start, middle, cancellation);
        for (int column = middle; column < end; column++)
            Exchange(factors.Column(column), start, middle);
        SolveUnitLower(factors.Block(left, left), factors.Block(left, right), cancellation);
        MatrixProduct<TScalar, T>.Subtract(
            factors.Block(below, left), factors.Block(left, right), factors.Block(below, right), cancellation);
        Factor(middle, end, cancellation);
        for (int column = start; column < middle; column++)
            Exchange(factors.Column(column), middle, end);
    }

    private void Eliminate(int start, int end)
    {
        for (int j = start; j < end; j++)
        {
            pivots[j] = j + Vectors<TScalar, T>.IndexOfLargest(factors.Column(j)[j..]);
            for (int column = start; column < end; column++)
                Exchange(factors.Column(column), j, j + 1);
            if (T.IsZero(factors[j, j].Real) && T.IsZero(factors[j, j].Imaginary))
                continue;

            Span<TScalar> multipliers = factors.Column(j)[(j + 1)..];
            Vectors<TScalar, T>.Divide(multipliers, factors[j, j]);
            for (int column = j + 1; column < end; column++)
                Vectors<TScalar, T>.AddScaled(-factors[j, column], multipliers, factors.Column(column)[(j + 1)..]);
        }
    }

    private void Exchange(Span<TScalar> x, int start, int end)
    {
        for (int j = start; j < end; j++)
            (x[j], x[pivots[j]]) = (x[pivots[j]], x[j]);
    }
}
