using FastFred.Operators.Equations.Algebra;
using FastFred.Operators.Equations.Linear;

namespace FastFred.Operators;

/// <summary>
/// An expression in an unknown function y, such as <c>y.Derivative() + 100 * y - y.Volterra(k)</c>, and so an operator
/// that acts on y. <see cref="Equation.Unknown{T}(Interval{T})"/> gives y itself; numbers and functions convert
/// implicitly. It is immutable, and nothing is computed until it is applied or solved.
/// </summary>
/// <typeparam name="T">The working precision.</typeparam>
public sealed class OperatorExpression<T>
    where T : struct, IFloatingPointIeee754<T>
{
    internal OperatorExpression(Expression<T> tree) => Tree = tree;

    internal Expression<T> Tree { get; }

    /// <summary>A constant.</summary>
    public static implicit operator OperatorExpression<T>(int value) => new Sample<T>(T.CreateChecked(value), T.Zero);

    /// <summary>A constant.</summary>
    public static implicit operator OperatorExpression<T>(T value) => new Sample<T>(value, T.Zero);

    /// <summary>A constant.</summary>
    public static implicit operator OperatorExpression<T>(ComplexNumber<T> value) => new Sample<T>(value, T.Zero);

    /// <summary>A constant with an error, which goes into that of a solution.</summary>
    public static implicit operator OperatorExpression<T>(Sample<T> value) => value.IsUsable && value.Error >= T.Zero
        ? new(new Expression<T>.Number(value))
        : throw new ArgumentException("A constant in the equation is NaN or infinite: give a finite number.");

    /// <summary>A known function, which must cover the interval of y.</summary>
    public static implicit operator OperatorExpression<T>(Fun<T> function) =>
        new(new Expression<T>.Known(function ?? throw new ArgumentNullException(nameof(function))));

    /// <summary>The negation.</summary>
    public static OperatorExpression<T> operator -(OperatorExpression<T> u) => -1 * u;

    /// <summary>The sum.</summary>
    public static OperatorExpression<T> operator +(OperatorExpression<T> u, OperatorExpression<T> v) =>
        new(Expression<T>.Add(TreeOf(u), TreeOf(v)));

    /// <summary>The difference.</summary>
    public static OperatorExpression<T> operator -(OperatorExpression<T> u, OperatorExpression<T> v) => u + -v;

    /// <summary>The product of the values at each x. For the product of two operators, see <see cref="Of"/>.</summary>
    public static OperatorExpression<T> operator *(OperatorExpression<T> u, OperatorExpression<T> v) =>
        new(Expression<T>.Multiply(TreeOf(u), TreeOf(v)));

    /// <summary>The quotient of the values at each x.</summary>
    public static OperatorExpression<T> operator /(OperatorExpression<T> u, OperatorExpression<T> v)
    {
        ArgumentNullException.ThrowIfNull(v);
        ComplexNumber<T> one = T.One;
        return u * v.MapComplex(z => one / z, z => -(one / z) / z);
    }

    /// <summary>A derivative with respect to x.</summary>
    /// <exception cref="ArgumentException">The order is negative or above 32.</exception>
    public OperatorExpression<T> Derivative(int order = 1) => order is >= 0 and <= 32
        ? new(Enumerable.Range(0, order).Aggregate(Tree, (u, _) => new Expression<T>.Derivative(u)))
        : throw new ArgumentException("The order of a derivative must be from 0 to 32.");

    /// <summary>∫ k(x − t) u(t) dt from a to x, where u is this expression and y is on [a, b].</summary>
    /// <param name="kernel">k, which must cover [0, b − a].</param>
    public OperatorExpression<T> Volterra(Fun<T> kernel) =>
        Under(new Factor<T>.Convolution(kernel ?? throw new ArgumentNullException(nameof(kernel)), IsVolterra: true));

    /// <summary>∫ k(x − t) u(t) dt from a to b, where u is this expression and y is on [a, b].</summary>
    /// <param name="kernel">k, which must cover [a − b, b − a].</param>
    public OperatorExpression<T> Fredholm(Fun<T> kernel) =>
        Under(new Factor<T>.Convolution(kernel ?? throw new ArgumentNullException(nameof(kernel)), IsVolterra: false));

    /// <summary>The integral over the interval of y, which is a number.</summary>
    public OperatorExpression<T> Integral() => Under(new Factor<T>.Integral());

    /// <summary>The value at a point, which is a number.</summary>
    public OperatorExpression<T> At(T x) => Under(new Factor<T>.ValueAt(x));

    /// <summary>g(u(x)), for a real function g of this expression, which must be real.</summary>
    /// <param name="function">g. It gives NaN where it is not defined.</param>
    /// <param name="derivative">
    /// g′. Without it Newton's method uses differences, and the result cannot be differentiated.
    /// </param>
    public OperatorExpression<T> Map(Func<T, T> function, Func<T, T>? derivative = null)
    {
        static Func<ComplexNumber<T>, ComplexNumber<T>> Widened(Func<T, T> g) => z => T.IsZero(z.Imaginary)
            ? g(z.Real)
            : throw new ArgumentException("A real function in the equation is given a complex value.");
        ArgumentNullException.ThrowIfNull(function);
        return MapComplex(Widened(function), derivative is null ? null : Widened(derivative));
    }

    /// <summary>g(u(x)), for an analytic function g of this expression.</summary>
    /// <inheritdoc cref="Map" path="/param"/>
    public OperatorExpression<T> MapComplex(
        Func<ComplexNumber<T>, ComplexNumber<T>> function, Func<ComplexNumber<T>, ComplexNumber<T>>? derivative = null)
    {
        ArgumentNullException.ThrowIfNull(function);
        return new(Expression<T>.Map(new(function, derivative), Tree));
    }

    /// <summary>The product of two operators: this expression with another in the place of y.</summary>
    public OperatorExpression<T> Of(OperatorExpression<T> inner)
    {
        Expression<T> replacement = TreeOf(inner);
        _ = Expression<T>.CommonInterval([Tree, replacement]);
        return new(Tree.Rewrite((node, _) => node is Expression<T>.Unknown ? replacement : null));
    }

    /// <summary>The expression's value when y is this function.</summary>
    /// <exception cref="ArgumentException">A function or a kernel does not cover its interval.</exception>
    public Fun<T> Apply(Fun<T> function, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(function);
        var expansion = new Expansion<T>((Tree.Interval ?? function.Domain).RequireBounded());
        Expression<T> tree = expansion.Expand(Tree);
        return new Evaluation<T>(expansion.Interval, expansion.Derivatives(function, tree.Order), cancellationToken)
            .Value(tree).OrThrow();
    }

    /// <summary>The equation, or the condition, that this expression equals another.</summary>
    public Equation<T> EqualTo(OperatorExpression<T> other) => new((this - other).Tree, []);

    private static Expression<T> TreeOf(OperatorExpression<T> u) =>
        u?.Tree ?? throw new ArgumentNullException(nameof(u));

    private OperatorExpression<T> Under(Factor<T> factor) => new(Expression<T>.Apply(factor, Tree));
}
