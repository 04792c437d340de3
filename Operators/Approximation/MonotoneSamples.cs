using FastFred.Operators.Numbers;

namespace FastFred.Operators.Approximation;

/// <summary>Samples of a real function between which it is monotone, so that each crossing is bracketed.</summary>
/// <remarks>
/// Polynomials only say where to look. The crossings come from the function itself, so they stay accurate where it is
/// far smaller than its largest value.
/// </remarks>
internal sealed class MonotoneSamples<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Sampler<T> sampler;
    private readonly T[] points;
    private readonly Sample<T>[] samples;

    private MonotoneSamples(Sampler<T> sampler, T[] all)
    {
        this.sampler = sampler;
        Sample<T>[] values = sampler.At(all);
        bool HasValue(int i) => !T.IsNaN(values[i].Value.Real) && T.IsFinite(values[i].Error);
        points = [.. all.Where((_, i) => HasValue(i))];
        samples = [.. values.Where((_, i) => HasValue(i))];
    }

    public static Outcome<MonotoneSamples<T>> Of(Sampler<T> sampler) =>
        MonotonePartition<T>.Of(sampler).Select(points => new MonotoneSamples<T>(sampler, points));

    public T[] SignChanges() => Crossings(T.Zero, T.Zero);

    public T[] IntegerCrossings() => Crossings(T.NegativeInfinity, T.PositiveInfinity);

    public T[] TurningPoints() =>
        Distinct(Breakpoints.Turns(Array.ConvertAll(samples, sample => sample.Value.Real)).Select(i => points[i]));

    /// <summary>Where the function crosses the integers from the lowest to the highest.</summary>
    private T[] Crossings(T lowest, T highest)
    {
        T[] floors = Floors(lowest, highest);
        Limits.RequireFittedPieces(
            1 + floors.Zip(floors.Skip(1), (a, b) => double.CreateSaturating(T.Abs(b - a))).Sum());

        List<T> crossings = [];
        for (int i = 1; i < floors.Length; i++)
        {
            T rise = floors[i] - floors[i - 1];
            for (int k = 0; k < int.CreateChecked(T.Abs(rise)); k++)
                crossings.Add(Cross(i, floors[i - 1] + T.CreateChecked(rise > T.Zero ? k + 1 : -k)));
        }

        return Distinct(crossings.Order());
    }

    /// <summary>
    /// The level below each sample. One that is on a level to within its error stays on the side it came from, so
    /// that touching a level is not crossing it. At the start it takes the side that it is going to.
    /// </summary>
    private T[] Floors(T lowest, T highest)
    {
        var floors = new T[samples.Length];
        int firstClear = Array.FindIndex(samples, sample => !IsOn(sample, T.Round(sample.Value.Real)));
        for (int i = 0; i < samples.Length; i++)
        {
            T value = samples[i].Value.Real, level = T.Round(value), floor = T.Floor(value);
            if (IsOn(samples[i], level))
            {
                T side = i > 0 ? floors[i - 1] : samples[Math.Max(0, firstClear)].Value.Real;
                floor = side >= level ? level : level - T.One;
            }

            floors[i] = T.Clamp(floor, lowest - T.One, highest);
        }

        return floors;
    }

    private static bool IsOn(Sample<T> sample, T level) => T.Abs(sample.Value.Real - level) <= sample.Error;

    private T Cross(int index, T level)
    {
        T start = points[index - 1], end = points[index];
        if (IsOn(samples[index - 1], level))
            return start;

        // Numbers crowd around 0, so a search would end at some 1e-17 where 0 is meant.
        if (start < T.Zero && end >= T.Zero && IsOn(sampler.At(T.Zero), level))
            return T.Zero;
        return Bracket.FindSignChange(
            x => sampler.At(x).Value.Real - level,
            (start, samples[index - 1].Value.Real - level),
            (end, samples[index].Value.Real - level));
    }

    private T[] Distinct(IEnumerable<T> ascending)
    {
        List<T> kept = [];
        foreach (T x in ascending)
        {
            T rounding = Rounding<T>.Slack(x), previous = kept.Count > 0 ? kept[^1] : sampler.Interval.Start;
            if (x - previous > rounding && sampler.Interval.End - x > rounding)
                kept.Add(x);
        }

        return [.. kept];
    }
}
