using FastFred.Operators;
using FastFred.Precision;
using static System.FormattableString;

namespace FastFred.Tests;

/// <summary>
/// y⁽ᵐ⁾ = f + λ ∫ k(x − t) c(t) g(y(t)) dt, or an equation of the first kind, with random features in every part.
/// </summary>
internal sealed class RandomEquation
{
    private readonly int order;
    private readonly double length;
    private readonly bool isCausal, isFirstKind;
    private readonly ComplexNumber<double> lambda;
    private readonly RandomFunction f, kernel, coefficient;
    private readonly string nonlinearity;
    private readonly CancellationToken cancellation = Manufactured.Token;

    private RandomEquation(Trial trial)
    {
        (order, length, isCausal) = (trial.Pick(0, 0, 1, 2), trial.Pick(1, 2, 4), trial.Chance(0.65));
        (double a, double power) = (trial.Between(0.5, 3), trial.Between(-0.75, -0.2));
        string singular = Invariant($"abs(X)^({power})");
        kernel = new(
            trial.Pick(
                Invariant($"exp(-{a}*abs(X))"),
                Invariant($"cos({a}*X)"),
                Invariant($"1/(1+{a}*X^2)"),
                Invariant($"{40 * a}*exp(-{100 * a}*abs(X))"),
                Invariant($"max(0,{length / 2}-abs(X))"),
                singular),
            isCausal ? 0 : -length,
            length);
        isFirstKind = isCausal && order == 0 && kernel.Shape == singular && trial.Chance(0.6);
        bool isLinear = isFirstKind || trial.Chance(0.75);
        f = RandomFunction.Bounded(trial, 0, length, maySample: isCausal && isLinear);
        coefficient = f.Grid is null && trial.Chance(0.25) ? RandomFunction.Bounded(trial, 0, length, false) : null;
        coefficient = isFirstKind && coefficient is not null ? new("1+X", 0, length) : coefficient;
        nonlinearity = isLinear ? "" : trial.Pick("sin", "tanh", "abs");
        lambda = new(trial.Pick(-0.5, 0.25, 0.125) / length, isLinear && trial.Chance(0.2) ? 0.25 : 0);
    }

    public static void Run(Trial trial)
    {
        var equation = new RandomEquation(trial);
        int scale = trial.Pick(0, -40, 60, 7);
        double shift = trial.Pick(0, -0.75, 5);
        trial.Note($"{equation}, scale 2^{scale}, shift {shift}");

        double[] points =
            [.. Enumerable.Range(0, 5).Select(_ => equation.length * (trial.Between(0, 0.95) + 1.0 / 512))];
        Fun<double> y = equation.Solve<double>(0, 0);
        Sample<double>[] values = y.Estimate(points);
        trial.Agree(
            "units", values,
            equation.Solve<double>(scale, shift).Estimate([.. points.Select(x => Math.ScaleB(x + shift, scale))]));
        if (equation.order == 0 && equation.f.Grid is null)
            equation.CheckResidual(trial, y, points[0]);

        // In double-double, a dense system of a high degree or on a graded mesh takes minutes.
        bool isMarched = equation.isCausal && equation.nonlinearity == "";
        int unknowns = y.Segments.Sum(segment => segment.Series.Length);
        if (y.IsPolynomial ? unknowns <= (isMarched ? 2000 : 200) : isMarched && unknowns <= 400 && trial.Chance(0.3))
            trial.Judge(values, equation.Solve<DoubleDouble>(0, 0).Estimate([.. points.Select(x => (DoubleDouble)x)]));
    }

    public override string ToString() =>
        $"{(isFirstKind ? "0" : $"y({order})")} = {f} + {lambda} {(isCausal ? "volt" : "fred")}({kernel}, "
        + $"{coefficient?.Formula() ?? "1"} {nonlinearity}(y))";

