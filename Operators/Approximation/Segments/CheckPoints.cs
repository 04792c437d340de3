using System.Runtime.CompilerServices;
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

    private static Tuple<int, T[]>? lastDistances;

    /// <summary>
    /// Ascending points between the breaks: about this many, and those of the landmarks that lie there.
    /// </summary>
    public static T[] Between(T[] breaks, int count, IEnumerable<T> landmarks)
    {
        var whole = new Interval<T>(breaks[0], breaks[^1]);
        T[] marks = [.. landmarks.Order()];
        var parts = new T[breaks.Length - 1][];
        for (int i = 0; i < parts.Length; i++)
        {
            var span = new Interval<T>(breaks[i], breaks[i + 1]);
            T share = whole.IsBounded ? span.Length / whole.Length : T.One / T.CreateChecked(breaks.Length);
            parts[i] = Merged(
                Inside(span, span.IsBounded ? OnBounded(span, share, count) : OnUnbounded(span, count)),
                Inside(span, marks));
        }

        return parts is [var only] ? only : [.. parts.SelectMany(part => part)];
    }

    // A pulse may rise from an end and die away long before the first even check point.
    private static T[] OnBounded(Interval<T> span, T share, int count) => Merged(
        Scatter<T>.Over(span, Math.Max(16, int.CreateChecked(share * T.CreateChecked(count)))),
        Enumerable.Range(1, Rounding<T>.Bits / 4).Select(k => T.ScaleB(span.Length, -4 * k))
            .SelectMany(distance => new[] { span.Start + distance, span.End - distance }).Order().ToArray());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T[] OnUnbounded(Interval<T> span, int count)
    {
        T anchor = Place<T>.CoreOf(span).Anchor.Value;
        T[] distances = Distances(count);
        int before = T.IsInfinity(span.Start) ? distances.Length : 0;
        var points = new T[before + (T.IsInfinity(span.End) ? distances.Length : 0)];
        for (int i = 0; i < before; i++)
            points[i] = anchor - distances[before - 1 - i];
        for (int i = before; i < points.Length; i++)
            points[i] = anchor + distances[i - before];
        return points;
    }

    // An unbounded interval has no unit of length, so each octave in a wide range is looked at.
    private static T[] Distances(int count)
    {
        if (lastDistances is var (known, distances) && known == count)
            return distances;
        int room = Math.Min(-T.ILogB(Rounding<T>.Depth), MostOctaves);
        T step = T.CreateChecked(Octaves) / T.CreateChecked(count);
        IEnumerable<T> sparse = Enumerable.Range(-room, 3 * room / 2)
            .Where(octave => octave is < NearestOctave or > NearestOctave + Octaves)
            .Select(octave => T.ScaleB(T.E, octave - 1));
        IEnumerable<T> dense =
            Enumerable.Range(0, count).Select(i => T.ScaleB(T.Exp2(Scatter<T>.Offset(i) * step), NearestOctave));
        distances = [.. sparse.Concat(dense).Order()];
        lastDistances = new(count, distances);
        return distances;
    }

    private static ReadOnlySpan<T> Inside(Interval<T> span, T[] ascending) =>
        ascending.AsSpan(ascending.CountWhile(x => x <= span.Start)..ascending.CountWhile(x => x < span.End));

    private static T[] Merged(ReadOnlySpan<T> many, ReadOnlySpan<T> few)
    {
        var all = new T[many.Length + few.Length];
        Span<T> rest = all;
        foreach (T x in few)
        {
            int found = many.BinarySearch(x), count = found < 0 ? ~found : found;
            many[..count].CopyTo(rest);
            rest[count] = x;
            many = many[count..];
            rest = rest[(count + 1)..];
        }

        many.CopyTo(rest);
        return all;
    }
}
