using FastFred.Operators.Pieces;
using FastFred.Operators.Samples;
using static System.FormattableString;

namespace FastFred.Operators;

#pragma warning disable RS0026 // The overloads differ in a required argument, so no call can change its meaning.

public static partial class Fun
{
    /// <summary>
    /// The function through samples, on the interval that they cover. Points that are evenly spaced up to rounding are
    /// taken to be exactly so, and convolve in O(n log n).
    /// </summary>
    /// <param name="x">The points, ascending or descending.</param>
    /// <param name="values">The value at each.</param>
    /// <param name="interpolation">How they are joined.</param>
    /// <exception cref="ArgumentException">
    /// There are fewer than two or too many, the counts differ, a number is not finite, or the points are out of order.
    /// </exception>
    /// <exception cref="NumericalException">The interpolant overflows.</exception>
    public static Fun<T> FromSamples<T>(
        ReadOnlySpan<T> x, ReadOnlySpan<T> values, SampleInterpolation interpolation = SampleInterpolation.Linear)
        where T : struct, IFloatingPointIeee754<T>
    {
        RequireCounts(x.Length, values.Length);
        return FromOwnSamples(x.ToArray(), new(values.ToArray(), []), interpolation);
    }

    /// <inheritdoc cref="FromSamples{T}(ReadOnlySpan{T}, ReadOnlySpan{T}, SampleInterpolation)"/>
    public static Fun<T> FromSamples<T>(
        ReadOnlySpan<T> x,
        ReadOnlySpan<ComplexNumber<T>> values,
        SampleInterpolation interpolation = SampleInterpolation.Linear)
        where T : struct, IFloatingPointIeee754<T>
    {
        RequireCounts(x.Length, values.Length);
        return FromOwnSamples(x.ToArray(), Series<T>.From(values), interpolation);
    }

    private static void RequireCounts(int points, int values)
    {
        if (points != values)
            throw new ArgumentException($"There are {points} points but {values} values: give one value for each.");
        if (points < 2)
            throw new ArgumentException("A function needs at least two samples.");
        if (points > Limits.MaxSamples)
            throw new ArgumentException($"There are {points} samples, more than the limit of {Limits.MaxSamples}.");
    }

    private static Fun<T> FromOwnSamples<T>(T[] x, Series<T> values, SampleInterpolation interpolation)
        where T : struct, IFloatingPointIeee754<T>
    {
        bool descends = x[1] < x[0];
        for (int k = 0; k < x.Length; k++)
        {
            if (!T.IsFinite(x[k]) || !values[k].IsFinite)
                throw new ArgumentException($"Sample {k} is NaN or infinite: give finite numbers.");
            if (k > 0 && !(descends ? x[k] < x[k - 1] : x[k] > x[k - 1]))
            {
                throw new ArgumentException(Invariant($"Sample {k} is at x = {x[k]}, after x = {x[k - 1]}. ")
                    + "The points must all rise or all fall, with none repeated.");
            }
        }

        if (descends)
            Array.ForEach([x, .. values.Parts], Array.Reverse);
        return new(Interpolant<T>.Of(new(x, values, interpolation)));
    }
}

public sealed partial class Fun<T>
{
    /// <summary>
    /// For a function made from samples, about how far another interpolant lies from it: a spline from straight lines,
    /// and straight lines from the others. That, and not rounding, limits what the samples can tell. For any other
    /// function it is zero.
    /// </summary>
    public T InterpolationSpread => Samples is { } samples ? Interpolant<T>.Spread(samples) : T.Zero;

    /// <summary>The samples that it was made from, if any.</summary>
    internal SampleSet<T>? Samples => Table?.Samples;

    /// <summary>Its pieces in flat arrays, if that is how it holds them.</summary>
    internal PieceTable<T>? Table => Representation as PieceTable<T>;
}
