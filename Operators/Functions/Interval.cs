namespace FastFred.Operators;

/// <summary>A closed interval of finite, positive length.</summary>
/// <typeparam name="T">The working precision.</typeparam>
public readonly record struct Interval<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>Creates the interval [<paramref name="start"/>, <paramref name="end"/>].</summary>
    /// <exception cref="ArgumentException">The interval is empty, reversed or not finite.</exception>
    public Interval(T start, T end)
    {
        (Start, End) = (start, end);
        if (!T.IsFinite(end - start))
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
    public T Length => End - Start;

    /// <summary>The interval as <c>[a, b]</c>, the same in every culture.</summary>
    public override string ToString() => FormattableString.Invariant($"[{Start}, {End}]");
}
