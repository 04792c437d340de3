namespace FastFred.Operators;

/// <summary>Ends a ladder where probes at 1, 2, 4, 8, … octaves beyond a rung show a pure power, or nothing.</summary>
internal sealed class TailFit<T>(Source<T> source, Ladder<T> ladder, Place<T> rung)
    where T : struct, IFloatingPointIeee754<T>
{
    // A power is believed once it has held over this many octaves, or until it underflows.
    private const int LeastOctaves = 16;

    // Every fraction with a denominator up to 16 is a multiple of 1/720720.
    private static readonly T Denominator = T.CreateChecked(720720);

    private readonly Segment<T> shape = ladder.Tail(rung, T.One);
    private (int Octaves, T Coordinate, Sample<T> Sample)[] probes = [];

    private Sample<T> Top => probes[0].Sample;

    /// <summary>The tail from the rung on, or null if the ladder must go further.</summary>
    public Segment<T>? Run()
    {
        int room = ladder.Room(rung);
        if (room < LeastOctaves)
            return Rough();
        if (source.HidesFeature(shape.Start, shape.End, shape.Chart))
            return null;

        // Most attempts fail, and the first few probes show it.
        Probe([0, 1, 2, 4]);
        if ((AsNothing() ?? AsPower()) is null)
            return null;
        Probe([.. Enumerable.Range(3, 16).Select(k => Math.Min(1 << k, room)).Distinct()]);
        return (AsNothing() ?? AsPower()) is { } tail && source.Confirms(tail) ? tail : null;
    }

    private static T RelativeError(Sample<T> sample) => sample.Error / sample.Value.Magnitude;

    private void Probe(int[] octaves)
    {
        Place<T>[] places = Array.ConvertAll(octaves, count => ladder.Beyond(rung, count));
        Sample<T>[] samples = source.At(places);

        // Far out, a delegate's own steps overflow or underflow, which leaves NaN or an exact 0 that means nothing.
        bool Counts(int i) => octaves[i] <= LeastOctaves
            || (samples[i].IsUsable && (octaves[i] <= Rounding<T>.Bits || samples[i] != default));
        probes = [.. probes, .. Enumerable.Range(0, octaves.Length).Where(Counts)
            .Select(i => (octaves[i], shape.Chart.Coordinate(places[i] - ladder.Anchor), samples[i]))];
    }

    /// <summary>The tail of a function that has underflowed, or sunk into its errors.</summary>
    private Segment<T>? AsNothing()
    {
        static T Size(Sample<T> sample) => sample.Value.Magnitude + sample.Error;
        if (!Array.TrueForAll(probes, probe => probe.Sample.IsUsable
            && probe.Sample.Value.Magnitude <= T.Max(Rounding<T>.Negligible, T.ScaleB(probe.Sample.Error, 2))))
        {
            return null;
        }

        // The error must decay outward, or every integral over it would be infinite.
        var seen = Array.FindAll(probes, probe => Size(probe.Sample) > T.ScaleB(Rounding<T>.Negligible, 20));
        T rate = !ladder.IsOutward ? T.Zero
            : seen is [{ Octaves: 0 }, .., var last] ? T.Log(Size(last.Sample) / Size(Top)) / last.Coordinate
            : -T.CreateChecked(Rounding<T>.Bits);
        T error = seen.Aggregate(
            probes.Max(probe => Size(probe.Sample)),
            (most, probe) => T.Max(most, Size(probe.Sample) * T.Exp(-rate * probe.Coordinate)));
        return T.IsFinite(error) ? ladder.Tail(rung, T.Zero) with { Rate = rate, Error = error + error } : null;
    }

    private Segment<T>? AsPower()
    {
        T noise = RelativeError(Top);
        var clear = Array.FindAll(probes, probe => probe.Sample.Value.Magnitude > Rounding<T>.Negligible
            && RelativeError(probe.Sample) <= T.ScaleB(
                noise + Rounding<T>.Epsilon * T.CreateChecked(probe.Octaves + 1), 6));
        if (clear is not [{ Octaves: 0 }, _, _, .., var last]
            || !Array.TrueForAll(probes, probe => probe.Sample.IsUsable))
            return null;

        // An exponent such as −1/2 is made exact, since whether an integral exists may hang on it.
        T measured = new Chart<T>(default, Top.Value.Magnitude, T.Zero)
            .Coordinate(last.Sample.Value.Magnitude) / last.Coordinate;
        foreach (T rate in (T[])[T.Round(measured * Denominator) / Denominator, measured])
        {
            Segment<T> tail = ladder.Tail(rung, Top.Value) with { Rate = rate + T.Zero };
            T Miss(T s, Sample<T> sample) => (tail.AtCoordinate(s).Value - sample.Value).Magnitude;
            T Allowance(T s, Sample<T> sample) => Rounding<T>.Negligible + sample.Error
                + sample.Value.Magnitude * (T.ScaleB(noise, -1) + Rounding<T>.Slack(T.One + T.Abs(rate * s)));
            bool isTried = last.Octaves >= Math.Min(LeastOctaves, probes[^1].Octaves)
                || T.Abs(rate) > T.CreateChecked(LeastOctaves);
            if (isTried && Array.TrueForAll(probes, probe =>
                Miss(probe.Coordinate, probe.Sample) <= Allowance(probe.Coordinate, probe.Sample)))
            {
                T error = clear.Where(probe => probe.Octaves <= LeastOctaves).Max(
                    probe =>
                        (Miss(probe.Coordinate, probe.Sample) + probe.Sample.Error) / probe.Sample.Value.Magnitude);
                return tail with { RelativeError = T.Min(error + Rounding<T>.Epsilon, T.ScaleB(T.One, -1)) };
            }
        }

        return null;
    }

    /// <summary>With no room left, the last slope goes on, with an error as large as the value.</summary>
    private Segment<T> Rough()
    {
        Probe([0, -1]);
        if (Array.Find(probes, probe => !probe.Sample.IsUsable) is { Sample.IsUsable: false } bad)
            throw Unresolved<T>.NotFiniteNear(rung.Value, bad.Sample);
        T rate = T.Log(probes[1].Sample.Value.Magnitude / Top.Value.Magnitude) / probes[1].Coordinate;
        return T.IsFinite(rate) && Top.Value.Magnitude > T.Max(Rounding<T>.Negligible, Top.Error)
            ? ladder.Tail(rung, Top.Value) with { Rate = rate, RelativeError = T.One }
            : ladder.Tail(rung, T.Zero) with
            {
                Rate = ladder.IsOutward ? -T.CreateChecked(Rounding<T>.Bits) : T.Zero,
                Error = Top.Value.Magnitude + Top.Error,
            };
    }
}