    // Takahasi and Mori's rule, which gives the integrand its distances from both ends.
    private static ComplexNumber<double> TanhSinh(
        Func<double, double, ComplexNumber<double>> integrand, double width) =>
        Enumerable.Range(-288, 577).Select(j => j / 64.0).Aggregate(default(ComplexNumber<double>), (sum, s) =>
        {
            double rise = Math.Exp(Math.PI * Math.Sinh(s)), before = 1 / (1 + 1 / rise), after = 1 / (1 + rise);
            double weight = width * before * after * Math.PI * Math.Cosh(s) / 64;
            return sum + integrand(width * before, width * after) * weight;
        });

    private TValue Apply<TValue>(TValue u, Func<Func<double, double>, TValue> map) => nonlinearity switch
    {
        "sin" => map(Math.Sin),
        "tanh" => map(Math.Tanh),
        "abs" => map(Math.Abs),
        _ => u,
    };

    private Fun<T> Solve<T>(int scale, double shift)
        where T : struct, IFloatingPointIeee754<T>
    {
        T At(double x) => T.CreateChecked(Math.ScaleB(x + shift, scale));
        T unit = T.ScaleB(T.One, scale);
        OperatorExpression<T> y = Equation.Unknown(At(0), At(length));
        OperatorExpression<T> u = nonlinearity switch
        {
            "sin" => y.Map(T.Sin, T.Cos),
            "tanh" => y.Map(T.Tanh, z => T.One - T.Tanh(z) * T.Tanh(z)),
            "abs" => y.Map(T.Abs, z => T.CopySign(T.One, z)),
            _ => y,
        };
        u = coefficient is null ? u : coefficient.ToFun<T>(scale, shift) * u;
        u = isCausal ? u.Volterra(kernel.ToFun<T>(scale)) : u.Fredholm(kernel.ToFun<T>(scale));
        OperatorExpression<T> right = f.ToFun<T>(scale, shift)
            + new ComplexNumber<T>(T.CreateChecked(lambda.Real), T.CreateChecked(lambda.Imaginary)) / unit * u;
        Equation<T> equation = right.EqualTo(isFirstKind ? 0 : T.ScaleB(T.One, order * scale) * y.Derivative(order));
        if (order > 0)
            equation = equation.Given(y.At(At(0)).EqualTo(1));
        if (order > 1)
            equation = equation.Given((isCausal ? y.Derivative().At(At(0)) : y.At(At(length))).EqualTo(0));
        return equation.Solve(new() { CancellationToken = cancellation }).Function;
    }

    private void CheckResidual(Trial trial, Fun<double> y, double x)
    {
        (Fun<double> k, Fun<double> c) = (kernel.ToFun<double>(), coefficient?.ToFun<double>());
        ComplexNumber<double> Integrand(double t, double lag) => y.Evaluate(t) is { IsFinite: true } value
            ? k.Evaluate(lag) * (c?.Evaluate(t) ?? 1) * Apply(value, g => g(value.Real))
            : 0;
        double[] cuts = [.. y.Pieces.Concat(c?.Pieces ?? []).Select(piece => piece.Interval.End)
            .Concat(k.Sharpen().Pieces.Select(piece => x - piece.Interval.End)).Append(0).Append(x)
            .Where(t => t >= 0 && t <= (isCausal ? x : length)).Distinct().Order()];
        ComplexNumber<double> integral = cuts.Zip(cuts[1..], (from, to) => TanhSinh(
            (before, after) =>
                Integrand(Math.Min(from + before, to), to <= x ? x - to + after : x - from - before), to - from))
            .Aggregate((a, b) => a + b);
        ComplexNumber<double> given = f.ToFun<double>().Evaluate(x), left = isFirstKind ? 0 : y.Evaluate(x);

        // The rule is good to some digits only where y has a peak, a pole away from 0, or a zero under abs.
        double residual = (given + lambda * integral - left).Magnitude / (1 + given.Magnitude + left.Magnitude);

        // Where the solution has kinks that the quadrature does not know of, it gets only a few digits.
        bool isRough = isFirstKind || nonlinearity == "abs" || !f.Shape.Contains("cos") || c is not null;
        if (!(residual <= (isRough ? 1e-3 : 1e-10)))
            trial.Fail(Verdict.EstimateTooSmall, $"the residual at {x} is {residual:E1}");
    }
}
