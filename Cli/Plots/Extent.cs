using FastFred.Operators;

namespace FastFred.Cli.Plots;

/// <summary>The part of an unbounded interval that is worth printing or drawing.</summary>
internal static class Extent<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // Probes reach 2^100 times further than the function's own scale. A weight that has not settled by 2^60 diverges.
    private const int LastOctave = 100, SettledOctave = 60, PointsOnAPiece = 8;

    /// <summary>
    /// The domain if it is bounded. Otherwise round numbers about the middle nine tenths of the mass or, if that is
    /// infinite, as for a distribution function, of the variation.
    /// </summary>
    /// <param name="function">The function.</param>
    /// <param name="margin">What is added on each side, in halves of that middle part.</param>
    public static Interval<T> Of(Fun<T> function, int margin = 1)
    {
        Interval<T> domain = function.Domain;
        if (domain.IsBounded)
            return domain;
        T centre = T.IsFinite(domain.Start) ? domain.Start : T.IsFinite(domain.End) ? domain.End : T.Zero;
        T scale = T.One + T.Abs(centre), ten = T.CreateChecked(10);
        T[] x = Probes(function, centre, scale);
        ComplexNumber<T>[] y = function.Evaluate(x);
        (T start, T end) =
            Middle(x, k => T.Min(y[k].Magnitude, y[k + 1].Magnitude) * (x[k + 1] - x[k]), scale)
            ?? (Array.TrueForAll(y, z => z.IsFinite) ? Middle(x, k => (y[k + 1] - y[k]).Magnitude, scale) : null)
            ?? (centre - T.ScaleB(ten * scale, -2), centre + T.ScaleB(ten * scale, -2));

        T width = end - start, room = T.ScaleB(width, -1) * T.CreateChecked(margin);
        int decade = int.CreateChecked(T.Floor(T.Log10(width + room) - T.Log10(T.One + T.One)));
        T power = T.Round(T.Exp10(T.CreateChecked(Math.Abs(decade))));
        T Round(T value, Func<T, T> round) => decade < 0 ? round(value * power) / power : round(value / power) * power;
        return new(
            start - room - width <= domain.Start ? domain.Start : Round(start - room, T.Floor) + T.Zero,
            end + room + width >= domain.End ? domain.End : Round(end + room, T.Ceiling) + T.Zero);
    }

    // The pieces have already closed in on every feature, however narrow or far away.
    private static T[] Probes(Fun<T> function, T centre, T scale)
    {
        IEnumerable<T> onPieces = function.Pieces.Where(piece => piece.Interval.IsBounded).SelectMany(piece =>
            Enumerable.Range(0, PointsOnAPiece + 1).Select(k =>
                piece.Interval.Start + piece.Interval.Length * (T.CreateChecked(k) / T.CreateChecked(PointsOnAPiece))));
        IEnumerable<T> geometric = Enumerable.Range(-4 * SettledOctave, 4 * (SettledOctave + LastOctave))
            .Select(k => scale * T.ScaleB(T.One + T.ScaleB(T.CreateChecked(k & 3), -2), k >> 2))
            .SelectMany(distance => (T[])[centre - distance, centre + distance]);
        return [.. onPieces.Concat(geometric).Where(function.Contains).Distinct().Order()];
    }

    private static (T Start, T End)? Middle(T[] x, Func<int, T> weight, T scale)
    {
        var sums = new T[x.Length];
        for (int k = 1; k < x.Length; k++)
            sums[k] = sums[k - 1] + weight(k - 1);
        T tail = sums[^1] / T.CreateChecked(20), far = T.ScaleB(scale, SettledOctave);
        if (!T.IsNormal(tail))
            return null;
        T start = x[Array.FindLastIndex(sums, sum => sum <= tail)];
        T end = x[Array.FindIndex(sums, sum => sum >= sums[^1] - tail)];
        return end - start < far ? (start, end) : null;
    }
}
