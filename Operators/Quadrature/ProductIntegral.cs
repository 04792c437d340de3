using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Quadrature;

/// <summary>The integral of a product of two functions, accurate beside the integral of its modulus.</summary>
/// <remarks>
/// The stretches are taken largest first. So those too small to matter are never evaluated, and the others get only as
/// many nodes as their share of the digits needs. The factors' errors are integrated at the same nodes.
/// </remarks>
internal sealed class ProductIntegral<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private const int DeepestLevel = 40;

    private readonly PriorityQueue<Stretch<T>, long> pending = new();
    private readonly List<PartialRule<T>>? rules;
    private ComplexNumber<T> sum, lostInSum;

    // Tolerances come from the noise alone. A share of the inherited error would compound along a chain.
    private T error, noise, inRoughTails;

    /// <param name="stretches">The stretches.</param>
    /// <param name="rules">Receives the rule that each stretch's first factor was integrated by.</param>
    /// <exception cref="NumericalException">The integral diverges toward infinity.</exception>
    public ProductIntegral(IEnumerable<Stretch<T>> stretches, List<PartialRule<T>>? rules = null)
    {
        this.rules = rules;
        Enqueue(stretches);
        while (pending.TryDequeue(out Stretch<T>? stretch, out _))
        {
            bool isErrorAlone = stretch.First.Segment.IsZero || stretch.Second.Segment.IsZero;
            T allowed = T.Max(T.ScaleB(noise, -3), isErrorAlone ? T.ScaleB(error, -14) : T.Zero) + T.Epsilon;
            if (stretch.Bound < T.ILogB(allowed))
                error += T.ScaleB(T.One, (int)Math.Max(stretch.Bound, T.ILogB(T.Epsilon)));
            else if (stretch.CutIfWide() is { } parts)
                Enqueue(parts);
            else if (stretch.IsEndless)
                AddClosedForm(stretch);
            else
                AddRule(stretch);
        }
    }

    /// <summary>
    /// The integral. It is infinite where two singular points meet and their product is not integrable.
    /// </summary>
    public Sample<T> Result => new(sum + lostInSum, error);

    /// <summary>The result of a whole integral, in which a tail that is only a guess must not matter.</summary>
    /// <exception cref="NumericalException">It does.</exception>
    public Sample<T> Converged => inRoughTails > Rounding<T>.HalfDigits * Size
        ? throw Divergence("diverges, or converges too slowly to be found")
        : Result;

    /// <summary>The integral of the product's modulus.</summary>
    public T Size { get; private set; }

    /// <summary>∫ f(x − t) g(t) dt</summary>
    public static ProductIntegral<T> Convolution(Segment<T>[] f, Segment<T>[] g, Place<T> x) =>
        new(Overlap<T>.Of(f, g, x));

    /// <summary>The integral of some segments.</summary>
    public static Sample<T> Of(params IEnumerable<Segment<T>> segments) =>
        new ProductIntegral<T>(segments.SelectMany(Overlap<T>.Of)).Converged;

    private static NumericalException Divergence(string how) =>
        new($"The integral {how}: its integrand does not decay fast enough toward infinity. Use a finite interval.");

    private void Enqueue(IEnumerable<Stretch<T>> stretches)
    {
        foreach (Stretch<T> stretch in stretches)
            pending.Enqueue(stretch, -stretch.Bound);
    }

    private void AddRule(Stretch<T> stretch)
    {
        int bits = Rounding<T>.Bits, exact =
            (stretch.First.Segment.Series.Length + stretch.Second.Segment.Series.Length) / 2;
        long needed = T.IsZero(Size) ? bits : Math.Clamp(bits + stretch.Bound - T.ILogB(Size), bits / 4, bits);

        // The test of a rule asks for two thirds of the digits from its last coefficients.
        int count = (int)Math.Min(3 + stretch.Degree() * 3 * needed / (4 * bits), 4 * GaussRule<T>.Standard);
        GaussRule<T> rule = GaussRule<T>.WithAtLeast(stretch.IsPolynomial ? Math.Min(count, exact) : count);
        Sum part = Integrate(
            stretch, stretch.NodesOf(rule), rule.Weights, stretch.IsPolynomial && rule.Count >= exact ? null : rule);
        bool isResolved = part.RuleError <= T.ScaleB(Rounding<T>.Epsilon * Size, -3) + part.Noise;
        if (!isResolved && stretch.Level < DeepestLevel && T.IsFinite(part.Size) && stretch.Halves() is { } halves)
        {
            Enqueue(halves);
            return;
        }

        Add(part.Value, part.Size, part.Error + part.RuleError);
        noise += part.Noise;
        rules?.Add(part.Rule!(T.One));
    }

    private void AddClosedForm(Stretch<T> stretch)
    {
        Sum part = Integrate(stretch, stretch.EndNode(), [T.One], null);
        (Segment<T> first, Segment<T> second) = (stretch.First.Segment, stretch.Second.Segment);
        T power = stretch.IsOutward ? -stretch.Power : stretch.Power;
        static T PowerOf(Segment<T> segment) => segment.Chart.IsLogarithmic ? T.Abs(segment.Rate) : T.Zero;
        T doubt = Rounding<T>.Slack(PowerOf(first) + PowerOf(second));
        if (first.IsZero || second.IsZero)
        {
            // Where a function has sunk into its error, the rate says little, and the error does not go on for ever.
            error += part.Error / T.Max(power, T.One / T.CreateChecked(Rounding<T>.Bits));
        }
        else if (power > doubt)
        {
            T size = part.Size / power;
            Add(part.Value / power, size, part.Error / power + size * (stretch.HasSettled() ? doubt / power : T.One));
            noise += part.Noise / power;
            rules?.Add(part.Rule!(T.One / power));
            inRoughTails += stretch.IsOutward && (first.IsRoughTail || second.IsRoughTail) ? size : T.Zero;
        }
        else
        {
            T Infinite(T x) => T.IsZero(x) ? x : T.CopySign(T.PositiveInfinity, x);
            sum += !stretch.IsOutward
                ? new ComplexNumber<T>(Infinite(part.Value.Real), Infinite(part.Value.Imaginary))
                : throw Divergence("diverges");
        }
    }

    private Sum Integrate(Stretch<T> stretch, Nodes<T> nodes, T[] weights, GaussRule<T>? test)
    {
        (Multiplicand<T> f, Multiplicand<T> g) = (stretch.First, stretch.Second);
        (SeriesError firstErrors, SeriesError secondErrors) = (new(f), new(g));
        Series<T> first = f.Values(nodes.First), second = g.Values(nodes.Second);
        bool isReal = first.IsReal && second.IsReal;
        var values = new Series<T>(new T[weights.Length], isReal ? [] : new T[weights.Length]);
        T real = T.Zero, imaginary = T.Zero, size = T.Zero, inherited = T.Zero, roundings = T.Zero, ofSeries = T.Zero;
        for (int j = 0; j < weights.Length; j++)
        {
            T a, b, weight = weights[j] * nodes.Weights[j];
            if (isReal)
            {
                (a, b) = (T.Abs(first.Real[j]), T.Abs(second.Real[j]));
                values.Real[j] = first.Real[j] * second.Real[j] * nodes.Weights[j];
            }
            else
            {
                (a, b) = (first[j].Magnitude, second[j].Magnitude);
                (values.Real[j], values.Imaginary[j]) = first[j] * second[j] * nodes.Weights[j];
                imaginary += values.Imaginary[j] * weights[j];
            }

            real += values.Real[j] * weights[j];
            size += weight * a * b;
            roundings += weight * a * b * nodes.Roundings[j];
            ofSeries += weight * (firstErrors.OfSum * b + secondErrors.OfSum * a);
            (T firstError, T secondError) = (firstErrors.At(nodes.First[j], a), secondErrors.At(nodes.Second[j], b));
            inherited += weight * (firstError * (b + secondError) + secondError * a);
        }

        T rounding = Rounding<T>.Epsilon * (size + size + roundings);
        long exponent = (long)f.Exponent + g.Exponent;
        return new(
            new(nodes.Restore(real, exponent), isReal ? T.Zero : nodes.Restore(imaginary, exponent)),
            nodes.Restore(size, exponent),
            nodes.Restore(inherited + rounding, exponent) + T.Epsilon,
            nodes.Restore(ofSeries + rounding, exponent - 1) + T.Epsilon,
            test is null ? T.Zero : nodes.Restore(test.Error(values, size), exponent),
            rules is null ? null : RuleOfFirst(stretch, nodes, weights, second));
    }

    private static Func<T, PartialRule<T>> RuleOfFirst(
        Stretch<T> stretch, Nodes<T> nodes, T[] weights, Series<T> second) =>
        scale => new(stretch.First.Segment, nodes.First, second.Select(
            (b, j) => nodes.Restore(b * weights[j] * nodes.Weights[j] * scale, stretch.Second.Exponent)));

    private void Add(ComplexNumber<T> value, T size, T itsError)
    {
        sum = new(
            Rounding<T>.Add(sum.Real, value.Real, out T real),
            Rounding<T>.Add(sum.Imaginary, value.Imaginary, out T imaginary));
        lostInSum += new ComplexNumber<T>(real, imaginary);
        (Size, error) = (Size + size, error + itsError);
    }

    /// <summary>The error of a factor's series, in the units of <see cref="Multiplicand{T}.Values"/>.</summary>
    private readonly struct SeriesError(Multiplicand<T> factor)
    {
        private readonly Segment<T> segment = factor.Segment;
        private readonly T error = T.ScaleB(factor.Segment.Error, -factor.Exponent);
        private readonly T cap = T.ScaleB(factor.Segment.ErrorCap, -factor.Exponent);

        /// <summary>The rounding of the series' sum.</summary>
        public T OfSum { get; } = T.ScaleB(factor.Segment.Height, -Rounding<T>.Bits - factor.Exponent);

        public T At(T s, T size)
        {
            // Under a weight of at most 1, an error that is below the cap needs no exponential.
            T own = error + segment.RelativeError * size;
            return OfSum + (own <= cap ? own : T.MinNumber(own, cap * T.Exp(-segment.Growth(s))));
        }
    }

    private readonly record struct Sum(
        ComplexNumber<T> Value, T Size, T Error, T Noise, T RuleError, Func<T, PartialRule<T>>? Rule);
}

/// <summary>Nodes in a segment's chart, with the weights by which its series is multiplied there.</summary>
internal sealed record PartialRule<T>(Segment<T> Segment, T[] Coordinates, Series<T> Weights)
    where T : struct, IFloatingPointIeee754<T>;
