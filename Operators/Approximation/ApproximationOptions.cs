using FastFred.Operators.Numbers;

namespace FastFred.Operators;

/// <summary>Settings for adaptive approximation. The defaults aim at the working precision.</summary>
/// <typeparam name="T">The working precision.</typeparam>
public sealed record ApproximationOptions<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>
    /// The degree at which to give up. The default falls as arithmetic gets dearer, so that failure stays quick:
    /// 190000 in double, 95000 in double-double and 48000 in octuple.
    /// </summary>
    public int? MaxDegree { get; init; }

    /// <summary>
    /// The error to accept, relative to the function's largest value, when that is more than rounding: for a
    /// function that is noisy or not quite smooth. Zero asks for the working precision.
    /// </summary>
    public T Tolerance { get; init; }

    /// <summary>
    /// How many evenly spread points the result is checked at. A feature that fits between two can be missed.
    /// </summary>
    public int CheckPoints { get; init; } = 2048;

    /// <summary>Further points to check, such as the centres of narrow peaks. Those outside are ignored.</summary>
    public IReadOnlyList<T> Landmarks { get; init; } = [];

    /// <summary>
    /// For <c>ApproximatePiecewise</c>: the function's kinks, jumps and singular points. Those outside are ignored.
    /// </summary>
    public IReadOnlyList<T> Breakpoints { get; init; } = [];

    /// <summary>Receives a guess at the share of the work that is done, from 0 to 1.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Stops the work.</summary>
    public CancellationToken CancellationToken { get; init; }

    // Each default is the most that a grid of 2ᵏ points resolves. In float, finer grids have points that coincide.
    internal int DegreeLimit => MaxDegree ?? Rounding<T>.Bits switch
    {
        < 32 => 3000,
        < 64 => 190_000,
        < 128 => 95_000,
        _ => 48_000,
    };

    /// <summary>Whether a fit stands even if the errors that the samples declare take over half its digits.</summary>
    internal bool AcceptsLostDigits { get; init; }

    /// <summary>The options for one piece of an interval. The pieces share the points at which it is checked.</summary>
    internal ApproximationOptions<T> ForPart(Interval<T> part, Interval<T> whole)
    {
        // A tiny piece is still checked at as many points as its first grid has.
        const int fewest = 32;
        int share = int.CreateSaturating(T.CreateChecked(CheckPoints) * (part.Length / whole.Length));
        return this with { CheckPoints = Math.Max(Math.Min(fewest, CheckPoints), share) };
    }

    internal void Validate()
    {
        Limits.RequireDegree(DegreeLimit);
        ArgumentNullException.ThrowIfNull(Landmarks);
        ArgumentNullException.ThrowIfNull(Breakpoints);
        if (!(Tolerance >= T.Zero && Tolerance < T.One))
            throw new ArgumentException("The tolerance is relative: give at least 0 and less than 1.");
        if (CheckPoints < 1 || CheckPoints > Limits.MaxDegree)
            throw new ArgumentException($"The number of check points must be from 1 to {Limits.MaxDegree}.");
    }
}
