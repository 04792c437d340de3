using System.Numerics.Tensors;

namespace FastFred.Operators.Quadrature;

/// <summary>
/// The nodes of a stretch. With the rule's own weights ω, the integral of the product is
/// <see cref="Restore"/>(Σ ω · <see cref="Weights"/> · first series · second series).
/// </summary>
/// <remarks>
/// The two weights and the measure may each be out of range where the integral is not, so they stay apart.
/// </remarks>
internal sealed class Nodes<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private static readonly T Ln2 = T.Log(T.One + T.One);

    private readonly T factor;
    private readonly long exponent;

    public Nodes(Stretch<T> stretch, T[] first, T[] second, T[] logJacobians, T measure)
    {
        (First, Second, Weights, Roundings) = (first, second, new T[first.Length], new T[first.Length]);
        T top = T.NegativeInfinity;
        for (int j = 0; j < first.Length; j++)
        {
            (T a, T b) = (stretch.First.Segment.Growth(first[j]), stretch.Second.Segment.Growth(second[j]));
            (Weights[j], Roundings[j]) = (a + b + logJacobians[j], T.Abs(a) + T.Abs(b) - logJacobians[j]);
            top = T.Max(top, Weights[j]);
        }

        bool isFlat = true;
        for (int j = 0; j < first.Length; j++)
            isFlat &= T.IsZero(Weights[j] = Weights[j] == top ? T.Zero : Weights[j] - top);
        if (isFlat)
            Array.Fill(Weights, T.One);
        else
            TensorPrimitives.Exp<T>(Weights, Weights);
        int twos = int.CreateSaturating(T.Round(top / Ln2)), own = T.ILogB(measure);
        factor = T.ScaleB(measure, -own) * (T.IsZero(top) ? T.One : T.Exp(top - T.CreateChecked(twos) * Ln2));
        exponent = (long)twos + own;
    }

    /// <summary>The coordinates in the first factor's chart.</summary>
    public T[] First { get; }

    /// <summary>The coordinates in the second factor's chart.</summary>
    public T[] Second { get; }

    /// <summary>The two segments' weights times the Jacobian, scaled to at most 1.</summary>
    public T[] Weights { get; }

    /// <summary>How many roundings each weight has lost through the size of its exponent.</summary>
    public T[] Roundings { get; }

    /// <summary>Gives a sum the scale that the weights left out, and a further power of two.</summary>
    public T Restore(T sum, long further) =>
        T.ScaleB(sum * factor, (int)Math.Clamp(exponent + further, int.MinValue / 2, int.MaxValue / 2));
}
