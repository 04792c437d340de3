namespace FastFred.Operators.Approximation;

/// <summary>Points about 1 apart that follow no lattice, so that no periodic function can hide between them.</summary>
internal static class Scatter<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private const long Prime = 65521;

    private static T[] lastCanonical = [];

    /// <summary>A number between <paramref name="index"/> + 1/4 and <paramref name="index"/> + 3/4.</summary>
    public static T Offset(int index)
    {
        long jitter = (index + 1L) * (index + 1L) % Prime * 40499 % Prime;
        return T.CreateChecked((4L * index + 1) * Prime + 2 * jitter) / T.CreateChecked(4 * Prime);
    }

    /// <summary>The points over [-1, 1], shared with the next caller, who most often wants as many.</summary>
    public static T[] Canonical(int count) =>
        lastCanonical is var last && last.Length == count ? last : lastCanonical = Over(new(-T.One, T.One), count);

    /// <summary>Ascending points, one in each of <paramref name="count"/> equal parts of the interval.</summary>
    public static T[] Over(Interval<T> interval, int count)
    {
        T step = interval.Length / T.CreateChecked(count);
        var points = new T[count];
        for (int i = 0; i < count; i++)
            points[i] = interval.Start + step * Offset(i);
        return points;
    }
}
