using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Approximation.Segments;

/// <summary>Where segments are compared with a function of which nothing is known but its samples.</summary>
internal static class CheckPoints<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // Toward infinity, the points are spread evenly over these octaves of the distance.
    private const int NearestOctave = -10, Octaves = 64;

    // Beyond those there is one to an octave, over the scales of physics from 1e-108 to 1e54.
    private const int MostOctaves = 360;

    /// <summary>
    /// Ascending points between the breaks: about this many, and those of the landmarks that lie there.
    /// </summary>
    public static T[] Between(T[] breaks, int count, IEnumerable<T> landmarks)
    {
        var whole = new Interval<T>(breaks[0], breaks[^1]);
        T Share(Interval<T> span) =>
            whole.IsBounded ? span.Length / whole.Length : T.One / T.CreateChecked(breaks.Length);
        return [.. breaks.Zip(breaks[1..], (start, end) => new Interval<T>(start, end))
            .SelectMany(span => NearEnds(span).Concat(Spread(span, Share(span), count))).Concat(landmarks)
            .Where(x => whole.Contains(x) && Array.BinarySearch(breaks, x) < 0).Order()];
    }

    private static IEnumerable<T> NearEnds(Interval<T> span)
    {
        // A pulse may rise from an end and die away long before the first even check point.
        // An unbounded interval has no unit of length, so there each octave in a wide range is looked at.
        if (!span.IsBounded)
        {
            T anchor = Place<T>.CoreOf(span).Anchor.Value;
            int room = Math.Min(-T.ILogB(Rounding<T>.Depth), MostOctaves);
            return Enumerable.Range(-room, 3 * room / 2)
                .Where(octave => octave is < NearestOctave or > NearestOctave + Octaves)
                .Select(octave => T.ScaleB(T.E, octave - 1))
                .SelectMany(distance => new[] { anchor - distance, anchor + distance }).Where(span.Contains).Distinct();
        }

        return Enumerable.Range(1, Rounding<T>.Bits / 4).Select(k => T.ScaleB(span.Length, -4 * k))
            .SelectMany(distance => new[] { span.Start + distance, span.End - distance });
    }

    private static IEnumerable<T> Spread(Interval<T> span, T share, int count)
    {
        if (span.IsBounded)
            return Scatter<T>.Over(span, Math.Max(16, int.CreateChecked(share * T.CreateChecked(count))));

        T anchor = Place<T>.CoreOf(span).Anchor.Value;
        T step = T.CreateChecked(Octaves) / T.CreateChecked(count);
        return Enumerable.Range(0, count)
            .Select(i => T.ScaleB(T.Exp2(Scatter<T>.Offset(i) * step), NearestOctave))
            .SelectMany(distance => new[] { anchor - distance, anchor + distance }).Where(span.Contains);
    }
}
