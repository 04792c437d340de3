using System.Runtime.CompilerServices;
using FastFred.Kernels.LegendreSeries;
using FastFred.Kernels.Simd;
using FastFred.Operators.Numbers;

namespace FastFred.Operators.Pieces;

/// <summary>The passes over one part of a <see cref="Series{T}"/>, of which a small job makes hundreds.</summary>
internal static class Rows<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The exponents up to this size whose powers of two are numbers with all their digits.</summary>
    private static readonly int WidestExponent = -T.ILogB(Rounding<T>.Floor);

    public static bool IsZero(ReadOnlySpan<T> row)
    {
        foreach (T entry in row)
        {
            if (!T.IsZero(entry))
                return false;
        }

        return true;
    }

    public static void Add(ReadOnlySpan<T> terms, Span<T> sums)
    {
        int whole = Lanes.InVectors<T>(terms.Length);
        for (int k = 0; k < whole; k += Vector<T>.Count)
            (Vector.Create<T>(sums[k..]) + Vector.Create(terms[k..])).CopyTo(sums[k..]);
        for (int k = whole; k < terms.Length; k++)
            sums[k] += terms[k];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Dot(ReadOnlySpan<T> row, ReadOnlySpan<T> other)
    {
        T sum = T.Zero;
        int whole = Lanes.InVectors<T>(row.Length);
        if (whole > 0)
        {
            Vector<T> sums = Vector<T>.Zero;
            for (int k = 0; k < whole; k += Vector<T>.Count)
                sums += Vector.Create(row[k..]) * Vector.Create(other[k..]);
            sum = Vector.Sum(sums);
        }

        for (int k = whole; k < row.Length; k++)
            sum += row[k] * other[k];
        return sum;
    }

    /// <summary>Fills the product, which may be the row itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T[] Multiply(ReadOnlySpan<T> row, T factor, T[] product)
    {
        int whole = Lanes.InVectors<T>(row.Length);
        for (int k = 0; k < whole; k += Vector<T>.Count)
            (Vector.Create(row[k..]) * factor).CopyTo(product, k);
        for (int k = whole; k < row.Length; k++)
            product[k] = row[k] * factor;
        return product;
    }

    public static void Divide(ReadOnlySpan<T> row, ReadOnlySpan<T> divisors, Span<T> quotients)
    {
        int whole = Lanes.InVectors<T>(row.Length);
        for (int k = 0; k < whole; k += Vector<T>.Count)
            (Vector.Create(row[k..]) / Vector.Create(divisors[k..])).CopyTo(quotients[k..]);
        for (int k = whole; k < row.Length; k++)
            quotients[k] = row[k] / divisors[k];
    }

    /// <summary>Fills the product with 2^exponent times the row, which may be the same array.</summary>
    public static T[] ScaleB(T[] row, int exponent, T[] product)
    {
        if (exponent == 0 && row == product)
            return product;
        if (typeof(T) == typeof(double) && Math.Abs(exponent) <= WidestExponent)
            return Multiply(row, T.ScaleB(T.One, exponent), product);
        for (int k = 0; k < row.Length; k++)
            product[k] = T.ScaleB(row[k], exponent);
        return product;
    }

    /// <summary>The mean square of a Legendre series, summed from its last terms, which are the least.</summary>
    public static T MeanSquare(ReadOnlySpan<T> row)
    {
        ReadOnlySpan<T> inverseOdd = LegendreTables<T>.InverseOdd.Take(row.Length).Span;
        T sum = T.Zero;
        int whole = Lanes.InVectors<T>(row.Length);
        for (int k = row.Length - 1; k >= whole; k--)
            sum += row[k] * row[k] * inverseOdd[k];
        if (whole == 0)
            return sum;
        Vector<T> sums = Vector<T>.Zero;
        for (int k = whole - Vector<T>.Count; k >= 0; k -= Vector<T>.Count)
            sums += Vector.Create(row[k..]) * Vector.Create(row[k..]) * Vector.Create(inverseOdd[k..]);
        return sum + Vector.Sum(sums);
    }

    /// <summary>The sum of the moduli, each times a factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T SumOfSizes(ReadOnlySpan<T> row, T factor)
    {
        T sum = T.Zero;
        int whole = Lanes.InVectors<T>(row.Length);
        if (whole > 0)
        {
            Vector<T> sums = Vector<T>.Zero;
            for (int k = 0; k < whole; k += Vector<T>.Count)
                sums += Vector.Abs(Vector.Create(row[k..])) * factor;
            sum = Vector.Sum(sums);
        }

        foreach (T entry in row[whole..])
            sum += factor * T.Abs(entry);
        return sum;
    }
}
