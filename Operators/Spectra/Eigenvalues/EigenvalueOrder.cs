namespace FastFred.Operators.Spectra.Eigenvalues;

/// <summary>
/// Largest modulus first; among equal moduli, largest real part and then largest imaginary part. Numbers are equal if
/// they differ by less than their errors, so rounding never decides the order and every precision gives the same one.
/// </summary>
internal static class EigenvalueOrder<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>Inserts by comparing with neighbours only, since equality within errors is not transitive.</summary>
    public static void Insert(List<Eigenpair<T>> ordered, Eigenpair<T> pair)
    {
        int place = ordered.Count;
        while (place > 0 && Precedes(pair, ordered[place - 1]))
            place--;
        ordered.Insert(place, pair);
    }

    /// <summary>Whether an eigenvalue about as accurate as <paramref name="pair"/> might have to precede it.</summary>
    public static bool Rivals(ComplexNumber<T> value, Eigenpair<T> pair)
    {
        T tolerance = T.ScaleB(pair.Error, 2);
        return value.Magnitude > pair.Value.Magnitude - tolerance && (value - pair.Value).Magnitude > tolerance;
    }

    private static bool Precedes(Eigenpair<T> first, Eigenpair<T> second)
    {
        T tolerance = first.Error + second.Error, excess = first.Value.Magnitude - second.Value.Magnitude;
        ComplexNumber<T> difference = first.Value - second.Value;
        if (T.Abs(excess) > tolerance || (difference.Magnitude <= tolerance && !T.IsZero(excess)))
            return excess > T.Zero;
        return (T.Abs(difference.Real) > tolerance ? difference.Real : difference.Imaginary) > T.Zero;
    }
}
