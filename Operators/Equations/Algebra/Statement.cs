using FastFred.Operators.Equations.Linear;
using FastFred.Operators.Numbers;

namespace FastFred.Operators.Equations.Algebra;

/// <summary>A well-posed equation and its conditions, as expanded expressions that must vanish.</summary>
internal sealed record Statement<T>(Interval<T> Interval, Expression<T> Expression, Expression<T>[] Conditions)
    where T : struct, IFloatingPointIeee754<T>
{
    // Each differentiation of an equation of the first kind costs digits, and after this many none are left in double.
    private const int MostDifferentiations = 12;

    public int Order => Expression.Order;

    public bool IsLinear => Expression.IsLinear && Array.TrueForAll(Conditions, condition => condition.IsLinear);

    /// <summary>Whether y(x) depends on nothing to the right of x.</summary>
    public bool IsCausal => Factors(Expression).All(factor => factor.IsCausal) && Conditions
        .SelectMany(condition => condition.Nodes()).OfType<Expression<T>.Applied>()
        .All(node => node is { Factor: Factor<T>.ValueAt(var x), Operands: [Expression<T>.Unknown] }
            && x == Interval.Start);

    /// <summary>Whether each function of y has a complex derivative, so that a linearisation is exact.</summary>
    public bool IsAnalytic => Conditions.Append(Expression).SelectMany(u => u.Nodes())
        .All(node => node is not Expression<T>.Mapped { Function.PartialSlope: not null, HasUnknown: true });

    /// <summary>The equation as it was given, if it has been differentiated.</summary>
    public Expression<T>? Original { get; init; }

    /// <exception cref="ArgumentException">The problem is not well posed.</exception>
    public static Statement<T> Of(Expression<T> equation, Expression<T>[] given)
    {
        var expansion = new Expansion<T>(Expression<T>.CommonInterval([equation, .. given]) ?? throw NoUnknown());
        Expression<T> original = expansion.Expand(equation), expression = original;
        Expression<T>[] conditions = Array.ConvertAll(given, expansion.Expand);

        // With its highest derivative only under Volterra integrals, an equation holds if it does at the start and its
        // derivative does. That brings the derivative out, times k(0).
        List<Expression<T>> implied = [];
        for (int times = 0; expression.LocalOrder < expression.Order; times++)
        {
            if (expression.CausalOrder < expression.Order)
                throw OnlyUnderIntegral(expression);
            if (Factors(expression).Any(factor => factor.IsCausal && expansion.DerivativeOf(factor).Failed))
                break;
            if (times == MostDifferentiations)
                throw TooFlat();
            Expression<T> atStart = expansion.ValueAt(expansion.Interval.Start, expression);
            if (atStart.HasUnknown)
                implied.Add(atStart);
            else
                RequireZero(atStart, times, expansion.Interval);
            expression = expansion.Differentiate(expression);
        }

        if (!expression.HasUnknown)
            throw NoUnknown();
        if (implied.Count > expression.Order)
            throw OnlyUnderIntegral(original);
        Check(expression, conditions, implied.Count);
        return new(expansion.Interval, expression, [.. implied, .. conditions])
        {
            Original = expression == original ? null : original,
        };
    }

    /// <summary>
    /// A causal problem on a first part of its interval, with its inputs as accurate as they can be there.
    /// </summary>
    public Statement<T> OnFirst(Interval<T> part)
    {
        var known = new Evaluation<T>(Interval, [], CancellationToken.None);
        Expression<T> Shortened(Expression<T> u) => u.Rewrite((node, operands) => node switch
        {
            Expression<T>.Unknown => new Expression<T>.Unknown(part, node.Order),
            Expression<T>.Known { Function: var f } => new Expression<T>.Known(f.Sharpen().Restrict(part)),
            Expression<T>.Applied { Factor.IsCausal: true } applied =>
                Expression<T>.Apply(applied.Factor.OnFirst(part), operands[0]),
            Expression<T>.Applied { HasUnknown: false } => known.On(part, node),
            _ => null,
        });
        return new(part, Shortened(Expression), Array.ConvertAll(Conditions, Shortened));
    }

    /// <summary>The linear problem that this is, or is near y.</summary>
    public Outcome<LinearProblem<T>> Linearise(Fun<T>[] y, CancellationToken cancellation) =>
        new Evaluation<T>(Interval, y, cancellation).Linearise(Expression, Conditions);

    private static IEnumerable<Factor<T>> Factors(Expression<T> u) =>
        u.Nodes().OfType<Expression<T>.Applied>().Where(node => node.HasUnknown).Select(node => node.Factor);

    private static void Check(Expression<T> expression, Expression<T>[] conditions, int implied)
    {
        int order = expression.Order, needed = order - implied;
        if (conditions.Length != needed)
        {
            string reason = implied == 0 ? "" : $" and itself fixes {implied} of its initial values";
            throw new ArgumentException(
                $"Too {(conditions.Length < needed ? "few" : "many")} conditions: the equation is of order {order}"
                + $"{reason}, so it needs {needed}, but has {conditions.Length}.");
        }

        for (int i = 0; i < conditions.Length; i++)
        {
            if (!conditions[i].HasUnknown)
                throw new ArgumentException($"Condition {i + 1} says nothing about y.");
            if (!conditions[i].IsNumber)
            {
                throw new ArgumentException(
                    $"Condition {i + 1} depends on x. A condition is between numbers, such as y(0) and integral(y).");
            }
        }

        foreach (Expression<T> node in conditions.Append(expression).SelectMany(u => u.Nodes()))
        {
            bool isValue = node is Expression<T>.Applied { Factor: Factor<T>.ValueAt };
            if (node.Order > order || (isValue && node.Operands[0].LocalOrder == order))
            {
                throw new ArgumentException(
                    $"A value of derivative {node.Order} of y is asked for, but the equation is of order {order}. "
                    + "Only lower derivatives can be given values at points.");
            }
        }
    }

    private static void RequireZero(Expression<T> atStart, int derivative, Interval<T> interval)
    {
        Sample<T> value = Evaluation<T>.NumberOf(
            new Evaluation<T>(interval, [], CancellationToken.None).Value(atStart).OrThrow());
        if (value.IsOn(T.Zero))
            return;
        string subject = derivative == 0
            ? "The right side"
            : $"Since k(0) = 0, derivative {derivative} of the right side";
        throw new ArgumentException(FormattableString.Invariant(
            $"{subject} must be 0 at the start, {interval.Start}, where the integral of a first-kind Volterra ")
            + FormattableString.Invariant($"equation is empty, but there it is of size {value.Value.Magnitude:G2}. ")
            + "No function solves this equation: correct the right side, or check the interval.");
    }

    private static ArgumentException NoUnknown() =>
        new("The unknown y does not occur in the equation, or only times 0.");

    private static ArgumentException TooFlat() => new(
        $"The kernel and its first {MostDifferentiations - 1} derivatives are 0 at 0, to within rounding, so this "
        + "Volterra equation of the first kind is ill-posed. For a regularised solution, use deconv.");

    private static ArgumentException OnlyUnderIntegral(Expression<T> expression) => new(expression.LocalOrder < 0
        ? "A Fredholm equation of the first kind is ill-posed: the integral smooths y, so rounding errors in the right "
            + "side can change y without limit. For a regularised solution, use deconv."
        : $"Derivative {expression.Order} of y, the highest, occurs only under an integral over the whole interval or "
            + "at a point, so the equation is ill-posed. Integrate that term by parts.");
}
