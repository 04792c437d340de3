using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Approximation;

/// <summary>Approximates a function on grids of 32, 64, 128, … Chebyshev points until only noise is left.</summary>
/// <remarks>
/// A plateau in the coefficients proves nothing: a small jump makes one too. So a grid is accepted only when its tail
/// is no larger than noise whose source is known: the rounding of the values, the rounding of x, the error that the
/// function declares, or what <see cref="NoiseProbe{T}"/> measures where the tail is largest. The result must then
/// pass a <see cref="SpotCheck{T}"/>. The cost is O(n log n) for the grids and O(n²) for one change of basis.
/// </remarks>
internal sealed class AdaptiveApproximation<T>(Sampler<T> sampler, ApproximationOptions<T> options)
    where T : struct, IFloatingPointIeee754<T>
{
    // Beyond this, a peak or a layer is cheaper in short pieces, and a singularity will never be resolved.
    private const int HighCount = 4096;

    private static readonly int FirstCount = ChebyshevFit<T>.CountFor(1);

    private readonly Interval<T> interval = sampler.Interval;
    private readonly SpotCheck<T> check = new(sampler, options);
    private readonly int lastCount = ChebyshevFit<T>.CountFor(options.DegreeLimit + 1);

    /// <summary>Why the last grid was refused.</summary>
    public Unresolved<T> Failure { get; private set; }

    /// <summary>The points that have counted against a grid.</summary>
    public IReadOnlyList<T> Suspects => check.Suspects;

    /// <summary>The resolved piece, or null with the reason in <see cref="Failure"/>.</summary>
    /// <param name="givesUpOnOnePlace">Whether to stop early if the trouble is all in one place.</param>
    public Piece<T>? Run(bool givesUpOnOnePlace = false)
    {
        for (int count = FirstCount; count <= lastCount; count *= 2)
        {
            options.Progress?.Report((double)count / (count + HighCount));
            var grid = new SampleGrid<T>(sampler, count);
            if (!grid.IsUsable)
            {
                // No two grids share a point, so the next one steps around a lone 0/0.
                Failure = Unresolved<T>.NotFinite(interval, grid.Points, [.. grid.Samples]);
                if (grid.Points.Where((_, j) => !grid[j].IsUsable).All(sampler.IsUsableAround))
                    continue;
                Failure = Failure with { IsFinal = true };
                return null;
            }

            if ((AsZero(grid) ?? Fit(grid)) is { } candidate && Verify(candidate, count) is { } piece)
                return piece;
            if (Failure.IsFinal || (givesUpOnOnePlace && count >= HighCount && Failure.IsInOnePlace))
                return null;
        }

        return null;
    }

    // Estimates of noise are rough, and a tail of pure noise can be as large as the noise itself.
    private static bool Explains(T noise, ChebyshevFit<T> fit) => fit.TailError <= T.ScaleB(noise, 2);

    /// <summary>The zero function, if the samples are nothing but rounding errors.</summary>
    private Candidate? AsZero(SampleGrid<T> grid)
    {
        int top = grid.Values.IndexOfLargest(0, grid.Count);
        T size = grid[top].Value.Magnitude, declared = grid.LargestError;
        static bool IsNoise(Sample<T> sample) => sample.Value.Magnitude <= T.ScaleB(sample.Error, 1);
        if (IsNoise(grid[top]) && grid.Samples.All(IsNoise))
            return new(Series<T>.Zero, T.Zero, new(declared, T.Zero), declared);

        // With no bound declared, a function that oscillates beyond all reach looks like noise too. What cancellation
        // leaves behind is also tiny, and now and then exactly zero.
        bool cancels = size <= Rounding<T>.HalfDigits && grid.Samples.Any(sample => T.IsZero(sample.Value.Magnitude))
            && T.ScaleB(size, -4) <= NoiseProbe<T>.Measure(sampler, grid.Points[top]);
        return cancels ? new(Series<T>.Zero, size, new(size, T.Zero), size) : null;
    }

    // Heuristic: a tolerance counts as noise of an eighth its size, since Explains lets a tail be four times that.
    private Candidate? Fit(SampleGrid<T> grid)
    {
        var fit = new ChebyshevFit<T>(grid.Values);
        T tolerance = options.Tolerance * fit.Scale, argumentNoise = grid.ArgumentNoise();

        // Declared noise is kept apart, because each check point declares its own.
        T declared = grid.DeclaredNoise;
        T noise = Rounding<T>.Epsilon * fit.Scale + argumentNoise + T.ScaleB(tolerance, -3);
        if (Explains(noise + declared, fit) && interval.Reach > T.ScaleB(interval.Length, 1))
            fit = WithoutNodeRounding(grid, fit);

        bool isPrecise = fit.TailError <= T.Max(Rounding<T>.HalfDigits * fit.Scale, tolerance);
        if (isPrecise && fit.HasLevelledOff && !Explains(noise + declared, fit))
            noise += MeasureNoise(grid, fit.WorstIndex);

        bool isNoise = Explains(noise + declared, fit);
        bool isFinest = fit.HasLevelledOff || fit.TailError <= tolerance || grid.Count == lastCount;
        if (isNoise && isFinest && (isPrecise || options.AcceptsLostDigits))
            return Cut(grid, fit, tolerance, noise);
        if (!isPrecise && Explains(argumentNoise, fit) && IsPlainSliver(grid))
            return Cut(grid, fit, T.ScaleB(fit.TailError, 3), noise);

        check.Suspect(grid.Points[fit.WorstIndex]);
        Failure = Unresolved<T>.FromTail(interval, options.DegreeLimit, grid, fit, isNoise);
        return null;
    }

    // An interval that holds few numbers leaves few digits, yet a plain shape on it is as right as x itself.
    private bool IsPlainSliver(SampleGrid<T> grid) =>
        grid.Count == FirstCount && interval.Length < Rounding<T>.HalfDigits * interval.Reach && grid.Turns() <= 4;

    private Candidate? Cut(SampleGrid<T> grid, ChebyshevFit<T> fit, T tolerance, T noise)
    {
        T Unscaled(T size) => T.ScaleB(size, grid.Exponent);
        Series<T> chebyshev = fit.Chop(tolerance, out T error);
        if (chebyshev.Length - 1 > options.DegreeLimit)
        {
            Failure = Unresolved<T>.NeedsDegree(interval, options.DegreeLimit, chebyshev.Length - 1);
            return null;
        }

        return new(
            chebyshev.ChebyshevToLegendre().ScaleB(grid.Exponent),
            Unscaled(T.Max(error, noise)) + T.Epsilon,
            new(Unscaled(error), Unscaled(fit.Scale)),
            Unscaled(grid.DeclaredNoise));
    }

    // The tail spreads one bad sample over its neighbours, so the culprit may be a few points from the worst.
    private T MeasureNoise(SampleGrid<T> grid, int worst)
    {
        T[] around = grid.Points[Math.Max(0, worst - 3)..Math.Min(grid.Count, worst + 4)];
        return T.ScaleB(around.Max(x => NoiseProbe<T>.Measure(sampler, x)), -grid.Exponent);
    }

    /// <summary>
    /// Far from the origin the points are rounded by much of their spacing, but by a known amount, so the noise that
    /// this causes can be taken out again.
    /// </summary>
    private static ChebyshevFit<T> WithoutNodeRounding(SampleGrid<T> grid, ChebyshevFit<T> fit)
    {
        while (fit.TailError > T.ScaleB(fit.RoundingError, -1))
        {
            var corrected = new ChebyshevFit<T>(grid.ValuesAtExactNodes(fit.Chop(T.Zero, out _)));
            if (T.ScaleB(corrected.TailError, 1) > fit.TailError)
                break;
            fit = corrected;
        }

        return fit;
    }

    private Piece<T>? Verify(Candidate candidate, int count)
    {
        if (!candidate.Series.IsFinite || check.FindMismatch(candidate.Series, candidate.Noise, count) is not { } x)
        {
            // Half as much again as the largest miss allows for the points between those checked.
            T miss = T.Max(candidate.Sampling.Error, check.LargestMiss);
            return new(interval, candidate.Series, candidate.Sampling, miss + T.ScaleB(miss, -1) + candidate.Declared);
        }

        check.Suspect(x);
        Sample<T> sample = sampler.At(x);
        Failure = sample.IsUsable
            ? Unresolved<T>.Missed(interval, options.DegreeLimit, x)
            : Unresolved<T>.NotFinite(interval, [x], [sample]) with { IsFinal = true };
        return null;
    }

    /// <param name="Series">The Legendre coefficients.</param>
    /// <param name="Noise">How far from the function they may be expected to stray.</param>
    /// <param name="Sampling">How far from the samples they are.</param>
    /// <param name="Declared">How far from the function the samples say that they are.</param>
    private sealed record Candidate(Series<T> Series, T Noise, Sampling<T> Sampling, T Declared);
}
