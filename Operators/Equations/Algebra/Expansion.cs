using FastFred.Operators.Equations.Linear;
using FastFred.Operators.Functions;
using FastFred.Operators.Numbers;
using static System.FormattableString;

namespace FastFred.Operators.Equations.Algebra;

/// <summary>
/// Brings expressions to the form that is solved: known functions lie on the interval of y, derivatives act on y alone,
/// and values at points are taken of y's derivatives and of convolutions alone.
/// </summary>
internal sealed class Expansion<T>(Interval<T> interval)
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Dictionary<Expression<T>, Expression<T>> derivatives = [];
    private readonly Dictionary<Factor<T>, Outcome<LinearTerm<T>[]>> rules = [];

    public Interval<T> Interval => interval;

    /// <exception cref="ArgumentException">Something is not defined where it is needed.</exception>
    public Expression<T> Expand(Expression<T> expression) => expression.Rewrite((node, operands) => node switch
    {
        Expression<T>.Known known => new Expression<T>.Known(Fit(known.Function)),
        Expression<T>.Derivative => Differentiate(operands[0]),
        Expression<T>.Applied { Factor: Factor<T>.ValueAt(var x) } => ValueAt(x, operands[0]),
        Expression<T>.Applied { Factor: var factor } => Expression<T>.Apply(Defined(factor), operands[0]),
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
            Expression<T>.Applied { Factor: var factor } => Expression<T>.Add(
                DerivativeOf(factor).OrThrow().Select(term => Substitute(term, v[0]))),
            _ => throw new ArgumentException(
                "The equation differentiates a function of y whose derivative is not known. Write the derivative out "
                + "by the chain rule."),
        };
    }

    /// <summary>The derivative of a factor's image, as terms in what it acts on.</summary>
    public Outcome<LinearTerm<T>[]> DerivativeOf(Factor<T> factor) =>
        rules.TryGetValue(factor, out Outcome<LinearTerm<T>[]> known)
            ? known
            : rules[factor] = factor.Derivative(interval);

    /// <summary>The value of an expanded expression at a point.</summary>
    public Expression<T> ValueAt(T point, Expression<T> u)
    {
        Defined(new Factor<T>.ValueAt(point));
        T x = point - interval.Start <= T.Min(interval.Tolerance, interval.HalfLength) ? interval.Start
            : T.Min(point, interval.End);
        return u switch
        {
            { IsNumber: true } => u,
            Expression<T>.Known { Function: var f } => new Expression<T>.Number(OneSidedLimit<T>.FromRight(f, x)),
            Expression<T>.Applied { Factor: Factor<T>.Convolution { IsVolterra: true } } when x == interval.Start =>
                Expression<T>.Zero,
            Expression<T>.Unknown or Expression<T>.Applied => Expression<T>.Apply(new Factor<T>.ValueAt(x), u),
            _ => u.With([.. u.Operands.Select(operand => ValueAt(x, operand))]),
        };
    }

    private static Fun<T> Continuous(Fun<T> f) => OneSidedLimit<T>.FirstJump(f) is not { } x
        ? f
        : throw new ArgumentException(
            Invariant($"The right side or a coefficient jumps at {x}, but it has to be differentiated, as in ")
            + "a Volterra equation of the first kind. No function solves this equation: make the pieces meet.");

    private Expression<T> Substitute(LinearTerm<T> term, Expression<T> u)
    {
        u = Enumerable.Range(0, term.Order).Aggregate(u, (inner, _) => Differentiate(inner));
        u = term.Factors.Reverse().Aggregate(u, (inner, factor) => factor is Factor<T>.Multiplication(var f)
            ? Expression<T>.Multiply(new Expression<T>.Known(f), inner)
            : Expression<T>.Apply(factor, inner));
        return term.Scale == T.One ? u : Expression<T>.Multiply(new Expression<T>.Number(term.Scale), u);
    }

    private Factor<T> Defined(Factor<T> factor)
    {
        factor.RequireDefinedOn(interval);
        return factor;
    }

    private Fun<T> Fit(Fun<T> f)
    {
        Defined(new Factor<T>.Multiplication(f));
        f = f.Domain == interval ? f : f.Restrict(interval);
        bool hasGaps = f.Pieces.Zip(f.Pieces.Skip(1)).Any(pair => pair.First.Interval.End < pair.Second.Interval.Start);
        return hasGaps ? f + T.Zero : f;
    }
}
