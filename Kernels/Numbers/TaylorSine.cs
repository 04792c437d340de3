namespace FastFred.Kernels.Numbers;

/// <summary>The sine for number types that have none, summed until a term no longer changes the result.</summary>
internal static class TaylorSine<T>
    where T : INumber<T>
{
    // Enough for 600 digits. A type that is still changing then does not round at all.
    private const int MostTerms = 1000;

    /// <summary>sin(πx) for x in [0, 1/2].</summary>
    public static T SinPi(T x)
    {
        T angle = Pi() * x, square = angle * angle;
        return Sum(angle, k => -square / T.CreateChecked(2 * k * (2 * k + 1)));
    }

    // π = 6 arcsin(1/2)
    private static T Pi() =>
        Sum(T.CreateChecked(3), k => T.CreateChecked((2 * k - 1) * (2 * k - 1)) / T.CreateChecked(8 * k * (2 * k + 1)));

    private static T Sum(T first, Func<int, T> termRatio)
    {
        T term = first, sum = first;
        for (int k = 1; k <= MostTerms; k++)
        {
            term *= termRatio(k);
            if (sum + term == sum)
                return sum;
            sum += term;
        }

        throw new NotSupportedException(
            $"Nodes are irrational, and {typeof(T).Name} does not round; use a floating-point type.");
    }
}
