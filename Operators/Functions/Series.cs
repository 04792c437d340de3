using FastFred.Kernels;

namespace FastFred.Operators;

/// <summary>
/// Coefficients or values, held as separate real and imaginary parts so that the real kernels serve complex data.
/// The arrays are never written to once they are here, so they may be shared.
/// </summary>
internal readonly partial struct Series<T>(T[] real, T[] imaginary)
    where T : struct, IFloatingPointIeee754<T>
{
    public static Series<T> Zero { get; } = new([T.Zero], []);

    public T[] Real { get; } = real;

    /// <summary>Empty when the series is real.</summary>
    public T[] Imaginary { get; } = imaginary;

    public T[][] Parts => IsReal ? [Real] : [Real, Imaginary];

    public int Length => Real.Length;

    public bool IsReal => Imaginary.Length == 0;

    public bool IsFinite =>
        NumberTraits<T>.FirstNonFinite(Real) < 0 && NumberTraits<T>.FirstNonFinite(Imaginary) < 0;

    public ComplexNumber<T> this[int k] => new(Real[k], IsReal ? T.Zero : Imaginary[k]);

    public static Series<T> From(ReadOnlySpan<ComplexNumber<T>> entries)
    {
        T[] real = new T[entries.Length], imaginary = new T[entries.Length];
        for (int k = 0; k < entries.Length; k++)
            (real[k], imaginary[k]) = entries[k];
        return new Series<T>(real, imaginary).RealIfPossible();
    }

    public static Series<T> operator +(Series<T> a, Series<T> b) =>
        new(Add(a.Real, b.Real, Math.Max(a.Length, b.Length)),
            a.IsReal && b.IsReal ? [] : Add(a.Imaginary, b.Imaginary, Math.Max(a.Length, b.Length)));

    public static Series<T> operator -(Series<T> a) => a.Select(static (x, _) => -x);

    public static Series<T> operator *(Series<T> a, T factor) => a.Map(a.Length, (source, result) =>
    {
        for (int k = 0; k < source.Length; k++)
            result[k] = source[k] * factor;
    });

    public static Series<T> operator *(Series<T> a, ComplexNumber<T> factor) =>
        T.IsZero(factor.Imaginary) ? a * factor.Real : a * factor.Real + (a * factor.Imaginary).TimesI();

    /// <summary>Extends a real bilinear map, which writes into its last argument, to complex series.</summary>
    public static Series<T> Bilinear(Series<T> a, Series<T> b, int length, Action<T[], T[], T[]> map)
    {
        Series<T> Times(T[] part) => b.Map(length, (other, result) => map(part, other, result));
        return a.IsReal ? Times(a.Real) : Times(a.Real) + Times(a.Imaginary).TimesI();
    }

    /// <summary>Applies a real linear map, which writes into its second argument, to each part.</summary>
    public Series<T> Map(int length, Action<T[], T[]> map)
    {
        T[] real = new T[length], imaginary = IsReal ? [] : new T[length];
        map(Real, real);
        if (!IsReal)
            map(Imaginary, imaginary);
        return new(real, imaginary);
    }

    /// <summary>Applies a real linear function of an entry and its index to each part.</summary>
    public Series<T> Select(Func<T, int, T> map) => Map(Length, (source, result) =>
    {
        for (int k = 0; k < source.Length; k++)
            result[k] = map(source[k], k);
    });

    public Series<T> Slice(int start, int length) => length == Length
        ? this
        : Map(length, (source, result) => source.AsSpan(start, length).CopyTo(result));

    public Series<T> PadTo(int length) => Map(length, static (source, result) => source.CopyTo(result, 0));

    public Series<T> Conjugate() => new(Real, Array.ConvertAll(Imaginary, static x => -x));

    public Series<T> TimesI() => new(IsReal ? new T[Length] : Array.ConvertAll(Imaginary, static x => -x), Real);

    public Series<T> RealIfPossible() => Array.TrueForAll(Imaginary, T.IsZero) ? new(Real, []) : this;

    /// <summary>The larger part of an entry, which is within √2 of its modulus and cannot overflow.</summary>
    public T SizeAt(int k) => IsReal ? T.Abs(Real[k]) : T.Max(T.Abs(Real[k]), T.Abs(Imaginary[k]));

    public int IndexOfLargest(int start, int end)
    {
        (int index, T largest) = (start, T.Zero);
        for (int k = start; k < end; k++)
        {
            T size = SizeAt(k);
            if (size > largest)
                (index, largest) = (k, size);
        }

        return index;
    }

    public T Largest(int start, int end) => SizeAt(IndexOfLargest(start, end));

    public T Largest() => Largest(0, Length);

    /// <summary>The sum of the entries' sizes, times a factor that is applied first, against overflow.</summary>
    public T SumOfSizes(T factor)
    {
        T sum = T.Zero;
        for (int k = 0; k < Length; k++)
            sum += factor * SizeAt(k);
        return sum;
    }

    public Series<T> ScaleB(int exponent) => exponent == 0 ? this : Select((x, _) => T.ScaleB(x, exponent));

    /// <summary>Takes out the power of two that leaves the largest entry in [1, 2).</summary>
    public Series<T> Normalize(out int exponent)
    {
        T largest = Largest();
        exponent = T.IsZero(largest) ? 0 : T.ILogB(largest);
        return ScaleB(-exponent);
    }

    private static T[] Add(T[] a, T[] b, int length)
    {
        var sum = new T[length];
        a.CopyTo(sum, 0);
        for (int k = 0; k < b.Length; k++)
            sum[k] += b[k];
        return sum;
    }
}
