using FastFred.Kernels.LegendreSeries;
using FastFred.Operators.Equations.Banded.Matrices;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Equations.Banded;

/// <summary>
/// An equation on a row of panels as one factored system. The factors are only an approximate inverse, as rough as
/// will do: solutions are refined against residuals that come from convolutions in the working precision.
/// </summary>
internal sealed class PanelSystem<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // Rough factors serve while a step of refinement wins three digits. In double their numbers must be far from its
    // limits. If that is the working precision too, a long kernel is cut at 8 digits, which halves the band.
    private const int BitsWon = 10, WidestExponent = 200, DroppedBits = 26, NarrowBand = 48;

    // Panels multiply the width of the band, and LU takes its cube: at this width, about a minute in double.
    private const int MostPanels = 256, WidestBand = 6000;

    private readonly PanelEquation<T> equation;
    private readonly BlockEquation<T> blocks;
    private readonly FactoredMatrix<T> rough;
    private FactoredMatrix<T>? fine;
    private Series<T>[][][]? responses;

    // With H half the whole length, the matrix acts on Hᵏ y⁽ᵏ⁾. Each kind of row has a factor that gives it size 1.
    private readonly T[] powers, conditionScales;

    // Derivatives that hardly change y on a short step matter over the rest of the interval, so it is solved finer.
    private readonly T fineness;

    private PanelSystem(PanelEquation<T> equation, Interval<T>[] panels, T[] scales, CancellationToken cancellation)
    {
        (this.equation, Panels, Scales, powers) = (equation, panels, scales, Powers(panels, equation.Order));
        T half = T.ScaleB(panels[^1].End - panels[0].Start, -1);
        fineness = T.Pow(T.Min(T.One, T.ScaleB(half / equation.Length, 7)), T.CreateChecked(Order));
        T SizeOf(PanelTerm<T>[] terms) => terms.Aggregate(T.Zero, (sum, t) => sum + t.Size(panels) / powers[t.Order]);
        conditionScales = Array.ConvertAll(
            equation.Conditions, terms => SizeOf(terms) > T.Zero ? T.One / SizeOf(terms) : T.One);
        Size = SizeOf(equation.Terms) * Scales.Min();

        IEnumerable<BlockTerm<T>> BlocksOf(PanelTerm<T>[] terms, int? k) => terms.Select(term => term.Blocks(
            panels, (k is null ? T.One : conditionScales[k.Value]) / powers[term.Order], k, cancellation));
        blocks = new(
            Order,
            Array.ConvertAll(panels, panel => panel.HalfLength / half),
            [.. BlocksOf(equation.Terms, null), .. equation.Conditions.SelectMany((terms, k) => BlocksOf(terms, k))],
            Scales);
        RequireAtMost(Math.Max(3, WidestBand * panels.Length / Math.Max(1, blocks.Bandwidth)), panels.Length);
        bool isModerate = Size <= T.ScaleB(T.One, 8) && blocks.Bandwidth > NarrowBand;
        rough = Rounding<T>.Bits > Rounding<double>.Bits && FitsDouble()
            ? FactoredMatrix<T>.Of<double>(blocks, 0, cancellation)
            : FactoredMatrix<T>.Of<T>(blocks, isModerate && Rounding<T>.Bits > 48 ? DroppedBits : 0, cancellation);
    }

    public Interval<T>[] Panels { get; }

    public int Order => equation.Order;

    /// <summary>What the equation is multiplied by on each panel, to put it in the units of y.</summary>
    public T[] Scales { get; }

    /// <summary>The sum of the sizes of the terms in those units, which sets their rounding errors.</summary>
    public T Size { get; }

    /// <inheritdoc cref="IFactors{TScalar, T}.IsExhausted"/>
    public bool IsExhausted => rough.IsExhausted || fine is { IsExhausted: true };

    public static Outcome<PanelSystem<T>> Of(
        PanelEquation<T> equation, Interval<T>[] panels, CancellationToken cancellation)
    {
        RequireAtMost(MostPanels, panels.Length);
        T highest = Powers(panels, equation.Order)[^1];
        T[] scales = Array.ConvertAll(panels, panel => highest / equation.LeadingCoefficient(panel).Height);
        return Array.TrueForAll(scales, T.IsNormal)
            ? new PanelSystem<T>(equation, panels, scales, cancellation)
            : new NumericalException("The equation's scale is out of range. Rescale x or its coefficients.");
    }

    /// <summary>Every panel acts on every other, so their number is limited.</summary>
    public static void RequireAtMost(int most, int count)
    {
        if (count > most)
        {
            throw new ArgumentException(
                $"The right side and the coefficients divide the interval into {count} parts, and this equation takes "
                + $"at most {most}. Use fewer pieces, or add up the solutions for several groups of them.");
        }
    }

    /// <summary>Factors that are good enough to solve with.</summary>
    public FactoredMatrix<T> Factors(CancellationToken cancellation) => fine ??= rough.Epsilon == Rounding<T>.Epsilon
        || T.ScaleB(Magnification(cancellation) * (rough.Norm + Size) * rough.Epsilon, BitsWon) <= T.One
            ? rough
            : FactoredMatrix<T>.Of<T>(blocks, 0, cancellation);

    /// <summary>How much relative errors in the terms or in the conditions can grow in y.</summary>
    public T ConditionNumber(CancellationToken cancellation)
    {
        FactoredMatrix<T> factors = Factors(cancellation);
        return T.Max(T.One, T.Max(factors.Condition, Magnification(factors, cancellation)));
    }

    /// <summary>How much errors in the equation or the conditions grow in y, by the rough factors.</summary>
    public T Magnification(CancellationToken cancellation) => Magnification(rough, cancellation);

    public T Magnification(FactoredMatrix<T> factors, CancellationToken cancellation)
    {
        T largest = factors.Gain;
        for (int k = 0; k < Order && T.IsFinite(largest); k++)
        {
            Series<T>[][] y =
                factors == fine ? Responses(cancellation)[k] : Roughly(factors, UnitLoad(k), cancellation);
            largest = T.Max(largest, y.Max(derivatives => derivatives[0].Rms) / conditionScales[k]);
        }

        return T.IsNaN(largest) ? T.PositiveInfinity : largest;
    }

    /// <summary>The solution by panel and derivative, and its residual. They are not finite if it overflows.</summary>
    /// <remarks>
    /// The residual checks both the entries and the factors. It also repairs them: a factorisation spreads the
    /// rounding errors of large leading entries over all rows, and a step of refinement can win back several digits.
    /// </remarks>
    public (Series<T>[][] Y, Load<T>[] Residual) Solve(Load<T>[] load, CancellationToken cancellation)
    {
        FactoredMatrix<T> factors = Factors(cancellation);
        Series<T> b = Pack(load);

        // Truncation is judged in L², but the dropped terms add up at the ends, so it stays well below rounding.
        T tolerance = T.ScaleB(b.Largest(), -6) * Rounding<T>.Epsilon, previous = T.PositiveInfinity;
        Series<T>[][] y = Substitute(factors, b, tolerance, cancellation);
        for (int step = 0; IsFinite(y); step++)
        {
            Load<T>[] residual = Residual(load, y, cancellation);
            Series<T> r = Pack(residual);
            T size = r.Largest(), target = T.ScaleB(Rounding<T>.Epsilon * fineness * y.Max(d => d[0].Rms), -2);
            if (!(size > target && T.ScaleB(size, 3) < previous) || step > Rounding<T>.Bits / 4)
                return (y, residual);
            Series<T>[][] correction = Substitute(factors, r, tolerance, cancellation);
            y = [.. y.Zip(correction, (old, change) => old.Zip(change, (u, v) => (u + v).Trim()).ToArray())];
            previous = size;
        }

        return (y, load);
    }

    /// <summary>The solution to a few digits, which is enough for an error.</summary>
    public Series<T>[][] Roughly(Load<T>[] load, CancellationToken cancellation) =>
        Roughly(Factors(cancellation), load, cancellation);

    /// <summary>
    /// Rough solutions for a value of 1 in each condition, then for 1 as the equation's right side, and then, between
    /// several panels, for jumps of 1 in each derivative.
    /// </summary>
    public Series<T>[][][] Responses(CancellationToken cancellation) => responses ??=
        [.. Enumerable.Range(0, (Panels.Length > 1 ? 2 * Order : Order) + 1)
            .Select(kind => Roughly(UnitLoad(kind), cancellation))];

    /// <summary>The error of y on each panel that errors in the equation and the conditions cause.</summary>
    public T[] Errors(Series<T>[][] y, T[] inEquation, T[] inConditions, CancellationToken cancellation)
    {
        // The gain is in L², and is estimated from below: 2 allows for that and for the crest of the error.
        T spread = T.ScaleB(Factors(cancellation).Gain, 1)
            * inEquation.Zip(Scales, (error, scale) => error * scale).Aggregate(T.Zero, T.Hypot);
        T[] errors = Array.ConvertAll(y, derivatives => spread + derivatives[0].RoundingOfValues);
        for (int k = 0; k < Order; k++)
        {
            T jumps = y.Max(derivatives => derivatives[k].RoundingOfValues);
            for (int p = 0; p < errors.Length; p++)
            {
                errors[p] += inConditions[k] * Responses(cancellation)[k][p][0].Height;
                if (errors.Length > 1)
                    errors[p] += jumps * Responses(cancellation)[Order + 1 + k][p][0].Height;
            }
        }

        return errors;
    }

    private static T[] Powers(Interval<T>[] panels, int order)
    {
        T half = T.ScaleB(panels[^1].End - panels[0].Start, -1);
        var powers = new T[order + 1];
        for (int k = 0; k <= order; k++)
            powers[k] = k == 0 ? T.One : powers[k - 1] * half;
        return powers;
    }

    private static bool IsFinite(Series<T>[][] y) =>
        y.All(derivatives => derivatives.All(series => T.IsFinite(series.SumOfSizes(T.CreateChecked(1 << 10)))));

    private bool FitsDouble() => equation.Terms.Concat(equation.Conditions.SelectMany(terms => terms))
        .SelectMany(term => term.Factors).SelectMany(factor => Panels.Select(factor.Size))
        .Concat(blocks.Terms.Select(term => term.Scale.Magnitude)).Concat(Scales).Concat(blocks.HalfLengths)
        .All(size => T.IsZero(size) || Math.Abs(T.ILogB(size)) <= WidestExponent);

    private Load<T>[] UnitLoad(int kind) => [.. Panels.Select((_, p) => new Load<T>(
        kind == Order ? new([T.One], []) : Series<T>.Zero,
        [.. Enumerable.Range(p == 0 ? 0 : Order + 1, Order)
            .Select(k => (ComplexNumber<T>)(k == kind ? T.One : T.Zero))]))];

    private Series<T>[][] Roughly(FactoredMatrix<T> factors, Load<T>[] load, CancellationToken cancellation)
    {
        Series<T> b = Pack(load);
        return Substitute(factors, b, T.ScaleB(b.Largest(), -20), cancellation);
    }

    /// <summary>The right side of the matrix.</summary>
    private Series<T> Pack(Load<T>[] load)
    {
        int count = Panels.Length;
        var b = new ComplexNumber<T>[count * (Order + load.Max(part => part.Equation.Length))];
        for (int p = 0; p < count; p++)
        {
            for (int k = 0; k < Order; k++)
                b[k * count + p] = load[p].Jumps[k] * (p == 0 ? conditionScales[k] : powers[k]);
            Series<T> f = OrthonormalBasis<T>.FromLegendre(load[p].Equation);
            for (int n = 0; n < f.Length; n++)
                b[(Order + n) * count + p] = Scales[p] == T.One ? f[n] : f[n] * Scales[p];
        }

        return Series<T>.From(b);
    }

    private Series<T>[][] Substitute(
        FactoredMatrix<T> factors, Series<T> b, T tolerance, CancellationToken cancellation)
    {
        // The solution is no smaller than ‖b‖/‖A‖, and no more accurate than the factors.
        b = b.Normalize(out int exponent);
        tolerance = T.Max(T.ScaleB(tolerance, -exponent), T.ScaleB(factors.Epsilon, -6)) * fineness / factors.Norm;
        Series<T> x = b.IsZero ? b : factors.Solve(b, tolerance, cancellation);
        return [.. Panels.Select((_, p) => Unpack(x, p, exponent))];
    }

    /// <summary>The derivatives on a panel, from the unknowns of the matrix.</summary>
    private Series<T>[] Unpack(Series<T> x, int panel, int exponent)
    {
        int count = Panels.Length;
        Series<T> own = x.Map(Math.Max(Order + 1, (x.Length + count - 1) / count), (all, part) =>
        {
            for (int i = 0; i * count + panel < all.Length; i++)
                part[i] = all[i * count + panel];
        });
        var y = new Series<T>[Order + 1];
        y[Order] = own.Slice(Order, own.Length - Order).Select(static (c, n) => c * OrthonormalBasis<T>.Weight(n));
        for (int k = Order - 1; k >= 0; k--)
        {
            y[k] = y[k + 1].Map(y[k + 1].Length + 1, static (a, b) => Calculus.Integrate<T>(a, b))
                * blocks.HalfLengths[panel] + own.Slice(k, 1);
        }

        return [.. y.Select((series, k) => (k == 0 ? series : series * (T.One / powers[k])).ScaleB(exponent).Trim())];
    }

    private Load<T>[] Residual(Load<T>[] load, Series<T>[][] y, CancellationToken cancellation)
    {
        ComplexNumber<T> Jump(int p, int k) => p == 0
            ? PanelEquation<T>.Apply(equation.Conditions[k], Panels, y, 0, cancellation)[0][0]
            : y[p][k].Evaluate(-T.One) - y[p - 1][k].Evaluate(T.One);
        Series<T>[] image = PanelEquation<T>.Apply(equation.Terms, Panels, y, 0, cancellation);
        return [.. load.Select((part, p) => new Load<T>(
            part.Equation + -image[p], [.. part.Jumps.Select((value, k) => value - Jump(p, k))]))];
    }
}
