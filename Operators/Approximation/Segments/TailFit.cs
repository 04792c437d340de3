using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Approximation.Segments;

/// <summary>
/// Ends a grading where probes at 1, 2, 4, 8, … octaves beyond an edge show a pure power, or nothing.
/// </summary>
internal sealed class TailFit<T>(FitEvidence<T> evidence, GeometricCells<T> grading, Place<T> edge)
    where T : struct, IFloatingPointIeee754<T>
{
    // A power is believed once it has held over this many octaves, or until it underflows.
    private const int LeastOctaves = 16;

    // Every fraction with a denominator up to 16 is a multiple of 1/720720.
    private static readonly T Denominator = T.CreateChecked(720720);

    // Stands for a decay faster than any power.
    private static readonly T SteepRate = -T.CreateChecked(Rounding<T>.Bits);

    private readonly Segment<T> shape = grading.Tail(edge, T.One);
    private Probe[] probes = [];

    private Probe Top => probes[0];

    /// <summary>The tail from the edge on, or null if the grading must go further.</summary>
    public Segment<T>? Run()
    {
        int room = grading.Room(edge);
        if (room < LeastOctaves)
            return Rough();
        if (evidence.HidesFeature(shape.Start, shape.End, shape.Chart))
            return null;

        // Most attempts fail, and the first few probes show it.
        Take([0, 1, 2, 4]);
        if ((AsNothing() ?? AsPower()) is null)
            return null;
        Take([.. Enumerable.Range(3, 16).Select(k => Math.Min(1 << k, room)).Distinct()]);
        return (AsNothing() ?? AsPower()) is { } tail && evidence.Confirms(tail) ? tail : null;
    }

    private void Take(int[] octaves)
    {
        Place<T>[] places = Array.ConvertAll(octaves, count => grading.Beyond(edge, count));
        Sample<T>[] samples = evidence.At(places);

        // Far out, a delegate's own steps overflow or underflow, which leaves NaN or an exact 0 that means nothing.
        bool Counts(int i) => octaves[i] <= LeastOctaves
            || (samples[i].IsUsable && (octaves[i] <= Rounding<T>.Bits || samples[i] != default));
        probes = [.. probes, .. Enumerable.Range(0, octaves.Length).Where(Counts)
            .Select(i => new Probe(octaves[i], shape.Chart.Coordinate(places[i] - grading.Anchor), samples[i]))];
    }

    /// <summary>The tail of a function that has underflowed, or sunk into its errors.</summary>
    private Segment<T>? AsNothing()
    {
        static bool HasSunk(Probe probe) =>
            probe.Sample.IsUsable && probe.Size <= T.Max(Rounding<T>.Negligible, T.ScaleB(probe.Sample.Error, 2));
        if (!Array.TrueForAll(probes, HasSunk))
            return null;

        // The error must decay outward, or every integral over it would be infinite.
        Probe[] seen = Array.FindAll(probes, probe => probe.Bound > T.ScaleB(Rounding<T>.Negligible, 20));
        T rate = !grading.IsOutward ? T.Zero
            : seen is [{ Octaves: 0 }, .., var last] ? T.Log(last.Bound / Top.Bound) / last.Coordinate
            : SteepRate;
        T error = seen.Select(probe => probe.Bound * T.Exp(-rate * probe.Coordinate))
            .Concat(probes.Select(probe => probe.Bound)).Max();
        return T.IsFinite(error) ? grading.Tail(edge, T.Zero) with { Rate = rate, Error = error + error } : null;
    }

    private Segment<T>? AsPower()
    {
        // The rate comes from the furthest probe that is about as accurate as the first.
        T noise = Top.RelativeError;
        Probe[] clear = Array.FindAll(probes, probe => probe.Size > Rounding<T>.Negligible
            && T.ScaleB(probe.RelativeError, -6) <= noise + Rounding<T>.Epsilon * T.CreateChecked(probe.Octaves + 1));
        if (clear is not [{ Octaves: 0 }, _, _, .., var last] || Array.Exists(probes, probe => !probe.Sample.IsUsable))
            return null;
        T measured = Chart<T>.LogOfRatio(last.Size, Top.Size) / last.Coordinate;
        bool underflowsSoon = T.Abs(measured) > T.CreateChecked(LeastOctaves);
        if (last.Octaves < Math.Min(LeastOctaves, probes[^1].Octaves) && !underflowsSoon)
            return null;

        // An exponent such as −1/2 is made exact, since whether an integral exists may hang on it.
        return WithRate(T.Round(measured * Denominator) / Denominator + T.Zero, clear) ?? WithRate(measured, clear);
    }

    private Segment<T>? WithRate(T rate, Probe[] clear)
    {
        Segment<T> tail = grading.Tail(edge, Top.Sample.Value) with { Rate = rate };
        T Miss(Probe probe) => (tail.AtCoordinate(probe.Coordinate).Value - probe.Sample.Value).Magnitude;
        T Allowance(Probe probe) => Rounding<T>.Negligible + probe.Sample.Error
            + probe.Size * T.ScaleB(Top.RelativeError, -1)
            + probe.Size * Rounding<T>.Slack(T.One + T.Abs(rate * probe.Coordinate));
        if (!Array.TrueForAll(probes, probe => Miss(probe) <= Allowance(probe)))
            return null;
        T error = clear.Where(probe => probe.Octaves <= LeastOctaves)
            .Max(probe => Miss(probe) / probe.Size + probe.RelativeError);
        return tail with { RelativeError = T.Min(error + Rounding<T>.Epsilon, T.ScaleB(T.One, -1)) };
    }

    /// <summary>With no room left, the last slope goes on, with an error as large as the value.</summary>
    private Segment<T>? Rough()
    {
        Take([0, -1]);
        if (Array.Find(probes, probe => !probe.Sample.IsUsable) is { } bad)
        {
            evidence.Stop(Unresolved<T>.NotFiniteNear(edge.Value, bad.Sample));
            return null;
        }

        T rate = T.Log(probes[1].Size / Top.Size) / probes[1].Coordinate;
        return T.IsFinite(rate) && Top.Size > T.Max(Rounding<T>.Negligible, Top.Sample.Error)
            ? grading.Tail(edge, Top.Sample.Value) with { Rate = rate, RelativeError = T.One }
            : grading.Tail(edge, T.Zero) with { Rate = grading.IsOutward ? SteepRate : T.Zero, Error = Top.Bound };
    }

    private sealed record Probe(int Octaves, T Coordinate, Sample<T> Sample)
    {
        public T Size => Sample.Value.Magnitude;

        public T Bound => Size + Sample.Error;

        public T RelativeError => Sample.Error / Size;
    }
}
