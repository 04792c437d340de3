using FastFred.Formulas.Syntax;
using FastFred.Operators;
using FastFred.Operators.Numbers;

namespace FastFred.Formulas.Evaluation;

/// <summary>
/// Evaluates a real formula with each value held as m·eˢ, so that factors may overflow apart, as those of exp(x) e1(x)
/// do, without limit. The exponents are added before any exponential is taken.
/// </summary>
internal static class ScaledEvaluator<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private static readonly Sample<T> One = T.One, Half = Rounding<T>.Half, Pi = Sample<T>.Rounded(T.Pi, T.Zero);

    /// <summary>Whether a formula has a function that grows or decays exponentially.</summary>
    public static bool Suits(Evaluator<T> formula) => !formula.Root.IsComplex && Enumerable.Range(0, formula.Length)
        .Any(step => formula.NodeAt(step).Function is Function.Exp or Function.Sinh or Function.Cosh or Function.Sech
            or Function.Erfc or Function.E1 or Function.BesselI or Function.BesselK or Function.Gamma);

    public static Sample<T> Evaluate(Evaluator<T> formula, Sample<T> x, T?[]? branches)
    {
        var values = new Scaled[formula.Length];
        for (int step = 0; step < formula.Length; step++)
        {
            Node node = formula.NodeAt(step);
            if (node.Variable is null || node.Operation == Operation.X)
            {
                values[step] = new(node.Variable is null ? formula.ConstantAt(step) : x, default);
                continue;
            }

            (int first, int last) = formula.OperandsOf(step);
            (Scaled a, Scaled b) = (values[first], values[last]);
            values[step] = (node.HasComplexOperand ? null : Apply(node, a, b))
                ?? new(formula.Apply(step, a.Plain, b.Plain, x.Value.Real, branches?[step]), default);
        }

        return values[^1].Plain;
    }

    private static Scaled? Apply(Node node, Scaled a, Scaled b) => node.Operation switch
    {
        Operation.Negate => a with { Factor = -a.Factor },
        Operation.Add => Sum(a, b),
        Operation.Subtract => Sum(a, b with { Factor = -b.Factor }),
        Operation.Multiply => new(a.Factor * b.Factor, Exactly(a.Exponent, b.Exponent)),
        Operation.Divide => new(a.Factor / b.Factor, Exactly(a.Exponent, -b.Exponent)),
        Operation.Power when a.Factor.Value.Real > T.Zero
            && (a.Exponent != default || node.Second!.Variable is not null) =>
            new(One, b.Plain * Exactly(a.Exponent, Call(Function.Log, a.Factor))),
        Operation.Call when node.Function == Function.Log && b.Factor.Value.Real > T.Zero =>
            new(Exactly(Call(Function.Log, b.Factor), b.Exponent), default),
        Operation.Call when node.Function == Function.Sqrt && b.Factor.Value.Real > T.Zero =>
            new(Call(Function.Sqrt, b.Factor), b.Exponent * Half),
        Operation.Call => Large(node.Function!.Value, a.Plain, b.Plain),
        _ => null,
    };

    private static Sample<T> Call(Function function, Sample<T> z) => FunctionRules<T>.Of(function).Apply(z);

    // x − x has no error at all, however large x is.
    private static Sample<T> Exactly(Sample<T> a, Sample<T> b)
    {
        Sample<T> sum = Sample<T>.Sum(a.Value.Real, b.Value.Real);
        return sum with { Error = sum.Error + a.Error + b.Error };
    }

    private static Scaled Sum(Scaled a, Scaled b)
    {
        bool isFirst = b.Factor == default || (a.Factor != default && a.Exponent.Value.Real >= b.Exponent.Value.Real);
        (Scaled larger, Scaled smaller) = isFirst ? (a, b) : (b, a);
        return larger with
        {
            Factor = larger.Factor + (smaller with { Exponent = Exactly(smaller.Exponent, -larger.Exponent) }).Plain,
        };
    }

    /// <summary>
    /// A function of a large argument, or null if it is not large. The series are in DLMF 6.12 and 10.40.
    /// </summary>
    private static Scaled? Large(Function function, Sample<T> order, Sample<T> z)
    {
        (T x, T nu) = (z.Value.Real, order.Value.Real);
        if (function == Function.Exp)
            return new(One, z);
        if (!(T.Abs(x) > T.CreateChecked(Rounding<T>.Bits)) || !z.IsUsable)
            return null;

        Sample<T> size = x > T.Zero ? z : -z, sign = T.CopySign(T.One, x);
        Sample<T> Hankel(T direction) =>
            Series(k =>
                direction * (T.ScaleB(nu * nu, 2) - (k + k - T.One) * (k + k - T.One)) / (T.ScaleB(k, 3) * T.Abs(x)));
        return function switch
        {
            Function.Sinh => new(sign * Half, size),
            Function.Cosh => new(Half, size),
            Function.Sech => new(One / Half, -size),
            Function.Erfc when x > T.Zero => new(Call(Function.Erfcx, z), -(z * z)),
            Function.Gamma when x > T.Zero => new(One, Call(Function.LogGamma, z)),
            Function.E1 when x > T.Zero => new(Series(k => -k / x) / z, -z),
            Function.BesselK when x > nu * nu => new(Hankel(T.One) * Call(Function.Sqrt, Pi * Half / z), -z),
            Function.BesselI when T.Abs(x) > nu * nu && (x > T.Zero || T.IsInteger(nu)) => new(
                (T.IsOddInteger(nu) ? sign : One) * Hankel(-T.One) / Call(Function.Sqrt, Pi * size / Half), size),
            _ => null,
        };
    }

    /// <summary>
    /// The sum from 1 of terms with these ratios. Past the precision's bits they fall below rounding.
    /// </summary>
    private static Sample<T> Series(Func<T, T> ratio)
    {
        (T term, T rest) = (T.One, T.Zero);
        for (int k = 1; k < Rounding<T>.Bits && T.Abs(term) > Rounding<T>.Unit; k++)
            rest += term *= ratio(T.CreateChecked(k));
        return Sample<T>.Rounded(T.One + rest, Rounding<T>.Slack(rest) + T.Abs(term));
    }

    /// <summary>Factor times the exponential of Exponent.</summary>
    private readonly record struct Scaled(Sample<T> Factor, Sample<T> Exponent)
    {
        public Sample<T> Plain
        {
            get
            {
                if (Exponent == default || Factor == default)
                    return Factor;

                // In halves, since the factor may bring an exponential that is out of range back into it.
                Sample<T> half =
                    Call(Function.Exp, new(T.ScaleB(Exponent.Value.Real, -1), T.ScaleB(Exponent.Error, -1)));
                return Factor * half * half;
            }
        }
    }
}
