using FastFred.Cli.Frame;
using FastFred.Operators;

namespace FastFred.Cli.Results;

/// <summary>The points at which a function is printed when none are given.</summary>
internal static class OutputPoints<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // A weighted mean of the ends rounds once, so that points such as 0.2 come out as they would be typed.
    public static T[] EvenlySpaced(Interval<T> interval, int count)
    {
        if (count == 1)
            return [interval.Start + T.ScaleB(interval.Length, -1)];
        var points = new T[count];
        T steps = T.CreateChecked(count - 1);
        for (int index = 1; index < count - 1; index++)
        {
            T taken = T.CreateChecked(index);
            T mean = (interval.Start * (steps - taken) + interval.End * taken) / steps;
            points[index] = mean >= interval.Start && mean <= interval.End
                ? mean
                : interval.Start + interval.Length * (taken / steps);
        }

        (points[0], points[^1]) = (interval.Start, interval.End);
        return points;
    }

    /// <summary>The data's own points, or their mean spacing if the result lies mostly elsewhere.</summary>
    public static T[] OfData(SampleTable<T> data, Fun<T> result, Func<Interval<T>> extent)
    {
        T[] inside = Array.FindAll(data.X.ToArray(), result.Contains);
        return inside.Length > 1 && (2 * inside.Length > data.Count || Covers(data, result.Domain))
            ? inside
            : Spaced(extent(), Spacing(data));
    }

    /// <summary>Where the convolution of several sets of samples has its own: at the sums of their points.</summary>
    public static T[] OfSum(IReadOnlyList<(SampleTable<T> Data, int Copies)> factors)
    {
        (T start, T end) = (T.Zero, T.Zero);
        foreach ((SampleTable<T> data, int copies) in factors)
            (start, end) = (start + data.X[0] * T.CreateChecked(copies), end + data.X[^1] * T.CreateChecked(copies));
        return Spaced(new(start, end), factors.Min(factor => Spacing(factor.Data)));
    }

    private static bool Covers(SampleTable<T> data, Interval<T> domain) =>
        data.X[0] <= domain.Start && domain.End <= data.X[^1];

    private static T Spacing(SampleTable<T> data) => (data.X[^1] - data.X[0]) / T.CreateChecked(data.Count - 1);

    // The very spacing of the data lets all the values come from one FFT.
    private static T[] Spaced(Interval<T> interval, T spacing)
    {
        T steps = interval.Length / spacing, whole = T.Round(steps);
        if (steps < T.One || steps > T.CreateChecked(InputLimits.DataRows))
            return EvenlySpaced(interval, steps < T.One ? 2 : InputLimits.DataRows);
        if (T.Abs(steps - whole) > T.Sqrt(Precisions.Epsilon<T>()) * steps)
            (whole, interval) = (T.Floor(steps), new(interval.Start, interval.Start + T.Floor(steps) * spacing));
        return EvenlySpaced(interval, 1 + int.CreateChecked(whole));
    }
}
