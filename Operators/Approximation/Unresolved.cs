using System.Globalization;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Approximation;

/// <summary>Why a function could not be approximated, and where. The words are put together only if needed.</summary>
/// <param name="Describe">Gives the cause and the remedy.</param>
/// <param name="IsInOnePlace">Whether the function is resolved but for one place.</param>
/// <param name="IsFinal">Whether the function has no value somewhere, which no finer grid can mend.</param>
internal readonly record struct Unresolved<T>(Func<string> Describe, bool IsInOnePlace = false, bool IsFinal = false)
    where T : struct, IFloatingPointIeee754<T>
{
    public static Unresolved<T> NotFinite(Interval<T> interval, T[] points, Sample<T>[] samples) => new(() =>
    {
        int first = Array.FindIndex(samples, sample => !sample.IsUsable), last = first;
        while (last + 1 < samples.Length && !samples[last + 1].IsUsable)
            last++;
        string place = first == last
            ? $"at x = {Format(points[first], interval)}"
            : $"from about x = {Format(points[first], interval)} to {Format(points[last], interval)}";
        return $"The function on {interval} {Fault(samples[first].Value, place)}";
    });

    public static NumericalException NotFiniteNear(T x, Sample<T> sample) =>
        new($"The function {Fault(sample.Value, $"near x = {Rounded(x)}")}");

    public static Unresolved<T> Missed(Interval<T> interval, int degree, T x) => new(
        () => $"{Opening(interval, degree)} it has a singularity or a very narrow feature near x = "
            + $"{Format(x, interval)}. {Remedy(x, interval)}",
        IsInOnePlace: true);

    /// <summary>A number to six digits.</summary>
    public static string Rounded(T x) => (x + T.Zero).ToString("G6", CultureInfo.InvariantCulture);

    public static Unresolved<T> NeedsDegree(Interval<T> interval, int degree, int needed) => new(() =>
        $"{Opening(interval, degree)} it needs degree {needed}. Use a shorter interval.");

    public static Unresolved<T> FromTail(
        Interval<T> interval, int degree, SampleGrid<T> grid, ChebyshevFit<T> fit, bool isNoise)
    {
        // The tail of one singular point dies away from it; that of a fast oscillation is about as large everywhere.
        bool isSpread = fit.Tail.SumOfSizes(T.CreateChecked(12)) > fit.TailError * T.CreateChecked(grid.Count);
        return new(() => DescribeTail(interval, degree, grid, fit, isNoise, isSpread), IsInOnePlace: !isSpread);
    }

    public NumericalException ToException() => new(Describe());

    private static string Fault(ComplexNumber<T> value, string place) => value.IsFinite
        ? $"is lost in rounding errors {place}. Rewrite it there, or use a higher precision."
        : T.IsInfinity(value.Real) || T.IsInfinity(value.Imaginary)
        ? $"is infinite or overflows {place}. Leave that part out, or scale the function down."
        : $"is undefined (NaN) {place}. Use an interval on which it is defined.";

    private static string DescribeTail(
        Interval<T> interval, int degree, SampleGrid<T> grid, ChebyshevFit<T> fit, bool isNoise, bool isSpread)
    {
        T x = grid.Points[fit.WorstIndex];
        string place = $"x = {Format(x, interval, grid.Count)}", remedy = Remedy(x, interval);
        if (IsPeak(grid.Values, fit.WorstIndex))
            return $"{Opening(interval, degree)} it has a pole or a very narrow peak near {place}. {remedy}";
        if (isNoise)
        {
            return $"The function on {interval} is not resolved: rounding errors take more than half its digits near "
                + $"{place}. Rewrite it to avoid cancellation, shift it toward 0, or use a higher precision.";
        }

        return isSpread
            ? $"{Opening(interval, degree)} it oscillates too fast or is noisy, most of all near {place}. "
                + "Use a shorter interval."
            : $"{Opening(interval, degree)} it has a jump, a kink or a singularity near {place}. {remedy}";
    }

    private static string Opening(Interval<T> interval, int degree) =>
        $"The function on {interval} is not resolved by degree {degree}:";

    private static string Remedy(T x, Interval<T> interval) =>
        T.ScaleB(T.Min(x - interval.Start, interval.End - x), 12) < interval.Length
            ? "Keep that end out of the interval."
            : "Keep that point out of the interval, or split it at the exact place of a kink or a jump.";

    private static bool IsPeak(Series<T> values, int worst)
    {
        const int Near = 4, Far = 32;
        int top = values.IndexOfLargest(0, values.Length);
        T foot = T.ScaleB(values.SizeAt(top), -2);
        return Math.Abs(top - worst) <= Near && Enumerable.Range(0, values.Length)
            .All(j => Math.Abs(j - top) is < Far or > 2 * Far || values.SizeAt(j) < foot);
    }

    /// <summary>A place, with no more digits than a grid of this many points can tell.</summary>
    private static string Format(T x, Interval<T> interval, int count = 1 << 16)
    {
        T resolution = T.Max(interval.Length / T.CreateChecked(count / 4), T.Epsilon);
        if (T.Abs(x) <= resolution)
            return "0";
        int decimals = (T.ILogB(x) - T.ILogB(resolution)) * 3 / 10;
        CultureInfo culture = CultureInfo.InvariantCulture;
        return T.Parse(x.ToString($"E{decimals}", culture), NumberStyles.Float, culture).ToString(null, culture);
    }
}
