namespace FastFred.Operators;

/// <summary>A polynomial on an interval, held as Legendre coefficients, lowest degree first.</summary>
/// <typeparam name="T">The working precision.</typeparam>
public sealed class Piece<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>Creates the piece from a copy of its coefficients.</summary>
    /// <param name="interval">The interval onto which the Legendre polynomials are mapped.</param>
    /// <param name="real">The real parts of the coefficients.</param>
    /// <param name="imaginary">The imaginary parts: as many as the real parts, or none.</param>
    /// <exception cref="ArgumentException">There are none or too many, or one is not finite.</exception>
    public Piece(Interval<T> interval, ReadOnlySpan<T> real, ReadOnlySpan<T> imaginary = default)
        : this(new Interval<T>(interval.Start, interval.End), CheckedCopy(real, imaginary))
    {
    }

    /// <summary>Wraps a computed series, in which a number that is not finite means overflow.</summary>
    internal Piece(Interval<T> interval, Series<T> series, Sampling<T> sampling = default)
    {
        Limits.RequireDegree(series.Length - 1);
        if (!series.IsFinite)
            throw new NumericalException($"The result overflows on {interval}. Scale the input down.");
        (Interval, Series, Sampling) = (interval, series.RealIfPossible(), sampling);
    }

    /// <summary>The interval on which the piece is defined.</summary>
    public Interval<T> Interval { get; }

    /// <summary>One less than the number of coefficients.</summary>
    public int Degree => Series.Length - 1;

    /// <summary>Whether every coefficient is real.</summary>
    public bool IsReal => Series.IsReal;

    /// <summary>The real parts of the Legendre coefficients.</summary>
    public ReadOnlySpan<T> RealCoefficients => Series.Real;

    /// <summary>The imaginary parts of the Legendre coefficients; empty if the piece is real.</summary>
    public ReadOnlySpan<T> ImaginaryCoefficients => Series.Imaginary;

    /// <summary>
    /// The absolute size of the noise in the samples from which the piece was approximated; zero if it was made
    /// in another way.
    /// </summary>
    public T SamplingError => Sampling.Error;

    internal Sampling<T> Sampling { get; }

    internal Series<T> Series { get; }

    /// <summary>The coefficients of the same polynomial on a part of the interval, with the same degree.</summary>
    internal Series<T> SeriesOn(Interval<T> part) =>
        Series.Restrict(Interval.ToCanonical(part.Start), Interval.ToCanonical(part.End));

    private static Series<T> CheckedCopy(ReadOnlySpan<T> real, ReadOnlySpan<T> imaginary)
    {
        if (real.IsEmpty)
            throw new ArgumentException("There are no coefficients: give at least one.");
        if (!imaginary.IsEmpty && imaginary.Length != real.Length)
            throw new ArgumentException($"There are {real.Length} real parts but {imaginary.Length} imaginary parts.");
        Limits.RequireDegree(real.Length - 1);

        var series = new Series<T>(real.ToArray(), imaginary.ToArray());
        for (int k = 0; k < series.Length; k++)
        {
            if (!series[k].IsFinite)
                throw new ArgumentException($"The coefficient of degree {k} is NaN or infinite: give finite numbers.");
        }

        return series;
    }
}
