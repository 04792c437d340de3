using FastFred.Operators.Functions;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Operators.Quadrature;

namespace FastFred.Operators;

public sealed partial class Fun<T>
{
    /// <summary>The integral over the domain.</summary>
    /// <exception cref="NumericalException">The integral overflows or diverges.</exception>
    public ComplexNumber<T> Integral() => Reliable.Moment(0, T.Zero).Value;

    /// <summary>The integral over the domain, with its error.</summary>
    /// <inheritdoc cref="Integral" path="/exception"/>
    public Sample<T> EstimateIntegral() => Moment(0, T.Zero);

    /// <summary>The integral from the start of the domain to x, as a function of x.</summary>
    /// <exception cref="NumericalException">The integral diverges.</exception>
    public Fun<T> Antiderivative() => Representation.Antiderivative().OrThrow();

    /// <summary>
    /// The integral from x to the end of the domain, as a function of x. Its small values keep their digits.
    /// </summary>
    /// <exception cref="NumericalException">The integral diverges.</exception>
    public Fun<T> TailIntegral() => Reflect().Antiderivative().Reflect();

    /// <summary>The L² norm: the square root of the integral of |f|².</summary>
    /// <exception cref="NumericalException">The norm overflows, or is infinite.</exception>
    public T Norm()
    {
        T norm = T.Zero;
        foreach (Piece<T> piece in Reliable.Row)
        {
            if (piece.IsPolynomial)
            {
                T mean = piece.Series.Normalize(out int exponent).Rms;
                norm = T.Hypot(norm, T.ScaleB(mean * T.Sqrt(piece.Interval.Length), exponent));
                continue;
            }

            Segment<T>[] mirror = [.. piece.Segments.Reverse().Select(segment => segment.Reflect())
                .Select(segment => segment with { Series = segment.Series.Conjugate() })];
            Sample<T> square = ProductIntegral<T>.Convolution(mirror, piece.Segments, Place<T>.Break(T.Zero)).Result;
            norm = T.Hypot(norm, T.Sqrt(square.Value.Magnitude));
        }

        return T.IsFinite(norm) ? norm : throw new NumericalException(IsPolynomial
            ? "The norm overflows. Scale the input down."
            : "The norm is infinite: the square of a singularity is not integrable, or it overflows.");
    }

    /// <summary>The mean of x, with the function over its integral as the density.</summary>
    /// <exception cref="NumericalException">The integral is zero, or it or the mean diverges.</exception>
    public Sample<T> Mean() => OverMass(Diverging("mean", () => Moment(1, T.Zero)));

    /// <summary>The variance of x, with the function over its integral as the density.</summary>
    /// <exception cref="NumericalException">The integral is zero, or it or the variance diverges.</exception>
    public Sample<T> Variance()
    {
        // About the real part of the mean nothing cancels. What is left of the mean there is taken out.
        T centre = Mean().Value.Real;
        Sample<T> second = OverMass(Diverging("variance", () => Moment(2, centre)));
        Sample<T> first = OverMass(Moment(1, centre));
        return second - first * first;
    }

    /// <summary>The least x up to which a density has this share of its integral. It need not be normalised.</summary>
    /// <exception cref="ArgumentException">
    /// The share is not from 0 to 1, or the function is complex or negative.
    /// </exception>
    /// <exception cref="NumericalException">The integral is zero or diverges.</exception>
    public Sample<T> Quantile(T probability)
    {
        if (!(probability >= T.Zero && probability <= T.One))
            throw new ArgumentException(
                FormattableString.Invariant($"A probability is from 0 to 1, and {probability} is not."));
        _ = OverMass(default);
        Sample<T> Find(Fun<T> density) => Quantiles<T>.Find(density, probability);
        return Refinable?.Measure(Find) ?? Find(this);
    }

    private static Sample<T> Diverging(string name, Func<Sample<T>> moment)
    {
        try
        {
            return moment();
        }
        catch (NumericalException failure)
        {
            throw new NumericalException($"The {name} cannot be given. {failure.Message}", failure);
        }
    }

    private Sample<T> OverMass(Sample<T> moment)
    {
        Sample<T> mass = EstimateIntegral();
        return mass.Value.Magnitude > mass.Error + mass.Error
            ? moment / mass
            : throw new NumericalException("The function's integral is zero to within its error, so it is no density.");
    }

    private Sample<T> Moment(int power, T centre) =>
        Representation.Moment(power, centre) is { Value.IsFinite: true } moment
        ? moment
        : throw new NumericalException("The integral overflows. Scale the input down.");
}
