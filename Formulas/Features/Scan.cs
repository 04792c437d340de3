using FastFred.Operators;

namespace FastFred.Formulas.Features;

/// <summary>What is sought of a real function.</summary>
internal enum Sought
{
    SignChanges,
    IntegerCrossings,
    TurningPoints,
}

/// <summary>
/// Looks over an interval that no polynomial can cover, because it is unbounded or the function overflows on it. Points
/// spaced geometrically from its ends and from 0 show bounded windows in which it turns or crosses a level.
/// </summary>
internal static class Scan<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // Two points an octave within 2^±64, and one every 8 octaves from there to the ends of double's range.
    private const int DenseOctaves = 64, SparseStride = 8, LastOctave = 1000;

    /// <summary>Ascending points inside the interval, which include the landmarks.</summary>
    public static T[] Points(Interval<T> interval, IEnumerable<T> landmarks)
    {
        // Irrational distances keep the points off the round numbers at which formulas break.
        T low = T.Pi / T.E, high = low * T.Sqrt(T.One + T.One);
        List<T> points = [.. landmarks];
        foreach (T centre in new[] { interval.Start, T.Zero, interval.End }.Where(T.IsFinite).Distinct())
        {
            int Stride(int octave) => octave is >= -DenseOctaves and < DenseOctaves ? 1 : SparseStride;
            for (int octave = -LastOctave; octave < LastOctave; octave += Stride(octave))
            {
                (T near, T far) = (T.ScaleB(low, octave), T.ScaleB(high, octave));
                points.AddRange([centre - far, centre - near, centre + near, centre + far]);
            }
        }

        points.RemoveAll(x => !(x > interval.Start && x < interval.End));
        points.Sort();
        return [.. points.Where((x, i) => i == 0 || x > points[i - 1])];
    }

    /// <summary>Disjoint ascending windows, and the count of the turns and crossings that were seen in them.</summary>
    public static (List<Interval<T>> Windows, int Count) Windows(Func<T, Sample<T>> function, T[] points, Sought sought)
    {
        List<(T Start, T End)> seen = [];
        (T X, Sample<T> Sample)? previous = null;
        (T X, int Direction) slope = default;
        (T X, T Level)? side = null;
        foreach (T x in points)
        {
            Sample<T> sample = function(x);
            if (!sample.Value.IsFinite || !T.IsFinite(sample.Error))
                continue;
            if (Level(sample, sought) is { } level)
            {
                if (side is { } before && before.Level != level)
                    seen.Add((before.X, x));
                side = (x, level);
            }

            // A change within rounding is no change, so a turn may span many points.
            if (previous is { } last)
            {
                T rise = sample.Value.Real - last.Sample.Value.Real;
                if (T.Abs(rise) <= sample.Error + last.Sample.Error)
                    continue;
                if (T.Sign(rise) == -slope.Direction)
                    seen.Add((slope.X, x));
                slope = (last.X, T.Sign(rise));
            }

            previous = (x, sample);
        }

        List<Interval<T>> windows = [];
        foreach ((T start, T end) in seen.OrderBy(window => window.Start))
        {
            if (windows is [.., var open] && start <= open.End)
                windows[^1] = new(open.Start, T.Max(open.End, end));
            else
                windows.Add(new(start, end));
        }

        return (windows, seen.Count);
    }

    private static T? Level(Sample<T> sample, Sought sought) => sought switch
    {
        Sought.SignChanges when T.Abs(sample.Value.Real) > sample.Error => T.CopySign(T.One, sample.Value.Real),
        Sought.IntegerCrossings when T.Abs(sample.Value.Real - T.Round(sample.Value.Real)) > sample.Error =>
            T.Floor(sample.Value.Real),
        _ => null,
    };
}
