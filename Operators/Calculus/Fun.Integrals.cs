using FastFred.Kernels;

namespace FastFred.Operators;

public sealed partial class Fun<T>
{
    /// <summary>The integral over the domain.</summary>
    /// <exception cref="NumericalException">The integral overflows or diverges.</exception>
    public ComplexNumber<T> Integral() => Moment(0, T.Zero).Value;

    /// <summary>The integral over the domain, with its error.</summary>
    /// <inheritdoc cref="Integral" path="/exception"/>
    public Sample<T> EstimateIntegral() => SharpMoment(0, T.Zero);

    /// <summary>The integral from the start of the domain to x, as a function of x.</summary>
    /// <exception cref="NumericalException">The integral diverges.</exception>
    public Fun<T> Antiderivative() => IsPolynomial
        ? IntegratePolynomials().WithOrigin(Derive(sharp => new RunningIntegral<T>(sharp).Fit()))
        : new RunningIntegral<T>(this).Fit();

    /// <summary>
    /// The integral from x to the end of the domain, as a function of x. Its small values keep their digits.
    /// </summary>
    /// <exception cref="NumericalException">The integral diverges.</exception>
    public Fun<T> TailIntegral() => Reflect().Antiderivative().Reflect();

    /// <summary>The mean of x, with the function over its integral as the density.</summary>
    /// <exception cref="NumericalException">The integral is zero, or it or the mean diverges.</exception>
    public Sample<T> Mean() => OverMass(Diverging("mean", () => SharpMoment(1, T.Zero)));

    /// <summary>The variance of x, with the function over its integral as the density.</summary>
    /// <exception cref="NumericalException">The integral is zero, or it or the variance diverges.</exception>
    public Sample<T> Variance()
    {
        // About the real part of the mean nothing cancels. What is left of the mean there is taken out.
        T centre = Mean().Value.Real;
        Sample<T> second = OverMass(Diverging("variance", () => SharpMoment(2, centre)));
        Sample<T> first = OverMass(SharpMoment(1, centre));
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
        Sample<T> rough = Quantiles<T>.Find(this, probability);
        return MayImprove(rough.Error, rough.Value) ? Quantiles<T>.Find(Sharpen(), probability) : rough;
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

    private Sample<T> SharpMoment(int power, T centre)
    {
        Sample<T> rough = Moment(power, centre);
        if (!MayImprove(rough.Error, rough.Value))
            return rough;
        Sample<T> sharp = Sharpen().Moment(power, centre);
        return sharp.Error < rough.Error ? sharp : rough;
    }

    /// <summary>∫ (x − centre)^power f(x) dx, for a power from 0 to 2.</summary>
    private Sample<T> Moment(int power, T centre)
    {
        Sample<T> OfPolynomial(Piece<T> piece)
        {
            // With x − centre = m + ht, the first three Legendre coefficients give the moments.
            T h = piece.Interval.HalfLength, m = piece.Interval.Start - centre + h, three = T.CreateChecked(3);
            T[] weights = power switch
            {
                0 => [T.One],
                1 => [m, h / three],
                _ => [m * m + h * h / three, (m + m) * h / three, (h + h) * h / T.CreateChecked(15)],
            };
            ComplexNumber<T> mean = T.Zero;
            for (int k = 0; k < Math.Min(weights.Length, piece.Degree + 1); k++)
                mean += piece.Series[k] * weights[k];
            T error = power == 0 ? piece.Error : piece.ValueError * (power == 1 ? T.Abs(m) + h : weights[0]);
            return new Sample<T>(mean, error) * piece.Interval.Length;
        }

        Sample<T> total = SumByHalves([.. Row.Where(piece => piece.IsPolynomial).Select(OfPolynomial)]);
        if (!IsPolynomial)
        {
            Segment<T>[] rest = [.. Row.Where(piece => !piece.IsPolynomial).SelectMany(piece => piece.Segments)];
            total += (power == 0
                ? ProductIntegral<T>.Of(rest)
                : ProductIntegral<T>.Convolution(PowerOfMinusX(power), rest, new(centre)).Converged);
        }

        return total.Value.IsFinite
            ? total
            : throw new NumericalException("The integral overflows. Scale the input down.");
    }

    // A running sum over a table's pieces would round at the size of the total once for each.
    private static Sample<T> SumByHalves(ReadOnlySpan<Sample<T>> terms)
    {
        if (terms.Length > 8)
            return SumByHalves(terms[..(terms.Length / 2)]) + SumByHalves(terms[(terms.Length / 2)..]);
        Sample<T> total = default;
        foreach (Sample<T> term in terms)
            total += term;
        return total;
    }

    private static Segment<T>[] PowerOfMinusX(int power)
    {
        (Place<T> zero, Place<T> left, Place<T> right) = (Place<T>.Break(T.Zero), new(-T.One), new(T.One));
        Series<T> one = new([T.One], []), signed = power == 1 ? -one : one;
        Segment<T>[] tails =
        [
            Segment<T>.OuterTail(zero, left, one), Segment<T>.InnerTail(zero, left, one),
            Segment<T>.InnerTail(zero, right, signed), Segment<T>.OuterTail(zero, right, signed),
        ];
        return Array.ConvertAll(tails, tail => tail with { Rate = T.CreateChecked(power) });
    }

    private Fun<T> IntegratePolynomials()
    {
        List<Piece<T>> result = [];
        Sample<T> total = default;
        foreach (Piece<T> piece in Row)
        {
            var start = Series<T>.From([total.Value]);
            if (result.Count > 0 && result[^1].Interval.End < piece.Interval.Start)
                result.Add(new(new(result[^1].Interval.End, piece.Interval.Start), start, default, total.Error));

            Series<T> rise = piece.Series.Map(piece.Degree + 2, static (a, b) => Legendre.Integrate<T>(a, b));
            rise += Series<T>.From([-rise.Evaluate(-T.One)]);
            T length = piece.Interval.Length;
            total += new Sample<T>(
                piece.Series[0] * length, (piece.Error + rise.SumOfSizes(Rounding<T>.Epsilon)) * length);
            result.Add(new(piece.Interval, rise * piece.Interval.HalfLength + start, default, total.Error));
        }

        return new([.. result], endTolerance);
    }
}
