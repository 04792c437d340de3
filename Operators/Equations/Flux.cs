using FastFred.Operators.Approximation;
using FastFred.Operators.Equations.Algebra;
using FastFred.Operators.Equations.Linear;
using FastFred.Operators.Functions;
using FastFred.Operators.Numbers;

namespace FastFred.Operators.Equations;

/// <summary>
/// A change of unknown for an equation that differentiates a y⁽ᵏ⁾ where the coefficient a jumps, as between two layers.
/// Only that flux is continuous, so the new unknown w has w⁽ᵏ⁾ = a y⁽ᵏ⁾, and starts with the lower derivatives of y.
/// </summary>
internal sealed class Flux<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Fun<T> coefficient, reciprocal;
    private readonly Interval<T> interval;
    private readonly int order;
    private readonly Expression<T> y;

    private Flux(Expression<T> product, Fun<T> a, int order, Expression<T> expression, Expression<T>[] conditions)
    {
        // Divided by its least size, a leaves w as large as y.
        (this.order, interval) = (order, product.Interval!.Value);
        T least = a.Plain.Evaluate([.. a.Row.Select(piece => piece.Interval.Midpoint)]).Min(value => value.Magnitude);
        coefficient = a / least;
        Outcome<Fun<T>> inverse = Composition<T>.Of(value => T.One / value, coefficient, CancellationToken.None);
        reciprocal = inverse.Value ?? throw new NumericalException(
            "The coefficient of a flux vanishes, so the equation is singular. Use an interval on which it does not.",
            inverse.Failure!);

        Expression<T> W(int k) => new Expression<T>.Unknown(interval, k);
        var integral = new Factor<T>.Convolution(Fun.Number<T>(T.One, new(T.Zero, interval.Length)), IsVolterra: true);
        Expression<T> Y(int k) =>
            k > order ? new Expression<T>.Derivative(Y(k - 1))
            : k == order ? Expression<T>.Multiply(new Expression<T>.Known(reciprocal), W(k))
            : Expression<T>.Add(
                Expression<T>.Apply(new Factor<T>.ValueAt(interval.Start), W(k)),
                Expression<T>.Apply(integral, Y(k + 1)));
        Expression<T> Replaced(Expression<T> u) =>
            u == product
                ? Expression<T>.Multiply(new Expression<T>.Number(least), Expression<T>.Multiply(ScaleOf(u), W(order)))
            : OrderOf(u) is { } k ? Y(k)
            : u.With(Array.ConvertAll(u.Operands, Replaced));
        (Expression, Conditions, y) = (Replaced(expression), Array.ConvertAll(conditions, Replaced), Y(0));
    }

    /// <summary>The equation for w.</summary>
    public Expression<T> Expression { get; }

    public Expression<T>[] Conditions { get; }

    /// <summary>Null unless the equation differentiates such a product.</summary>
    public static Flux<T>? Of(Expression<T> expression, Expression<T>[] conditions)
    {
        foreach (Expression<T> node in expression.Nodes().OfType<Expression<T>.Derivative>()
            .SelectMany(derivative => derivative.Nodes()).OfType<Expression<T>.Product>())
        {
            if (node.Operands.OfType<Expression<T>.Known>().ToArray() is [{ Function: var given }]
                && node.Operands.Select(u => OrderOf(Unscaled(u))).Max() is { } order
                && new Expansion<T>(node.Interval!.Value).Derivatives(given, 0)[0] is var a
                && OneSidedLimit<T>.FirstJump(a) is not null)
            {
                return new(node, a, order, expression, conditions);
            }
        }

        return null;
    }

    /// <summary>The options with their guess at y turned into one at w.</summary>
    public EquationOptions<T> Adapt(EquationOptions<T> options)
    {
        if (options.Guess is null)
            return options;

        Fun<T>[] guess = new Expansion<T>(interval).Derivatives(options.Guess, order);
        return options with
        {
            Guess = guess[..order].Reverse()
                .Aggregate(
                    coefficient * guess[order], (w, lower) => w.Antiderivative() + lower.Evaluate(interval.Start)),
        };
    }

    /// <summary>y, from the solution for w.</summary>
    public LinearSolution<T> Restore(LinearSolution<T> solution)
    {
        Fun<T>[] w = [.. solution.Derivatives.Select(f => f.Plain)];
        Fun<T> found = new Evaluation<T>(interval, w, CancellationToken.None).Value(y).OrThrow().Plain;
        if (order == 0)
            return solution with { Derivatives = [found] };

        // By parts, an error of w comes back at most times the size and the variation of 1/a.
        T[] points =
            [.. Scatter<T>.Over(interval, 256).Concat(reciprocal.Row.Select(piece => piece.Interval.Midpoint)).Order()];
        ComplexNumber<T>[] values = reciprocal.Plain.Evaluate(points);
        T gain = values.Zip(values[1..], (left, right) => (right - left).Magnitude)
            .Aggregate(T.One + values.Max(value => value.Magnitude), (sum, rise) => sum + rise);
        T error = gain * w[0].Estimate(points).Max(sample => sample.Error);
        return solution with
        {
            Derivatives = [found.WithErrors(own => own + error)],
            RelativeError = gain * solution.RelativeError,
        };
    }

    /// <summary>The order of a derivative of y, or null for any other expression.</summary>
    private static int? OrderOf(Expression<T> u) => u switch
    {
        Expression<T>.Unknown => u.Order,
        Expression<T>.Derivative => 1 + OrderOf(u.Operands[0]),
        _ => null,
    };

    private static Expression<T> Unscaled(Expression<T> u) =>
        u is Expression<T>.Product { Operands: [Expression<T>.Number, var rest] } ? rest : u;

    private static Expression<T> ScaleOf(Expression<T> product) =>
        product.Operands.FirstOrDefault(u => Unscaled(u) != u)?.Operands[0] ?? new Expression<T>.Number(T.One);
}
