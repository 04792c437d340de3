using FastFred.Operators.Numbers;

namespace FastFred.Operators.Files.Samples;

/// <summary>Tells an even grid that was rounded for printing from one that is uneven.</summary>
internal static class Spacing<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // 0, 1, 2, 4, 5, 6 is an even grid rounded to whole numbers, but is likelier to lack a row. So the step must span
    // several units of the last digit, and uneven points must be unlikely to fall so near a grid by chance.
    private const double LeastUnitsPerStep = 3, GreatestChance = 1.0 / 200;

    /// <summary>
    /// Moves ascending points onto the even grid between their ends, if they differ from it only as rounding to the
    /// printed digits explains. Points that are even in the working precision are left as they are.
    /// </summary>
    /// <returns>The greatest move, or null if the points are unchanged.</returns>
    public static T? MakeEven(Span<T> x, PrintedDigits digits)
    {
        (T start, T end, T steps) = (x[0], x[^1], T.CreateChecked(x.Length - 1));
        T length = end - start, step = length / steps, reach = T.Max(T.Abs(start), T.Abs(end)), greatest = T.Zero;
        T Even(int k) => start + length * (T.CreateChecked(k) / steps);
        for (int k = 1; k < x.Length - 1; k++)
            greatest = T.Max(greatest, T.Abs(x[k] - Even(k)));
        if (greatest <= Rounding<T>.Slack(reach))
            return null;

        // The unit is a fact about the file's text, for which double is enough. It is measured in steps.
        double decades = double.CreateSaturating(T.Log10(step));
        double binary = digits.Bits is int bits ? double.CreateSaturating(T.ScaleB(reach, 2 - bits) / step) : 0;
        double Unit(T point) => Math.Pow(10, digits.LastPlace(double.CreateSaturating(T.Abs(point))) - decades);
        double coarsest = Math.Max(Unit(reach), binary), first = Unit(start), last = Unit(end);
        if (!(coarsest * LeastUnitsPerStep <= 1) || Math.Pow(coarsest, x.Length - 2) > GreatestChance)
            return null;

        // Each point errs by up to half its unit, and so does the line through the ends. Both at once is no rounding.
        for (int k = 1; k < x.Length - 1; k++)
        {
            double allowed = (Unit(x[k]) + double.Lerp(first, last, k / (x.Length - 1.0))) / 2;
            if (double.CreateSaturating(T.Abs(x[k] - Even(k)) / step) > allowed * 0.999 + binary)
                return null;
        }
        for (int k = 1; k < x.Length - 1; k++)
            x[k] = Even(k);
        return greatest;
    }

    /// <summary>The points after which rows seem to be missing from a grid that is otherwise even.</summary>
    public static List<int> Gaps(ReadOnlySpan<T> x)
    {
        T least = x[^1] - x[0];
        for (int k = 1; k < x.Length; k++)
            least = T.Min(least, x[k] - x[k - 1]);

        List<int> gaps = [];
        for (int k = 1; k < x.Length; k++)
        {
            double steps = double.CreateSaturating((x[k] - x[k - 1]) / least);
            if (steps > 1.9)
                gaps.Add(k - 1);
            else if (steps > 1.1)
                return [];
        }
        return gaps.Count <= x.Length / 4 ? gaps : [];
    }
}
