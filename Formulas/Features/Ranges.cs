using FastFred.Formulas.Evaluation;
using FastFred.Formulas.Syntax;
using FastFred.Operators;
using FastFred.Operators.Numbers;

namespace FastFred.Formulas.Features;

/// <summary>
/// Crude bounds on the real steps of a formula over an interval, by interval arithmetic. They show at once that a
/// divisor such as 1 + x² or 2 + cos x never vanishes, which spares most formulas any search for singular points.
/// </summary>
internal sealed class Ranges<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private static readonly Range All = new(T.NegativeInfinity, T.PositiveInfinity);

    private readonly Range[] ranges;

    public Ranges(Evaluator<T> formula, Interval<T> interval)
    {
        ranges = new Range[formula.Length];
        for (int step = 0; step < formula.Length; step++)
        {
            Node node = formula.NodeAt(step);
            (ComplexNumber<T> constant, T error) = formula.ConstantAt(step);
            ranges[step] = node.IsComplex ? All
                : node.Variable is null ? new(constant.Real - error, constant.Real + error)
                : node.Operation == Operation.X ? new(interval.Start, interval.End)
                : WithUnderflow(Of(formula, step));
        }
    }

    public bool MayReach(int step, T level) => ranges[step].Least <= level && level <= ranges[step].Most;

    public T Width(int step) => ranges[step].Most - ranges[step].Least;

    public T Largest(int step) => Size(ranges[step]).Most;

    /// <summary>The least modulus that the step can have.</summary>
    public T Clearance(int step) => Size(ranges[step]).Least;

    private static Range Hull(T a, T b) => T.IsNaN(a) || T.IsNaN(b)
        ? All
        : new(T.Min(a, b) - Rounding<T>.Slack(T.Min(a, b)), T.Max(a, b) + Rounding<T>.Slack(T.Max(a, b)));

    // What has rounded to 0 may yet be lifted by a large factor.
    private static Range WithUnderflow(Range a) =>
        Size(a).Most < Rounding<T>.Underflow ? new(a.Least, a.Most + T.Epsilon + T.Epsilon) : a;

    // Zero times an unbounded factor is zero.
    private static T Times(T a, T b) => T.IsZero(a) || T.IsZero(b) ? T.Zero : a * b;

    private static Range Product(Range a, Range b)
    {
        (T p, T q) = (Times(a.Least, b.Least), Times(a.Least, b.Most));
        (T r, T s) = (Times(a.Most, b.Least), Times(a.Most, b.Most));
        return Hull(T.Min(T.Min(p, q), T.Min(r, s)), T.Max(T.Max(p, q), T.Max(r, s)));
    }

    private static Range Size(Range a) => new(T.Max(T.Zero, T.Max(a.Least, -a.Most)), T.Max(-a.Least, a.Most));

    private static Range Monotone(Func<T, T> function, Range a) => Hull(function(a.Least), function(a.Most));

    private Range Of(Evaluator<T> formula, int step)
    {
        Node node = formula.NodeAt(step);
        (int first, int last) = formula.OperandsOf(step);
        (Range a, Range b) = (ranges[first], ranges[last]);
        T exponent = formula.ConstantAt(last).Value.Real;
        bool isEvenOrPositive = a.Least >= T.Zero || T.IsEvenInteger(exponent);
        return (node.Operation, node.Function) switch
        {
            (Operation.Negate, _) => new(-a.Most, -a.Least),
            (Operation.Add, _) => Hull(a.Least + b.Least, a.Most + b.Most),
            (Operation.Subtract, _) => Hull(a.Least - b.Most, a.Most - b.Least),
            (Operation.Multiply, _) => Product(a, b),
            (Operation.Divide, _) when !MayReach(last, T.Zero) => Product(a, Hull(T.One / b.Least, T.One / b.Most)),
            (Operation.Power, _) when node.Second!.Variable is null && isEvenOrPositive =>
                Monotone(x => T.Pow(x, exponent), Size(a)),
            (Operation.Abs, _) => Size(a),
            (_, Function.Sin or Function.Cos or Function.Sinc or Function.Tanh or Function.Erf) => new(-T.One, T.One),
            (_, Function.Cosh or Function.Sech) => Monotone(formula.RuleAt(step)!.Real, Size(a)),
            (_, Function.Exp or Function.Log or Function.Sqrt) => Monotone(formula.RuleAt(step)!.Real, a),
            _ => All,
        };
    }

    // An end that overflowed, such as ∞ − ∞, bounds nothing.
    private readonly struct Range(T least, T most)
    {
        public T Least { get; } = T.IsNaN(least) ? T.NegativeInfinity : least;

        public T Most { get; } = T.IsNaN(most) ? T.PositiveInfinity : most;
    }
}
