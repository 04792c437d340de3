namespace FastFred.Operators;

/// <summary>The values of expanded expressions at one y, and their linearisations about it.</summary>
/// <param name="interval">The interval of y.</param>
/// <param name="y">y and its derivatives. A linear expression is its own linearisation, and needs none.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class Evaluation<T>(Interval<T> interval, Fun<T>[] y, CancellationToken cancellation)
    where T : struct, IFloatingPointIeee754<T>
{
    private const int MostTerms = 1 << 12;

    private readonly Dictionary<Expression<T>, Fun<T>> values = [];
    private readonly Dictionary<Expression<T>, Affine> linearisations = [];

    public Fun<T> Value(Expression<T> u)
    {
        if (values.TryGetValue(u, out Fun<T>? known))
            return known;
        cancellation.ThrowIfCancellationRequested();
        Expression<T>[] v = u.Operands;
        return values[u] = u switch
        {
            Expression<T>.Unknown => y[u.Order],
            Expression<T>.Number number => Images<T>.Constant(number.Value, interval),
            Expression<T>.Known function => function.Function,
            Expression<T>.Sum => v.Select(Value).Aggregate((f, g) => f + g),
            Expression<T>.Product => v[1].IsNumber ? Times(v[1], Value(v[0])) : Times(v[0], Value(v[1])),
            Expression<T>.Mapped mapped => Map(v[0], mapped.Function.Value),
            _ => Images<T>.Of(((Expression<T>.Applied)u).Factor, Value(v[0]), cancellation),
        };
    }

    /// <summary>The value of an expression that does not depend on x.</summary>
    public Sample<T> Number(Expression<T> u) => u is Expression<T>.Number number ? number.Value : NumberOf(Value(u));

    /// <summary>The linear problem that expression = 0 and each condition = 0 are, or are near this y.</summary>
    public LinearProblem<T> Linearise(Expression<T> expression, Expression<T>[] conditions)
    {
        Fun<T> RightSide(Affine u) => u.Offset is null ? Images<T>.Constant(default, interval) : -u.Offset;
        Affine equation = Linearise(expression);
        return new(
            interval,
            equation.Terms,
            RightSide(equation),
            [.. conditions.Select(Linearise).Select(u => new LinearCondition<T>(u.Terms, NumberOf(RightSide(u))))]);
    }

    private static Sample<T> NumberOf(Fun<T> constant) => new(constant.Pieces[0].Series[0], constant.Pieces[0].Error);

    private static Fun<T>? Add(Fun<T>? f, Fun<T>? g) => f is null ? g : g is null ? f : f + g;

    private static LinearTerm<T> Times(Fun<T> f, bool isNumber, LinearTerm<T> term) => term.Factors switch
    {
        _ when isNumber => term with { Scale = NumberOf(f) * term.Scale },
        [Factor<T>.Multiplication(var g), .. var rest] =>
            term with { Factors = [new Factor<T>.Multiplication(f * g), .. rest] },
        _ => term with { Factors = [new Factor<T>.Multiplication(f), .. term.Factors] },
    };

    // A function that is only scaled can still be sharpened.
    private Fun<T> Times(Expression<T> u, Fun<T> f) => u switch
    {
        Expression<T>.Number { Value: var c } when c.Error <= Rounding<T>.Slack(c.Value.Magnitude) =>
            c.Value == -T.One ? -f : f * c.Value,
        _ => Value(u) * f,
    };

    private Fun<T> Map(Expression<T> u, Func<Sample<T>, Sample<T>> g)
    {
        if (!u.IsNumber)
            return Composition<T>.Of(g, Value(u), cancellation);
        Sample<T> value = g(Number(u));
        return value.IsUsable
            ? Images<T>.Constant(value, interval)
            : throw new NumericalException($"A function in the equation has no finite value at {Number(u).Value}.");
    }

    private Affine Linearise(Expression<T> u)
    {
        if (linearisations.TryGetValue(u, out Affine known))
            return known;
        Expression<T>[] v = u.Operands;
        return linearisations[u] = u switch
        {
            { HasUnknown: false } => new([], Value(u)),
            Expression<T>.Unknown => new([new(T.One, [], u.Order)], null),
            Expression<T>.Sum => v.Select(Linearise).Aggregate(Plus),
            Expression<T>.Product when !v[0].HasUnknown => Times(v[0], Linearise(v[1])),
            Expression<T>.Product when !v[1].HasUnknown => Times(v[1], Linearise(v[0])),

            // Near u₀ and v₀, uv is u₀v + v₀u − u₀v₀.
            Expression<T>.Product =>
                Plus(Plus(Times(v[0], Linearise(v[1])), Times(v[1], Linearise(v[0]))), new([], -Value(u))),
            Expression<T>.Mapped mapped => LineariseMap(mapped),
            _ => Apply(((Expression<T>.Applied)u).Factor, Linearise(v[0])),
        };
    }

    // Near u₀, g(u) is g(u₀) + g′(u₀)(u − u₀). An error in g′ slows Newton's method but does not move its limit.
    private Affine LineariseMap(Expression<T>.Mapped mapped)
    {
        Expression<T> u = mapped.Operands[0];
        Fun<T> slope = Map(u, mapped.Function.Slope).WithErrors(_ => T.Zero);
        Affine inner = Linearise(u);
        return new(
            [.. inner.Terms.Select(term => Times(slope, u.IsNumber, term))],
            Value(mapped) + slope * Add(inner.Offset, -Value(u))!);
    }

    private Affine Times(Expression<T> u, Affine v) =>
        new(
            [.. v.Terms.Select(term => Times(Value(u), u.IsNumber, term))],
            v.Offset is null ? null : Times(u, v.Offset));

    private Affine Apply(Factor<T> factor, Affine u) => new(
        [.. u.Terms.Select(term => term with { Factors = [factor, .. term.Factors] })],
        u.Offset is null ? null : Images<T>.Of(factor, u.Offset, cancellation));

    private static Affine Plus(Affine u, Affine v) => u.Terms.Length + v.Terms.Length <= MostTerms
        ? new([.. u.Terms, .. v.Terms], Add(u.Offset, v.Offset))
        : throw new ArgumentException($"The equation has more than {MostTerms} terms in y when it is multiplied out.");

    /// <summary>A sum of terms in y and a known function, which is null for zero.</summary>
    private readonly record struct Affine(LinearTerm<T>[] Terms, Fun<T>? Offset);
}
