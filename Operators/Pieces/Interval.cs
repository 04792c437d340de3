using System.Text.Json.Serialization;
using FastFred.Operators.Numbers;

namespace FastFred.Operators;

/// <summary>A closed interval of positive length. Either end may be infinite.</summary>
/// <typeparam name="T">The working precision.</typeparam>
public readonly record struct Interval<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>Creates the interval [<paramref name="start"/>, <paramref name="end"/>].</summary>
    /// <exception cref="ArgumentException">The interval is empty or reversed, or its length overflows.</exception>
    [JsonConstructor]
    public Interval(T start, T end)
    {
        (Start, End) = (start, end);
        if (T.IsNaN(start) || T.IsNaN(end) || (IsBounded && !T.IsFinite(end - start)))
            throw new ArgumentException($"The interval {this} is not finite.");
        if (start == end)
            throw new ArgumentException($"The interval {this} is empty: its start must be less than its end.");
        if (start > end)
            throw new ArgumentException($"The interval {this} is reversed: give its lesser end first.");
    }

    /// <summary>The left end.</summary>
    public T Start { get; }

    /// <summary>The right end.</summary>
    public T End { get; }

    /// <summary>The distance between the ends.</summary>
    [JsonIgnore]
    public T Length => End - Start;

    /// <summary>Whether both ends are finite.</summary>
    [JsonIgnore]
    public bool IsBounded => T.IsFinite(Start) && T.IsFinite(End);

    internal T HalfLength => T.ScaleB(Length, -1);

    internal T Midpoint => Start + HalfLength;

    /// <summary>The largest modulus of a finite end, which sets the spacing of the numbers in the interval.</summary>
    internal T Reach => T.Max(T.IsFinite(Start) ? T.Abs(Start) : T.Zero, T.IsFinite(End) ? T.Abs(End) : T.Zero);

    /// <summary>How far a point may be from an end and still differ from it by rounding alone.</summary>
    internal T Tolerance => Rounding<T>.Slack(Reach);

    /// <summary>Whether a point lies strictly between the ends.</summary>
    internal bool Contains(T x) => Start < x && x < End;

    /// <summary>The ends, and between them those of the points that lie inside, ascending and distinct.</summary>
    internal T[] CutAt(IEnumerable<T> points) => [Start, .. points.Where(Contains).Distinct().Order(), End];

    /// <summary>The interval itself, checked, since a default one never went through the constructor.</summary>
    internal Interval<T> RequireBounded() => IsBounded
        ? new(Start, End)
        : throw new ArgumentException($"The interval {this} is not finite, as it must be here. Give finite ends.");

    /// <summary>The interval of −x, with no end at −0.</summary>
    internal Interval<T> Reflect() => new(T.Zero - End, T.Zero - Start);

    internal Interval<TOther> ToPrecision<TOther>()
        where TOther : struct, IFloatingPointIeee754<TOther> =>
            new(TOther.CreateSaturating(Start), TOther.CreateSaturating(End));

    /// <summary>The point of [-1, 1] that corresponds to x. A point outside goes to the nearer end.</summary>
    internal T ToCanonical(T x)
    {
        if (x <= Start || x >= End)
            return x <= Start ? -T.One : T.One;

        // Far from the origin the midpoint's own rounding error is a large part of the length.
        T half = HalfLength, midpoint = Start + half, midpointError = Start - midpoint + half;
        return T.Clamp((x - midpoint - midpointError) / half, -T.One, T.One);
    }

    /// <summary>The point that corresponds to t in [-1, 1], measured from the nearest of the ends and middle.</summary>
    internal T FromCanonical(T t)
    {
        if (T.Abs(t + t) <= T.One)
            return Midpoint + HalfLength * t;
        return T.IsNegative(t) ? Start + HalfLength * (t + T.One) : End + HalfLength * (t - T.One);
    }

    /// <summary>The interval as <c>[a, b]</c>, the same in every culture.</summary>
    public override string ToString() => $"[{Format(Start)}, {Format(End)}]";

    private static string Format(T end) =>
        T.IsInfinity(end) ? T.IsNegative(end) ? "-inf" : "inf" : FormattableString.Invariant($"{end}");
}
