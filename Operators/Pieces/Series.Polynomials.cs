using FastFred.Kernels;
using FastFred.Operators.Numbers;

namespace FastFred.Operators.Pieces;

// The operations that read a series as the coefficients of a polynomial on [-1, 1], in Legendre's basis unless named.
internal readonly partial struct Series<T>
{
    public ComplexNumber<T> Evaluate(T point) =>
        new(Legendre.Evaluate<T>(Real, point), IsReal ? T.Zero : Legendre.Evaluate<T>(Imaginary, point));

    public Series<T> Evaluate(T[] points) => Map(points.Length, (a, values) => Legendre.Evaluate<T>(a, points, values));

    /// <summary>The root mean square, at any scale.</summary>
    public T Rms
    {
        get
        {
            Series<T> moderate = Moderate(out int exponent);
            T squares = Rows<T>.MeanSquare(moderate.Real) + Rows<T>.MeanSquare(moderate.Imaginary);
            return T.ScaleB(T.Sqrt(squares), exponent);
        }
    }

    public Series<T> Reflect() => new(Reflect(Real), Reflect(Imaginary));

    public Series<T> Differentiate() => Map(Math.Max(1, Length - 1), static (a, b) => Legendre.Differentiate<T>(a, b));

    /// <summary>
    /// By Markov's inequality, the slope of an error of this length is at most this many times its size.
    /// </summary>
    public T SlopeGain => T.CreateChecked((long)Length * Length);

    /// <summary>The same polynomial on [start, end], which may be so short that rounding made it a point.</summary>
    public Series<T> Restrict(T start, T end)
    {
        if (Length == 1 || (start <= -T.One && end >= T.One))
            return this;
        if (start >= end)
            return From([Evaluate(start)]).PadTo(Length);
        return Map(Length, (a, b) => Legendre.Restrict<T>(a, start, end, b));
    }

    /// <summary>
    /// Drops the trailing coefficients that together change no value by more than half a rounding error of
    /// <paramref name="scale"/>. It is their sum that counts, since at the ends every |Pₖ| is 1.
    /// </summary>
    public Series<T> Trim(T scale) => Slice(0, TrimmedLength(scale));

    public int TrimmedLength(T scale)
    {
        T budget = T.ScaleB(scale, -1 - Rounding<T>.Bits);
        int length = Length;
        while (length > 1 && (budget -= SizeAt(length - 1)) >= T.Zero)
            length--;
        return length;
    }

    public Series<T> Trim() => Trim(Largest());

    /// <summary>Drops the trailing coefficients that are each no larger than the noise.</summary>
    /// <param name="noise">The size of a coefficient that means nothing.</param>
    /// <param name="dropped">The sum of their sizes.</param>
    public Series<T> DropBelow(T noise, out T dropped)
    {
        int length = Length;
        for (dropped = T.Zero; length > 1 && SizeAt(length - 1) <= noise; length--)
            dropped += SizeAt(length - 1);
        return Slice(0, length);
    }

    public Series<T> ChebyshevToLegendre() => Map(Length, static (c, a) => Legendre.FromChebyshev<T>(c, a));

    public Series<T> LegendreToChebyshev() => Map(Length, static (a, c) => Legendre.ToChebyshev<T>(a, c));

    public Series<T> ValuesToChebyshev(ChebyshevKind kind = ChebyshevKind.First) =>
        Map(Length, (values, c) => Chebyshev.ValuesToCoefficients<T>(kind, values, c));

    public Series<T> ChebyshevToValues() =>
        Map(Length, static (c, values) => Chebyshev.CoefficientsToValues<T>(ChebyshevKind.First, c, values));

    private static T[] Reflect(T[] part)
    {
        T[] reflected = [.. part];
        for (int k = 1; k < reflected.Length; k += 2)
            reflected[k] = -reflected[k];
        return reflected;
    }
}
