using FastFred.Operators;
using static FastFred.Tests.Manufactured;

namespace FastFred.Tests;

/// <summary>Equations written in the algebra of operators, against closed forms.</summary>
public sealed class EquationTests
{
    private static readonly OperatorExpression<double> Y = Equation.Unknown(0.0, 1.0);

    private static Fun<double> Decay => Fun.Approximate(x => Math.Exp(-x), 0.0, 1.0);

    private static Fun<double> X => Fun.FromLegendre([0.5, 0.5], 0.0, 1.0);

    [Fact]
    public void FastOscillationTakesOneLongSeries()
    {
        // y = sin wx, and its convolution with e⁻ˣ is (sin wx − w cos wx + w e⁻ˣ)/(1 + w²).
        const double w = 4096;
        Fun<double> f = Fun.Approximate(
            x => (Math.Sin(w * x) - w * Math.Cos(w * x) + w * Math.Exp(-x)) / (1 + w * w), 0.0, 1.0);

        Fun<double> y = Solve((Y.Derivative(2) + w * w * Y + Y.Volterra(Decay)).EqualTo(f)
            .Given(Y.At(0).EqualTo(0), Y.At(1).EqualTo(Math.Sin(w))));

        Assert.InRange(Assert.Single(y.Pieces).Degree, w / 2, w / 2 + 200);
        AssertWithinEstimate(y, x => Math.Sin(w * x), 1e-10);
    }

    [Fact]
    public void BoundaryLayersAreFoundWithoutShooting() => AssertWithinEstimate(
        Solve(Y.Derivative(2).EqualTo(1e6 * Y).Given(Y.At(0).EqualTo(1), Y.At(1).EqualTo(2))),
        x => Math.Exp(-1000 * x) + 2 * Math.Exp(1000 * (x - 1)),
        1e-10);

    [Fact]
    public void PeriodicConditionsAndAJumpInTheRightSide()
    {
        Fun<double> square = Fun.FromPieces<double>([new(new(0, 0.5), [1]), new(new(0.5, 1), [-1])]);
        static double Half(double x) => 1 - 2 * Math.Exp(-x) / (1 + Math.Exp(-0.5));

        AssertWithinEstimate(
            Solve((Y.Derivative() + Y).EqualTo(square).Given(Y.At(0).EqualTo(Y.At(1)))),
            x => x < 0.5 ? Half(x) : -Half(x - 0.5),
            1e-13);
    }

    [Fact]
    public void OperatorsCompose()
    {
        // The commutator of d/dx and x is the identity, and d/dx undoes the integral from 0.
        OperatorExpression<double> d = Y.Derivative(), integral = Y.Volterra(Constant(1, 0, 1));
        OperatorExpression<double> identity = (d.Of(X * Y) - (X * Y).Of(d)).Of(d.Of(integral));

        AssertWithinEstimate(identity.Apply(Decay, Token), x => Math.Exp(-x), 1e-11);
        AssertWithinEstimate(Solve(d.Of((X + 1.0) * Y).EqualTo(0).Given(Y.At(0).EqualTo(1))), x => 1 / (1 + x), 1e-13);
    }

    [Fact]
    public void DerivativeOfAKinkedConvolutionHasALocalTerm()
    {
        // (1 − d²/dx²) of exp(−|x|) is 2δ.
        OperatorExpression<double> smoothed = Y.Fredholm(Kink(1.0));

        AssertWithinEstimate((smoothed - smoothed.Derivative(2)).Apply(X, Token), x => 2 * x, 1e-9);
    }

    [Fact]
    public void ScaleOfTheIntervalDoesNotMatter()
    {
        OperatorExpression<double> y = Equation.Unknown(0.0, 1e-40);

        AssertWithinEstimate(
            Solve((1e-80 * y.Derivative(2) + y).EqualTo(0).Given(y.At(0).EqualTo(0), y.At(1e-40).EqualTo(Math.Sin(1)))),
            x => Math.Sin(1e40 * x),
            1e-13);
    }

    [Theory]
    [InlineData("kernel")]
    [InlineData("coefficient")]
    [InlineData("right side")]
    [InlineData("condition")]
    [InlineData("constant")]
    public void AnErrorInAnyInputReachesTheEstimate(string rough)
    {
        Fun<double> Input(string name, Func<double, double> f) =>
            name == rough ? Fun.Interpolate(f, 0.0, 1.0, 5) : Fun.Approximate(f, 0.0, 1.0);
        Sample<double> One(string name) => name == rough ? new Sample<double>(1 + 1e-7, 1e-7) : 1.0;

        // y = eˣ, whose convolution with e⁻ˣ is sinh x.
        Fun<double> y = Solve(
            (One("constant") * Y.Derivative() + Input("coefficient", Math.Cos) * Y
                + Y.Volterra(Input("kernel", x => Math.Exp(-x))))
            .EqualTo(Input("right side", x => Math.Exp(x) * (1 + Math.Cos(x)) + Math.Sinh(x)))
            .Given(Y.At(0).EqualTo(One("condition"))));

        Assert.InRange(Error(y, x => Math.Exp(x)), 1e-10, 1e-4);
        AssertWithinEstimate(y, Math.Exp, 1e-3);
    }

