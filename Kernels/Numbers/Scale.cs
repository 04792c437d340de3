namespace FastFred.Kernels;

/// <summary>
/// A power of two taken out of the input and put back into the result. It is exact, makes
/// <see cref="NumberTraits{T}.Negligible"/> a relative size, and keeps the work in between clear of overflow and
/// underflow.
/// </summary>
internal readonly struct Scale<T>
    where T : INumber<T>
{
    private readonly long exponent;

    // Two factors, since the power itself may be out of range when its product with a number is not.
    private readonly T half, rest;

    private Scale(long exponent)
    {
        this.exponent = exponent;
        half = NumberTraits<T>.Instance.PowerOfTwo((int)(exponent / 2));
        rest = NumberTraits<T>.Instance.PowerOfTwo((int)(exponent - exponent / 2));
    }

    public static Scale<T> operator *(Scale<T> x, Scale<T> y) => new(x.exponent + y.exponent);

    public static T operator *(T x, Scale<T> scale) => x * scale.half * scale.rest;

    /// <summary>
    /// Copies finite numbers, scaled so that the largest is near 1, with zero for the negligible ones.
    /// </summary>
    public static Scale<T> Extract(ReadOnlySpan<T> source, Span<T> destination)
    {
        T largest = T.Zero, negligible = NumberTraits<T>.Instance.Negligible;
        foreach (T x in source)
        {
            if (T.Abs(x) > largest)
                largest = T.Abs(x);
        }

        long exponent = T.IsZero(largest) ? 0 : NumberTraits<T>.Instance.Exponent(largest);
        Scale<T> inverse = new(-exponent);
        for (int i = 0; i < source.Length; i++)
        {
            T scaled = source[i] * inverse;
            destination[i] = T.Abs(scaled) > negligible ? scaled : T.Zero;
        }

        return new(exponent);
    }

    /// <summary>Fills the destination with the first entries of the source, scaled back.</summary>
    /// <exception cref="OverflowException">An entry is out of range.</exception>
    public void Restore(ReadOnlySpan<T> source, Span<T> destination)
    {
        for (int i = 0; i < destination.Length; i++)
            destination[i] = source[i] * this;
        NumberTraits<T>.RequireInRange(destination);
    }

    /// <summary>One number scaled back, with no sign on a zero.</summary>
    /// <exception cref="OverflowException">It is out of range.</exception>
    public T Restore(T scaled)
    {
        T result = scaled * this + T.Zero;
        NumberTraits<T>.RequireInRange(new ReadOnlySpan<T>(in result));
        return result;
    }
}
