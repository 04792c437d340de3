using System.Diagnostics;
using FastFred.Operators.Equations.Linear;
using FastFred.Operators.Functions;
using FastFred.Operators.Numbers;

namespace FastFred.Operators.Equations.Algebra;

/// <summary>The values of expanded expressions at one y, and their linearisations about it.</summary>
/// <remarks>The first step that fails is the outcome of every question from then on. Zero stands in for it.</remarks>
/// <param name="interval">The interval of y.</param>
/// <param name="y">y and its derivatives. A linear expression is its own linearisation, and needs none.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class Evaluation<T>(Interval<T> interval, Fun<T>[] y, CancellationToken cancellation)
    where T : struct, IFloatingPointIeee754<T>
{
    private const int MostTerms = 1 << 12;

    // A nonlinear term leaves this much room for the sums and integrals that take it.
    private static readonly T Largest = T.ScaleB(Rounding<T>.Overflow, -Rounding<T>.Bits / 2);

    private readonly Dictionary<Expression<T>, Fun<T>> values = [];
    private readonly Dictionary<Expression<T>, Affine> linearisations = [];
    private Exception? failure;

    private Fun<T> Zero => Fun.Number(default, interval);

    /// <summary>The number that a constant function stands for.</summary>
    public static Sample<T> NumberOf(Fun<T> constant) => new(constant.Pieces[0].Series[0], constant.Pieces[0].Error);

    public Outcome<Fun<T>> Value(Expression<T> u) => Finished(Of(u));

    /// <summary>
    /// An expression without y as the number that it is, or as a known function on a part of the interval.
    /// </summary>
    public Expression<T> On(Interval<T> part, Expression<T> u) => u.IsNumber
        ? new Expression<T>.Number(NumberOf(Value(u).OrThrow()))
        : new Expression<T>.Known(Value(u).OrThrow().Restrict(part));

    /// <summary>The values at some points. No function is made of the outermost integrals, which may be dear.</summary>
    public Outcome<Sample<T>[]> At(Expression<T> u, T[] points, ParallelOptions threads)
    {
        Sample<T>[] Values(Expression<T> node) => node switch
        {
            Expression<T>.Sum => node.Operands.Select(Values).Aggregate((a, b) => [.. a.Zip(b, (p, q) => p + q)]),
            Expression<T>.Product => [.. Values(node.Operands[0]).Zip(Values(node.Operands[1]), (p, q) => p * q)],
            Expression<T>.Mapped mapped => Array.ConvertAll(Values(node.Operands[0]), mapped.Function.Value),
            Expression<T>.Applied applied => applied.Factor.At(Of(node.Operands[0]), points, threads),
            _ => Of(node).Estimate(points),
        };
        return Finished(Values(u));
    }

    /// <summary>The linear problem that expression = 0 and each condition = 0 are, or are near this y.</summary>
    public Outcome<LinearProblem<T>> Linearise(Expression<T> expression, Expression<T>[] conditions)
    {
        Fun<T> RightSide(Affine u) => u.Offset is null ? Zero : -u.Offset;
        Affine equation = Linearise(expression);
        return Finished(new LinearProblem<T>(
            interval,
            equation.Terms,
            RightSide(equation),
            [.. conditions.Select(Linearise).Select(u => new LinearCondition<T>(u.Terms, NumberOf(RightSide(u))))]));
    }

    private static T SizeOf(Fun<T> f) => f.IsPolynomial ? f.Row.Max(piece => piece.Series.SumOfSizes(T.One)) : T.Zero;

    private Outcome<TValue> Finished<TValue>(TValue value)
        where TValue : class => failure is null ? value : failure;

    private Fun<T> Taken(Outcome<Fun<T>> step)
    {
        failure ??= step.Failure;
        return step.Value ?? Zero;
    }

    private Fun<T> Of(Expression<T> u)
    {
        if (values.TryGetValue(u, out Fun<T>? known))
            return known;

        cancellation.ThrowIfCancellationRequested();
        Expression<T>[] v = u.Operands;
        Fun<T> value = u switch
        {
            _ when failure is not null => Zero,
            Expression<T>.Unknown => y[u.Order],
            Expression<T>.Number number => Fun.Number(number.Value, interval),
            Expression<T>.Known function => function.Function,
            Expression<T>.Sum => v.Select(Of).Aggregate(Add),
            Expression<T>.Product => v[1].IsNumber ? Times(v[1], Of(v[0])) : Times(v[0], Of(v[1])),
            Expression<T>.Mapped mapped => Map(v[0], mapped.Function.Value),
            Expression<T>.Applied applied => Taken(applied.Factor.Apply(Of(v[0]), interval, cancellation)),
            _ => throw new UnreachableException(),
        };

        // An iterate counts as exact, so a function of it has no lost digits to go back for.
        return values[u] = u.IsLinear ? value
            : SizeOf(value) <= Largest ? value.Plain
            : Taken(Piece<T>.Overflow(interval));
    }

    private Fun<T> Add(Fun<T> f, Fun<T> g) => Taken(Pointwise<T>.Sum(f, g));

    private Fun<T>? AddOffsets(Fun<T>? f, Fun<T>? g) => f is null ? g : g is null ? f : Add(f, g);

    private Fun<T> Multiply(Fun<T> f, Fun<T> g) =>
        Taken(T.IsFinite(SizeOf(f) * SizeOf(g)) ? Pointwise<T>.Product(f, g) : Piece<T>.Overflow(interval));

    private LinearTerm<T> Times(Fun<T> f, bool isNumber, LinearTerm<T> term) => term.Factors switch
    {
        _ when isNumber => term with { Scale = NumberOf(f) * term.Scale },
        [Factor<T>.Multiplication(var g), .. var rest] =>
            term with { Factors = [new Factor<T>.Multiplication(Multiply(f, g)), .. rest] },
        _ => term with { Factors = [new Factor<T>.Multiplication(f), .. term.Factors] },
    };

    // A function that is only scaled keeps its segments as they are.
    private Fun<T> Times(Expression<T> u, Fun<T> f) => u switch
    {
        Expression<T>.Number { Value: var c } when c.Error <= Rounding<T>.Slack(c.Value.Magnitude) =>
            c.Value == -T.One ? -f : f * c.Value,
        _ => Multiply(Of(u), f),
    };

    private Fun<T> Map(Expression<T> u, Func<Sample<T>, Sample<T>> g)
    {
        Fun<T> argument = Of(u);
        if (failure is not null)
            return Zero;
        if (!u.IsNumber)
            return Taken(Composition<T>.Of(g, argument, cancellation));

        Sample<T> number = NumberOf(argument), value = g(number);
        return value.IsUsable
            ? Fun.Number(value, interval)
            : Taken(new NumericalException($"A function in the equation has no finite value at {number.Value}."));
    }

    private Affine Linearise(Expression<T> u)
    {
        if (linearisations.TryGetValue(u, out Affine known))
            return known;

        Expression<T>[] v = u.Operands;
        return linearisations[u] = u switch
        {
            { HasUnknown: false } => new([], Of(u)),
            Expression<T>.Unknown => new([new(T.One, [], u.Order)], null),
            Expression<T>.Sum => v.Select(Linearise).Aggregate(Plus),
            Expression<T>.Product when !v[0].HasUnknown => Times(v[0], Linearise(v[1])),
            Expression<T>.Product when !v[1].HasUnknown => Times(v[1], Linearise(v[0])),

            // Near u₀ and v₀, uv is u₀v + v₀u − u₀v₀.
            Expression<T>.Product =>
                Plus(Plus(Times(v[0], Linearise(v[1])), Times(v[1], Linearise(v[0]))), new([], -Of(u))),
            Expression<T>.Mapped mapped => LineariseMap(mapped),
            Expression<T>.Applied applied => Apply(applied.Factor, Linearise(v[0])),
            _ => throw new UnreachableException(),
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
            Add(Of(mapped), Multiply(slope, AddOffsets(inner.Offset, -Of(u))!.Plain)));
    }

    private Affine Times(Expression<T> u, Affine v) =>
        new([.. v.Terms.Select(term => Times(Of(u), u.IsNumber, term))], v.Offset is null ? null : Times(u, v.Offset));

    private Affine Apply(Factor<T> factor, Affine u) => new(
        [.. u.Terms.Select(term => term with { Factors = [factor, .. term.Factors] })],
        u.Offset is null ? null : Taken(factor.Apply(u.Offset, interval, cancellation)));

    private Affine Plus(Affine u, Affine v) => u.Terms.Length + v.Terms.Length <= MostTerms
        ? new([.. u.Terms, .. v.Terms], AddOffsets(u.Offset, v.Offset))
        : throw new ArgumentException($"The equation has more than {MostTerms} terms in y when it is multiplied out.");

    /// <summary>A sum of terms in y and a known function, which is null for zero.</summary>
    private readonly record struct Affine(LinearTerm<T>[] Terms, Fun<T>? Offset);
}
