using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Numbers;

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

    /// <summary>The largest modulus of the entries that are not NaN.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static T Largest(ReadOnlySpan<T> source)
    {
        T largest = T.Zero;
        if (Lanes.InVectors<T>(source.Length) > 0)
        {
            // From both ends, which halves the wait for each maximum and leaves no tail.
            Vector<T> most = Vector<T>.Zero;
            for (nint i = 0, j = source.Length - Vector<T>.Count; 2 * i < source.Length; i += Vector<T>.Count)
            {
                Vector<T> x = source.VectorAt(i), y = source.VectorAt(j - i);
                (x, y) = (Vector.Abs(x) & Vector.Equals(x, x), Vector.Abs(y) & Vector.Equals(y, y));
                most = Vector.MaxNative(most, Vector.MaxNative(x, y));
            }

            for (int lane = 0; lane < Vector<T>.Count; lane++)
                largest = most[lane] > largest ? most[lane] : largest;
            return largest;
        }

        foreach (T x in source)
            largest = T.Abs(x) > largest ? T.Abs(x) : largest;
        return largest;
    }

    /// <summary>
    /// Copies finite numbers, scaled so that the largest is just below 1, with zero for the negligible ones.
    /// </summary>
    [MethodImpl(NoInlining)]
    public static Scale<T> Extract(ReadOnlySpan<T> source, Span<T> destination)
    {
        T largest = Largest(source), negligible = NumberTraits<T>.Instance.Negligible;
        int whole = Lanes.InVectors<T>(source.Length);
        long exponent = T.IsZero(largest) ? 0 : NumberTraits<T>.Instance.Exponent(largest);
        Scale<T> inverse = new(-exponent);
        destination = destination[..source.Length];
        for (nint i = 0; i < whole; i += Vector<T>.Count)
        {
            Vector<T> scaled = source.VectorAt(i) * inverse.half * inverse.rest;
            (scaled & Vector.GreaterThan(Vector.Abs(scaled), Vector.Create(negligible))).StoreAt(destination, i);
        }

        for (int i = whole; i < source.Length; i++)
        {
            T scaled = source[i] * inverse;
            destination[i] = T.Abs(scaled) > negligible ? scaled : T.Zero;
        }

        return new(exponent);
    }

    /// <summary>Fills the destination with the first entries of the source, scaled back.</summary>
    /// <exception cref="OverflowException">An entry is out of range.</exception>
    [MethodImpl(NoInlining)]
    public void Restore(ReadOnlySpan<T> source, Span<T> destination)
    {
        int whole = Lanes.InVectors<T>(destination.Length);
        source = source[..destination.Length];
        (T first, T second) = (half, rest);
        for (nint i = 0; i < whole; i += Vector<T>.Count)
            (source.VectorAt(i) * first * second).StoreAt(destination, i);
        for (int i = whole; i < destination.Length; i++)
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
