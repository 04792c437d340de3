using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Operators.Pieces;
using FastFred.Operators.Quadrature;

namespace FastFred.Operators.Equations.Collocation;

/// <summary>Points of [-1, 1], and the maps between values there and Legendre coefficients.</summary>
internal sealed class CollocationGrid<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private static readonly int Count = GaussRule<T>.Standard;

    private static readonly Lazy<CollocationGrid<T>> Both = new(() => new(j => -Cosine(j, Count - 1)));
    private static readonly Lazy<CollocationGrid<T>> Last =
        new(() => new(j => Cosine(2 * (Count - 1 - j), 2 * Count - 1)));
    private static readonly Lazy<CollocationGrid<T>> First = new(() => new(j => -Cosine(2 * j, 2 * Count - 1)));
    private static readonly Lazy<CollocationGrid<T>> Neither = new(() => new(j => -Cosine(2 * j + 1, 2 * Count)));

    private CollocationGrid(Func<int, T> point, int? count = null)
    {
        int size = count ?? Count;
        Points = [.. Enumerable.Range(0, size).Select(point)];
        T[][] columns =
            [.. Enumerable.Range(0, size).Select(n => new Series<T>([.. new T[n], T.One], []).Evaluate(Points).Real)];
        ToValues = DenseMatrix<RealNumber<T>>.Of(size, size, (j, n) => columns[n][j]);
        ToCoefficients = DenseMatrix<RealNumber<T>>.Identity(size, size, T.One);
        var factors = new LuFactorization<RealNumber<T>, T>(ToValues.Copy());
        for (int j = 0; j < size; j++)
            factors.Solve(ToCoefficients.Column(j));
    }

    /// <summary>The one point of a tail.</summary>
    public static CollocationGrid<T> Single { get; } = new(_ => -T.One, 1);

    /// <summary>Chebyshev's points with both ends. Without the ends no point would see past a narrow kernel.</summary>
    public static CollocationGrid<T> Lobatto => Both.Value;

    /// <summary>Chebyshev's points with neither end.</summary>
    public static CollocationGrid<T> Inner => Neither.Value;

    public T[] Points { get; }

    public DenseMatrix<RealNumber<T>> ToValues { get; }

    public DenseMatrix<RealNumber<T>> ToCoefficients { get; }

    /// <summary>
    /// Chebyshev's points with one end. An equation of the first kind says nothing new where an element begins.
    /// </summary>
    public static CollocationGrid<T> Radau(bool endsAtOne) => (endsAtOne ? Last : First).Value;

    private static T Cosine(int j, int n) => T.CosPi(T.CreateChecked(j) / T.CreateChecked(n));
}
