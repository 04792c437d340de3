using FastFred.Kernels.Numbers;
using FastFred.Operators.Numbers;

namespace FastFred.Operators.Pieces;

/// <summary>
/// Coefficients or values, held as separate real and imaginary parts so that the real kernels serve complex data.
/// Only the code that makes a series writes to its arrays, and only until it hands it on. So they may be shared.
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

    public static Series<T> operator -(Series<T> a) => a * -T.One;

    public static Series<T> operator *(Series<T> a, T factor) =>
        new(Rows<T>.Multiply(a.Real, factor, Like(a.Real)), Rows<T>.Multiply(a.Imaginary, factor, Like(a.Imaginary)));

    public static Series<T> operator *(Series<T> a, ComplexNumber<T> factor) =>
        T.IsZero(factor.Imaginary) ? a * factor.Real : a * factor.Real + (a * factor.Imaginary).TimesI();

    /// <summary>Extends a real bilinear map, which writes into its third argument, to complex series.</summary>
    public static Series<T> Bilinear(Series<T> a, Series<T> b, int length, Action<T[], T[], T[]> map) =>
        Bilinear(a, b, length, map, static (x, y, product, map) => map(x, y, product));

    /// <summary>The same with a state for the map, which then needs no closure.</summary>
    public static Series<T> Bilinear<TState>(
        Series<T> a, Series<T> b, int length, TState state, Action<T[], T[], T[], TState> map)
    {
        T[] Product(T[] first, T[] second)
        {
            var product = new T[length];
            map(first, second, product, state);
            return product;
        }

        Series<T> Times(T[] part) => new(Product(part, b.Real), b.IsReal ? [] : Product(part, b.Imaginary));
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

    /// <summary>Adds to a sum that is still being made, as far as that reaches.</summary>
    public void AddTo(Series<T> sum)
    {
        Rows<T>.Add(Real.AsSpan(0, Math.Min(Length, sum.Length)), sum.Real);
        Rows<T>.Add(Imaginary.AsSpan(0, Math.Min(Imaginary.Length, sum.Length)), sum.Imaginary);
    }

    public Series<T> Slice(int start, int length) => length == Length
        ? this
        : new(Real.AsSpan(start, length).ToArray(), IsReal ? [] : Imaginary.AsSpan(start, length).ToArray());

    public Series<T> PadTo(int length) => Map(length, static (source, result) => source.CopyTo(result, 0));

    public Series<TOther> ToPrecision<TOther>()
        where TOther : struct, IFloatingPointIeee754<TOther> =>
            new(Array.ConvertAll(Real, TOther.CreateSaturating), Array.ConvertAll(Imaginary, TOther.CreateSaturating));

    public Series<T> Conjugate() => new(Real, Array.ConvertAll(Imaginary, static x => -x));

    public Series<T> TimesI() => new(IsReal ? new T[Length] : Array.ConvertAll(Imaginary, static x => -x), Real);

    public Series<T> RealIfPossible() => !IsReal && Rows<T>.IsZero(Imaginary) ? new(Real, []) : this;

    /// <summary>The larger part of an entry, which is within √2 of its modulus and cannot overflow.</summary>
    public T SizeAt(int k) => IsReal ? T.Abs(Real[k]) : T.Max(T.Abs(Real[k]), T.Abs(Imaginary[k]));

    public int IndexOfLargest(int start, int end)
    {
        T largest = Largest(start, end);
        for (int k = start; k < end; k++)
        {
            if (SizeAt(k) == largest)
                return k;
        }

        return start;
    }

    /// <summary>The largest size in a stretch, which is NaN if that holds nothing else.</summary>
    public T Largest(int start, int end)
    {
        T largest = Scale<T>.Largest(Real.AsSpan(start..end));
        if (!IsReal)
            largest = T.Max(largest, Scale<T>.Largest(Imaginary.AsSpan(start..end)));
        return T.IsZero(largest) ? SizeAt(start) : largest;
    }

    public T Largest() => Largest(0, Length);

    /// <summary>The sum of the entries' sizes, times a factor that is applied first, against overflow.</summary>
    public T SumOfSizes(T factor)
    {
        if (IsReal)
            return Rows<T>.SumOfSizes(Real, factor);
        T sum = T.Zero;
        for (int k = 0; k < Length; k++)
            sum += factor * SizeAt(k);
        return sum;
    }

    public Series<T> ScaleB(int exponent) => exponent == 0
        ? this
        : new(Rows<T>.ScaleB(Real, exponent, Like(Real)), Rows<T>.ScaleB(Imaginary, exponent, Like(Imaginary)));

    /// <summary>Takes out the power of two that leaves the largest entry in [1, 2).</summary>
    public Series<T> Normalize(out int exponent)
    {
        T largest = Largest();
        exponent = T.IsZero(largest) || !T.IsFinite(largest) ? 0 : T.ILogB(largest);
        return ScaleB(-exponent);
    }

    /// <summary>Normalizes a series whose size is extreme, and spares the copy for any other.</summary>
    public Series<T> Moderate(out int exponent)
    {
        (T largest, exponent) = (Largest(), 0);
        return largest >= Rounding<T>.HalfDigits && largest * Rounding<T>.HalfDigits <= T.One
            ? this
            : Normalize(out exponent);
    }

    private static T[] Like(T[] part) => part.Length == 0 ? [] : new T[part.Length];

    private static T[] Add(T[] a, T[] b, int length)
    {
        var sum = new T[length];
        a.CopyTo(sum, 0);
        Rows<T>.Add(b, sum);
        return sum;
    }
}
