using System.Runtime.CompilerServices;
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

    // A rough integral has this many bits of its size and of its error, and more by the margin of the bounds.
    private const int RoughBits = 8;

    private static readonly int LeastExponent = T.ILogB(T.Epsilon);

    private readonly PriorityQueue<Stretch<T>, long> pending = new();
    private readonly List<PartialRule<T>>? rules;
    private readonly bool isRough;
    private long highest = int.MinValue;
    private ComplexNumber<T> sum, lostInSum;

    // Tolerances come from the noise alone. A share of the inherited error would compound along a chain.
    private T error, noise, inRoughTails;

    /// <exception cref="NumericalException">The integral diverges toward infinity.</exception>
    public ProductIntegral(IEnumerable<Stretch<T>> stretches)
    {
        using var nodes = new Nodes<T>();
        foreach (Stretch<T> stretch in stretches)
            Enqueue([stretch]);
        IntegrateAbove(long.MinValue, nodes);
    }

    // Most pairs of segments are too small to matter, and a crude bound shows that before they are cut into stretches.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ProductIntegral(
        Segment<T>[] f, Segment<T>[] g, Place<T> x, List<PartialRule<T>>? rules, T tolerance, bool isRough)
    {
        (this.rules, noise, this.isRough) = (rules, tolerance, isRough);
        T slip = Overlap<T>.Slip(f, g, x);
        List<(int Kernel, int Source, int Bound)> pairs = Overlap<T>.Pairs(f, g, x, slip);
        var order = new long[pairs.Count];
        for (int i = 0; i < order.Length; i++)
            order[i] = (-(long)pairs[i].Bound << 32) + i;
        Array.Sort(order);

        using var nodes = new Nodes<T>();
        foreach (long key in order)
        {
            (int kernel, int source, int bound) = pairs[(int)key];
            IntegrateAbove(bound, nodes);
            bool mayTellLevel = isRough && T.IsZero(Size) && bound > highest && !f[kernel].IsZero && !g[source].IsZero;
            if (mayTellLevel || !LeavesOut(f[kernel], g[source], bound))
                Enqueue(Overlap<T>.Of(f[kernel], g[source], x, slip));
        }

        IntegrateAbove(long.MinValue, nodes);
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

    /// <summary>About the logarithm of a rough integral's size, also where that underflows.</summary>
    public T Level => T.Max(T.Log(Size), T.CreateChecked(highest - Stretch<T>.Margin) / T.Log2(T.E));

    /// <summary>∫ f(x − t) g(t) dt. The list receives the rules by which the segments of g were integrated.</summary>
    public static ProductIntegral<T> Convolution(
        Segment<T>[] f, Segment<T>[] g, Place<T> x, List<PartialRule<T>>? rules = null) =>
        new(f, g, x, rules, T.Zero, isRough: false);

    /// <summary>The same for a fit, to which nothing matters that is far below the end of a tail.</summary>
    public static ProductIntegral<T> ConvolutionAboveUnderflow(Segment<T>[] f, Segment<T>[] g, Place<T> x) =>
        new(f, g, x, null, Rounding<T>.Negligible, isRough: false);

    /// <summary>The same to a few digits, with as many of the error that the whole integral would have.</summary>
    public static ProductIntegral<T> RoughConvolution(Segment<T>[] f, Segment<T>[] g, Place<T> x) =>
        new(f, g, x, null, Rounding<T>.Negligible, isRough: true);

    /// <summary>The integral of some segments.</summary>
    public static Sample<T> Of(params IEnumerable<Segment<T>> segments) =>
        new ProductIntegral<T>(segments.SelectMany(Overlap<T>.Of)).Converged;

    private static NumericalException Divergence(string how) =>
        new($"The integral {how}: its integrand does not decay fast enough toward infinity. Use a finite interval.");

    private static T ShareOfError(Segment<T> segment) =>
        segment.RelativeError + segment.Error / T.MaxNative(segment.Height + segment.Error, Rounding<T>.Floor);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enqueue(ReadOnlySpan<Stretch<T>> stretches)
    {
        foreach (Stretch<T> stretch in stretches)
            pending.Enqueue(stretch, -stretch.Bound);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void IntegrateAbove(long bound, Nodes<T> nodes)
    {
        while (pending.TryPeek(out Stretch<T>? stretch, out _) && stretch.Bound >= bound)
        {
            pending.Dequeue();
            if (LeavesOut(stretch.First.Segment, stretch.Second.Segment, stretch.Bound))
            {
                bool isErrorAlone = stretch.First.Segment.IsZero || stretch.Second.Segment.IsZero;
                highest = isErrorAlone ? highest : Math.Max(highest, stretch.Bound);
                continue;
            }

            if (stretch.CutIfWide(isRough) is { } parts)
                Enqueue(parts);
            else if (stretch.IsEndless)
                AddClosedForm(stretch, nodes);
            else
                AddRule(stretch, nodes);
        }
    }

    /// <summary>Whether a part with this bound is too small to evaluate. If so, it is counted in the error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool LeavesOut(Segment<T> first, Segment<T> second, long bound)
    {
        T allowed = noise / T.CreateChecked(8);
        if (first.IsZero || second.IsZero)
            allowed = T.Max(allowed, error / T.CreateChecked(1 << 14));
        if (bound < T.ILogB(allowed + T.Epsilon))
        {
            error += bound > LeastExponent ? T.ScaleB(T.One, (int)bound) : T.Epsilon;
            return true;
        }

        if (!isRough || bound >= (long)T.ILogB(Size) - RoughBits)
            return false;
        T itsError = T.ScaleB(ShareOfError(first) + ShareOfError(second), (int)bound);
        return T.ScaleB(itsError, RoughBits) < error;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRule(Stretch<T> stretch, Nodes<T> nodes)
    {
        int bits = Rounding<T>.Bits, exact =
            (stretch.First.Segment.Series.Length + stretch.Second.Segment.Series.Length) / 2;
        long needed = isRough ? bits / 3
            : T.IsZero(Size) ? bits
            : Math.Clamp(bits + stretch.Bound - T.ILogB(Size), bits / 4, bits);

        // The test of a rule asks for two thirds of the digits from its last coefficients.
        int count = (int)Math.Min(3 + stretch.Degree() * 3 * needed / (4 * bits), Nodes<T>.Most);
        GaussRule<T> rule = GaussRule<T>.WithAtLeast(stretch.IsPolynomial ? Math.Min(count, exact) : count);
        stretch.Place(rule, nodes);
        Sum part = Integrate(stretch, nodes, rule.Weights, stretch.IsPolynomial && rule.Count >= exact ? null : rule);
        T allowed = isRough ? T.ScaleB(Size + part.Size, -RoughBits) : T.ScaleB(Rounding<T>.Epsilon * Size, -3);
        bool isResolved = part.RuleError <= allowed + part.Noise;
        if (!isResolved && stretch.Level < DeepestLevel && T.IsFinite(part.Size) && stretch.Halves() is { } halves)
        {
            Enqueue(halves);
            return;
        }

        Add(part.Value, part.Size, isRough ? part.Error : part.Error + part.RuleError);
        noise += part.Noise;
        rules?.Add(RuleOfFirst(stretch, nodes, rule.Weights));
    }

    private void AddClosedForm(Stretch<T> stretch, Nodes<T> nodes)
    {
        stretch.PlaceEnd(nodes);
        Sum part = Integrate(stretch, nodes, [T.One], null);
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
            rules?.Add(RuleOfFirst(stretch, nodes, [T.One / power]));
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

    // The first factor's rows end as the integrand, and the second's stay.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Sum Integrate(Stretch<T> stretch, Nodes<T> nodes, ReadOnlySpan<T> rule, GaussRule<T>? test)
    {
        (SeriesError f, SeriesError g) = (new(stretch.First), new(stretch.Second));
        (bool isFirstReal, bool isSecondReal) =
            (stretch.First.Segment.Series.IsReal, stretch.Second.Segment.Series.IsReal);
        bool isReal = isFirstReal && isSecondReal, isCapped = f.IsCapped || g.IsCapped;
        Span<T> first = nodes.Values(ofFirst: true), firstAcross = nodes.Values(ofFirst: true, imaginary: true);
        Span<T> second = nodes.Values(ofFirst: false), secondAcross = nodes.Values(ofFirst: false, imaginary: true);
        Span<T> weights = nodes.Weights, lost = nodes.Roundings;
        T real = T.Zero, imaginary = T.Zero, capped = T.Zero;
        T measure = T.Zero, ofFirst = T.Zero, ofSecond = T.Zero, size = T.Zero, roundings = T.Zero;
        for (int j = 0; j < rule.Length && (isCapped || !isReal); j++)
        {
            ComplexNumber<T> a = new(first[j], isFirstReal ? T.Zero : firstAcross[j]);
            ComplexNumber<T> b = new(second[j], isSecondReal ? T.Zero : secondAcross[j]);
            (T weight, T p, T q) = (rule[j] * weights[j], a.Magnitude, b.Magnitude);
            (T firstError, T secondError) = (f.At(nodes.First[j], p), g.At(nodes.Second[j], q));
            capped += weight * (firstError * (q + secondError) + secondError * p);
            (first[j], firstAcross[j]) = a * b * weights[j];
            (real, imaginary) = (real + first[j] * rule[j], imaginary + firstAcross[j] * rule[j]);
            (ofFirst, ofSecond) = (ofFirst + weight * p, ofSecond + weight * q);
            (size, roundings) = (size + weight * p * q, roundings + weight * p * q * lost[j]);
        }

        // Without caps the errors are linear in the sizes, so a few sums hold them.
        for (int j = 0; j < rule.Length && isReal && !isCapped; j++)
        {
            (T weight, T p, T q) = (rule[j] * weights[j], T.Abs(first[j]), T.Abs(second[j]));
            T term = (first[j] = first[j] * second[j] * weights[j]) * rule[j];
            (real, size, roundings) = (real + term, size + T.Abs(term), roundings + T.Abs(term) * lost[j]);
            (measure, ofFirst, ofSecond) = (measure + weight, ofFirst + weight * p, ofSecond + weight * q);
        }

        T inherited = isCapped || !isReal ? capped
            : f.Absolute * (ofSecond + g.Absolute * measure + g.Relative * ofSecond) + g.Absolute * ofFirst
                + f.Relative * (size + g.Absolute * ofFirst + g.Relative * size) + g.Relative * size;
        T rounding = Rounding<T>.Epsilon * (size + size + roundings);
        long exponent = (long)stretch.First.Exponent + stretch.Second.Exponent;
        return new(
            new(nodes.Restore(real, exponent), isReal ? T.Zero : nodes.Restore(imaginary, exponent)),
            nodes.Restore(size, exponent),
            nodes.Restore(inherited + rounding, exponent) + T.Epsilon,
            nodes.Restore(f.OfSum * ofSecond + g.OfSum * ofFirst + rounding, exponent - 1) + T.Epsilon,
            test is null ? T.Zero : nodes.Restore(test.Error(first, isReal ? [] : firstAcross, size), exponent));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static PartialRule<T> RuleOfFirst(Stretch<T> stretch, Nodes<T> nodes, T[] rule)
    {
        T[] Weighed(Span<T> values)
        {
            var weighed = new T[values.Length];
            Span<T> weights = nodes.Weights;
            for (int j = 0; j < weighed.Length; j++)
                weighed[j] = values[j] * rule[j] * weights[j];
            return nodes.Restore(weighed, stretch.Second.Exponent);
        }

        return new(stretch.First.Segment, nodes.First.ToArray(), new(
            Weighed(nodes.Values(ofFirst: false)),
            stretch.Second.Segment.Series.IsReal ? [] : Weighed(nodes.Values(ofFirst: false, imaginary: true))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(ComplexNumber<T> value, T size, T itsError)
    {
        sum = new(
            Rounding<T>.Add(sum.Real, value.Real, out T real),
            Rounding<T>.Add(sum.Imaginary, value.Imaginary, out T imaginary));
        lostInSum += new ComplexNumber<T>(real, imaginary);
        (Size, error) = (Size + size, error + itsError);
    }

    /// <summary>The error of a factor's series, in the units of <see cref="Nodes{T}.Values"/>.</summary>
    private readonly struct SeriesError
    {
        private readonly Segment<T> segment;
        private readonly T error, cap;

        public SeriesError(Multiplicand<T> factor)
        {
            T unit = T.ScaleB(T.One, -factor.Exponent);
            segment = factor.Segment;
            (error, cap) = (segment.Error * unit, segment.ErrorCap * unit);
            OfSum = segment.Height * unit * Rounding<T>.Epsilon;
            IsCapped = error + Relative * segment.Height * unit > cap;
        }

        /// <summary>The rounding of the series' sum.</summary>
        public T OfSum { get; }

        public bool IsCapped { get; }

        public T Absolute => OfSum + error;

        public T Relative => segment.RelativeError;

        public T At(T s, T size)
        {
            // Under a weight of at most 1, an error that is below the cap needs no exponential.
            T own = error + Relative * size;
            return OfSum + (own <= cap ? own : T.MinNumber(own, cap * T.Exp(-segment.Growth(s))));
        }
    }

    private readonly record struct Sum(ComplexNumber<T> Value, T Size, T Error, T Noise, T RuleError);
}

/// <summary>Nodes in a segment's chart, with the weights by which its series is multiplied there.</summary>
internal sealed record PartialRule<T>(Segment<T> Segment, T[] Coordinates, Series<T> Weights)
    where T : struct, IFloatingPointIeee754<T>;
