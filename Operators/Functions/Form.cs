namespace FastFred.Operators;

/// <summary>
/// A way to hold a function of very many pieces without an object for each. It gives values directly, and pieces only
/// when they are asked for.
/// </summary>
internal abstract class Form<T>
    where T : struct, IFloatingPointIeee754<T>
{
    public abstract Interval<T> Domain { get; }

    public abstract bool IsReal { get; }

    public abstract bool IsPolynomial { get; }

    public abstract int Degree { get; }

    public abstract IReadOnlyList<Piece<T>> Pieces { get; }

    /// <summary>What a summary of the function says after its interval.</summary>
    public abstract string Summary { get; }

    /// <summary>The values at points that are in the domain up to rounding.</summary>
    public abstract Sample<T>[] Sample(ReadOnlySpan<T> points, bool countsRoundingOfX);

    public virtual ComplexNumber<T>[] Evaluate(ReadOnlySpan<T> points) =>
        Array.ConvertAll(Sample(points, countsRoundingOfX: false), sample => sample.Value);

    /// <summary>The distance at which values count as nearby, and tell a zero from a stretch of small values.</summary>
    public abstract T NearnessAt(T x);
}
