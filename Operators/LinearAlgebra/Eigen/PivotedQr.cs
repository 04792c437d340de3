using System.Numerics.Tensors;
using FastFred.Operators.LinearAlgebra.Scalars;

namespace FastFred.Operators.LinearAlgebra.Eigen;

/// <summary>
/// A ≈ Q R by reflections, each aimed at the longest remaining column (Businger and Golub, 1965), stopping when what
/// remains is negligible. It reveals the numerical rank k of an m by n matrix in O(mnk) operations.
/// </summary>
internal sealed class PivotedQr<TScalar, T>
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly List<TScalar> signedPivots = [];

    /// <summary>Overwrites <paramref name="matrix"/>, whose entries must be small enough to square.</summary>
    /// <param name="matrix">A.</param>
    /// <param name="negligible">About the greatest 2-norm that A − Q R may have.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <param name="mostRank">The rank at which to stop in any case.</param>
    public PivotedQr(
        DenseMatrix<TScalar> matrix, T negligible, CancellationToken cancellation, int mostRank = int.MaxValue)
    {
        int[] order = [.. Enumerable.Range(0, matrix.Columns)];
        T[] squares = [.. order.Select(column => Square(matrix.Column(column)))];
        T before = T.PositiveInfinity;
        for (int step = 0; step < Math.Min(mostRank, Math.Min(matrix.Rows, matrix.Columns)); step++)
        {
            cancellation.ThrowIfCancellationRequested();
            T remaining = TensorPrimitives.Sum<T>(squares);
            if (IsNegligible(remaining, before - remaining, negligible * negligible))
                break;
            before = remaining;
            Eliminate(matrix.Block(step.., ..), step, order, squares);
        }

        Factor = matrix.Block(..Rank, ..);
    }

    public int Rank => signedPivots.Count;

    /// <summary>Q, whose first <see cref="Rank"/> columns span the range of A.</summary>
    public UnitaryProduct<TScalar, T> Basis { get; } = new();

    /// <summary>R, with its columns left in the order of A's.</summary>
    public DenseMatrix<TScalar> Factor { get; }

    /// <summary>
    /// The pivots, whose moduli follow the singular values. For a square matrix of full rank their product is the
    /// determinant.
    /// </summary>
    public IReadOnlyList<TScalar> SignedPivots => signedPivots;

    private static T Square(ReadOnlySpan<TScalar> x) => Vectors<TScalar, T>.Dot(x, x).Real;

    // Noise spreads over many singular values, so its Frobenius norm overstates its 2-norm several times. What the last
    // step removed is about the square of the largest of them.
    private static bool IsNegligible(T remaining, T removed, T limit) =>
        remaining <= limit || (remaining <= T.ScaleB(limit, 4) && removed <= T.ScaleB(limit, -2));

    private void Eliminate(DenseMatrix<TScalar> rest, int step, int[] order, T[] squares)
    {
        int longest = step + TensorPrimitives.IndexOfMax<T>(squares.AsSpan(step));
        (order[step], order[longest]) = (order[longest], order[step]);
        squares[step] = T.Zero;

        Span<TScalar> pivotColumn = rest.Column(order[step]);
        (TScalar[] vector, T tau) = Basis.Reflect(step, pivotColumn);
        // An exchange and a reflection each have determinant −1.
        signedPivots.Add((longest == step) == T.IsZero(tau) ? pivotColumn[0] : -pivotColumn[0]);

        // The lengths are summed afresh while each column is in the cache: updating them would cancel.
        for (int j = step + 1; j < order.Length; j++)
        {
            Span<TScalar> column = rest.Column(order[j]);
            Householder<TScalar, T>.Apply(vector, tau, column);
            squares[j] = Square(column[1..]);
        }
    }
}
