using static System.FormattableString;

namespace FastFred.Operators;

/// <summary>
/// Brings expressions to the form that is solved: known functions lie on the interval of y, derivatives act on y alone,
/// and values at points are taken of y's derivatives and of convolutions alone.
/// </summary>
internal sealed class Expansion<T>(Interval<T> interval)
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Dictionary<Expression<T>, Expression<T>> derivatives = [];

    public Interval<T> Interval => interval;

    /// <exception cref="ArgumentException">Something is not defined where it is needed.</exception>
    public Expression<T> Expand(Expression<T> expression) => expression.Rewrite((node, operands) => node switch
    {
        Expression<T>.Known known => new Expression<T>.Known(Fit(known.Function)),
        Expression<T>.Derivative => Differentiate(operands[0]),
        Expression<T>.Applied { Factor: Factor<T>.ValueAt(var x) } => ValueAt(x, operands[0]),
        Expression<T>.Applied { Factor: Factor<T>.Volterra(var k) } => RequireCover(k, T.Zero),
        Expression<T>.Applied { Factor: Factor<T>.Fredholm(var k) } => RequireCover(k, -interval.Length),
        _ => null,
    });

    /// <summary>A function on the interval, and its derivatives up to an order.</summary>
    public Fun<T>[] Derivatives(Fun<T> function, int order)
    {
        List<Fun<T>> all = [Fit(function)];
        while (all.Count <= order)
            all.Add(all[^1].Derivative());
        return [.. all];
    }

    /// <summary>The derivative of an expanded expression.</summary>
    public Expression<T> Differentiate(Expression<T> u)
    {
        if (derivatives.TryGetValue(u, out Expression<T>? known))
            return known;
        Expression<T>[] v = u.Operands;
        return derivatives[u] = u switch
        {
            { IsNumber: true } => Expression<T>.Zero,
            Expression<T>.Unknown => new Expression<T>.Unknown(interval, u.Order + 1),
            Expression<T>.Known { Function: var f } => new Expression<T>.Known(Continuous(f).Derivative()),
            Expression<T>.Sum => Expression<T>.Add(v.Select(Differentiate)),
            Expression<T>.Product => Expression<T>.Add(
                Expression<T>.Multiply(Differentiate(v[0]), v[1]), Expression<T>.Multiply(v[0], Differentiate(v[1]))),
            Expression<T>.Mapped { Function.Derivative: { } slope } =>
                Expression<T>.Multiply(Expression<T>.Map(new(slope, null), v[0]), Differentiate(v[0])),
            Expression<T>.Applied { Factor: var factor } => DifferentiateConvolution(factor, v[0]),
            _ => throw new ArgumentException(
                "The equation differentiates a function of y whose derivative is not known. Write the derivative out "
                + "by the chain rule."),
        };
    }

    /// <summary>Whether the derivative of a Volterra convolution is another such convolution and a multiple.</summary>
    public bool CanDifferentiate(Fun<T> kernel)
    {
        Fun<T> k = PartOf(kernel, T.Zero);
        return Limit<T>.FromRight(k, T.Zero).IsUsable && Limit<T>.FirstJump(k) is null;
    }

    /// <summary>The value of an expanded expression at a point.</summary>
    public Expression<T> ValueAt(T point, Expression<T> u)
    {
        if (!(interval.Start - point <= interval.Tolerance && point - interval.End <= interval.Tolerance))
        {
            throw new ArgumentException(
                Invariant($"A value is asked for at {point}, which is outside the interval {interval} of y."));
        }

        T x = point - interval.Start <= T.Min(interval.Tolerance, interval.HalfLength) ? interval.Start
            : T.Min(point, interval.End);
        return u switch
        {
            { IsNumber: true } => u,
            Expression<T>.Known { Function: var f } => new Expression<T>.Number(Limit<T>.FromRight(f, x)),
            Expression<T>.Applied { Factor: Factor<T>.Volterra } when x == interval.Start => Expression<T>.Zero,
            Expression<T>.Unknown or Expression<T>.Applied => Expression<T>.Apply(new Factor<T>.ValueAt(x), u),
            _ => u.With([.. u.Operands.Select(operand => ValueAt(x, operand))]),
        };
    }

    private static Fun<T> Continuous(Fun<T> f) => Limit<T>.FirstJump(f) is not { } x
        ? f
        : throw new ArgumentException(
            Invariant($"The right side or a coefficient jumps at {x}, but it has to be differentiated, as in ")
            + "a Volterra equation of the first kind. No function solves this equation: make the pieces meet.");

    // (k ∗ u)′ = k′ ∗ u + (k(0+) − k(0−)) u, where a Volterra kernel is 0 on the left.
    private Expression<T> DifferentiateConvolution(Factor<T> factor, Expression<T> u)
    {
        bool isCausal = factor is Factor<T>.Volterra;
        Fun<T> k = factor is Factor<T>.Volterra(var kernel)
            ? PartOf(kernel, T.Zero)
            : PartOf(((Factor<T>.Fredholm)factor).Kernel, -interval.Length);
        Sample<T> right = Limit<T>.FromRight(k, T.Zero);
        Sample<T> jump = isCausal ? right : right - Limit<T>.FromLeft(k, T.Zero);
        if ((jump.IsUsable ? Limit<T>.FirstJump(k, allowed: T.Zero) : T.Zero) is { } x)
        {
            throw new ArgumentException(
                Invariant($"A convolution is differentiated, but its kernel jumps or is infinite at {x}. Put the ")
                + "derivative on the function under the integral, and add the terms from the ends.");
        }

        Fun<T> slope = k.Derivative();
        bool isConstant = slope.IsPolynomial && slope.Pieces.All(piece => piece.Series.IsZero);
        return Expression<T>.Add(
            jump.IsOn(T.Zero) ? Expression<T>.Zero : Expression<T>.Multiply(new Expression<T>.Number(jump), u),
            isConstant ? Expression<T>.Zero
            : Expression<T>.Apply(isCausal ? new Factor<T>.Volterra(slope) : new Factor<T>.Fredholm(slope), u));
    }

    private Fun<T> PartOf(Fun<T> kernel, T start) => KernelIntegral<T>.Part(kernel, new(start, interval.Length));

    private Expression<T>? RequireCover(Fun<T> kernel, T start)
    {
        KernelBranches<T>.RequireCover(kernel, new(start, interval.Length), interval);
        return null;
    }

    private Fun<T> Fit(Fun<T> f)
    {
        if (!f.Contains(interval.Start) || !f.Contains(interval.End))
        {
            throw new ArgumentException(
                $"A function in the equation is given on {f.Domain}, but y is on {interval}. Give it on all of that.");
        }

        f = f.Domain == interval ? f : f.Restrict(interval);
        bool hasGaps = f.Pieces.Zip(f.Pieces.Skip(1)).Any(pair => pair.First.Interval.End < pair.Second.Interval.Start);
        return hasGaps ? f + T.Zero : f;
    }
}
