using System.Runtime.CompilerServices;
using FastFred.Kernels.Memory;
using FastFred.Kernels.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Quadrature;

/// <summary>
/// The nodes of one stretch after another, in rows that are used again. With the rule's own weights ω, the integral of
/// the product is <see cref="Restore(T, long)"/>(Σ ω · <see cref="Weights"/> · first series · second series).
/// </summary>
/// <remarks>
/// The two weights and the measure may each be out of range where the integral is not, so they stay apart.
/// </remarks>
internal sealed class Nodes<T> : IDisposable
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The most nodes in a rule.</summary>
    public static readonly int Most = 4 * GaussRule<T>.Standard;

    private static readonly T Ln2 = T.Log(T.One + T.One);

    private readonly Scratch<T> rows = new(8, Most, isZeroed: false);
    private T factor;
    private long exponent;

    public int Count { get; set; }

    /// <summary>The coordinates in the first factor's chart.</summary>
    public Span<T> First => Row(0);

    /// <summary>The coordinates in the second factor's chart.</summary>
    public Span<T> Second => Row(1);

    /// <summary>The two segments' weights times the Jacobian, scaled to at most 1.</summary>
    public Span<T> Weights => Row(2);

    /// <summary>How many roundings each weight has lost through the size of its exponent.</summary>
    public Span<T> Roundings => Row(3);

    /// <summary>
    /// The real or imaginary parts of a factor's series, over 2^<see cref="Multiplicand{T}.Exponent"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Values(bool ofFirst, bool imaginary = false) => Row((ofFirst ? 4 : 6) + (imaginary ? 1 : 0));

    /// <summary>Fills the other rows from the coordinates, and from the Jacobian's logarithms in the weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(Stretch<T> stretch, T measure)
    {
        Span<T> first = First, second = Second, weights = Weights, roundings = Roundings;
        (Segment<T> f, Segment<T> g) = (stretch.First.Segment, stretch.Second.Segment);
        T top = T.NegativeInfinity, bottom = T.PositiveInfinity;
        for (int j = 0; j < weights.Length; j++)
        {
            (T a, T b) = (f.Growth(first[j]), g.Growth(second[j]));
            T growth = a + b + weights[j];
            (weights[j], roundings[j]) = (growth, T.Abs(a) + T.Abs(b) - weights[j]);
            (top, bottom) = (T.MaxNative(top, growth), T.MinNative(bottom, growth));
        }

        if (top == bottom)
            weights.Fill(T.One);
        else
            RowFunctions.Exp(weights, top);

        int twos = int.CreateSaturating(T.Round(top / Ln2)), own = T.ILogB(measure);
        factor = T.ScaleB(measure, -own) * (T.IsZero(top) ? T.One : T.Exp(top - T.CreateChecked(twos) * Ln2));
        exponent = (long)twos + own;
        Sum(stretch.First, first, ofFirst: true);
        Sum(stretch.Second, second, ofFirst: false);
    }

    /// <summary>Gives a sum the scale that the weights left out, and a further power of two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Restore(T sum, long further) => T.ScaleB(sum * factor, Twos(further));

    /// <summary>The same for each term, in place.</summary>
    public T[] Restore(T[] terms, long further) =>
        Rows<T>.ScaleB(Rows<T>.Multiply(terms, factor, terms), Twos(further), terms);

    public void Dispose() => rows.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Twos(long further) => (int)Math.Clamp(exponent + further, int.MinValue / 2, int.MaxValue / 2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<T> Row(int index) => rows[index].Span[..Count];

    private void Sum(Multiplicand<T> part, Span<T> coordinates, bool ofFirst) => part.Segment.Chart.Sum(
        part.Segment.Series, T.ScaleB(T.One, -part.Exponent), coordinates, Values(ofFirst), Values(ofFirst, true));
}