    [Fact]
    public void GuessChoosesAmongSolutions()
    {
        // Bratu's problem has y(½) = 2 ln cosh(θ/4) for both roots of θ = √2 cosh(θ/4).
        Equation<double> bratu =
            (Y.Derivative(2) + Y.Map(Math.Exp)).EqualTo(0).Given(Y.At(0).EqualTo(0), Y.At(1).EqualTo(0));
        (double low, double high) = (1, 10);
        for (int step = 0; step < 200; step++)
            (low, high) = (Math.Sqrt(2) * Math.Cosh(low / 4), 4 * Math.Acosh(high / Math.Sqrt(2)));

        Assert.Equal(2 * Math.Log(Math.Cosh(low / 4)), Solve(bratu)[0.5], 1e-15);
        Assert.Equal(
            2 * Math.Log(Math.Cosh(high / 4)),
            bratu.Solve(new() { Guess = 16.0 * X * (1.0 - X), CancellationToken = Token }).Function[0.5],
            1e-14);
    }

    [Fact]
    public void DampingTamesAStepThatOvershoots()
    {
        // Undamped, Newton's method for the arctangent diverges from beyond 1.4.
        Equation<double> equation = Y.Map(Math.Atan, y => 1 / (1 + y * y))
            .EqualTo(X + Y.Integral() / 1024 - Math.Log(1 / Math.Cos(1)) / 1024);

        AssertWithinEstimate(
            equation.Solve(new() { Guess = Constant(9, 0, 1), CancellationToken = Token }).Function, Math.Tan, 1e-12);
    }

    [Fact]
    public void LongInitialValueProblemNeedsNoGuessAndReportsProgress()
    {
        OperatorExpression<double> y = Equation.Unknown(0.0, 60.0);
        var progress = new Reports();

        Fun<double> logistic = y.Derivative().EqualTo(y * (1 - y)).Given(y.At(0).EqualTo(1 / (1 + Math.Exp(20))))
            .Solve(new() { Progress = progress, CancellationToken = Token }).Function;

        AssertWithinEstimate(logistic, x => 1 / (1 + Math.Exp(20 - x)), 1e-11);
        Assert.Equal(1, logistic[1] * (1 + Math.Exp(19)), 1e-13);
        Assert.Equal(progress.Order(), progress);
        Assert.True(progress is [< 0.5, .., 1]);
    }

    [Fact]
    public void MisuseIsRefused()
    {
        static string Refusal(Func<object> work) => Assert.ThrowsAny<ArgumentException>(work).Message;

        Assert.Contains("one unknown", Refusal(() => Y + Equation.Unknown(0.0, 2.0)));
        Assert.Contains("finite", Refusal(() => double.NaN * Y));
        Assert.Contains("division by 0", Refusal(() => Y / 0));
        Assert.Contains("given on [0, 0.5]", Refusal(() => Solve(Y.EqualTo(Constant(1, 0, 0.5)))));
        Assert.Contains("ranges over [-1, 1]", Refusal(() => Solve(Y.EqualTo(Y.Fredholm(Decay)))));
        Assert.Contains("nested", Refusal(() => Enumerable.Range(0, 1000).Aggregate(Y, (u, _) => u.Map(Math.Sin))));
        Assert.Contains("threads", Refusal(() => Y.EqualTo(1).Solve(new() { MaxThreads = 0 })));
        Assert.Contains("chain rule", Refusal(() => Y.Map(Math.Sin).Derivative().Apply(X)));
        Assert.ThrowsAny<OperationCanceledException>(
            () => (Y * Y).EqualTo(2).Solve(new() { CancellationToken = new(canceled: true) }));
    }

    private static Fun<double> Solve(Equation<double> equation) =>
        equation.Solve(new() { CancellationToken = Token }).Function;

    private static void AssertWithinEstimate(Fun<double> y, Func<double, double> exact, double most) => Assert.All(
        Enumerable.Range(0, 65).Select(j => y.Domain.Start + y.Domain.Length * j / 64),
        x => Assert.InRange(y.ErrorAt(x), Math.Abs(y[x] - exact(x)), most));
}
