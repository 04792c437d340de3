using FastFred.Formulas;
using FastFred.Operators;
using FastFred.Operators.Convolution;
using FastFred.Operators.Equations.Solving;
using FastFred.Precision;
using static FastFred.Tests.Truth;

namespace FastFred.Tests;

/// <summary>Equations in which features meet, against closed forms.</summary>
public sealed class MeetingFeatureTests
{
    private static readonly double[] Points = [0.25, 0.51, 1];

    [Fact]
    public void FirstKindWithAKinkAndACoefficient() => AssertRight(
        x => AbelOfRamp(x) / (1 + x), Solve("volt(1/sqrt(x), (1+x)*y) = min(x,1/2)", "", 1), Points, 1e-9);

    [Fact]
    public void ResponseToAKinkHasPiecesLikeAnyFunction()
    {
        Fun<double> y = Solve("volt(1/sqrt(x), y) = min(x,1/2)", "", 1);

        AssertRight(AbelOfRamp, Fun.FromPieces(y.Pieces), Points);
        AssertRight(4 * (1 - Octuple.Pow(0.5, 1.5)) / (3 * Octuple.Pi), y.EstimateIntegral());
    }

    [Fact]
    public void AbelInversionOfSteps() => AssertRight(
        x => Enumerable.Range(1, (int)Math.Ceiling((double)x * 8) - 1)
            .Aggregate(Octuple.Zero, (sum, k) => sum + 1 / (Octuple.Pi * Octuple.Sqrt(x - k / 8.0))),
        Solve("volt(1/sqrt(x), y) = floor(8*x)", "", 1),
        [0.3, 0.51, 0.99]);

    [Fact]
    public void ManyKinksWithAnInitialValue()
    {
        const string text = "y' + volt(1/sqrt(x), y) = abs(sin(20*x))";
        Fun<double> mesh = EquationFormula.Parse(text).Given("y(0) = 1").ToEquation(new Interval<double>(0, 1))
            .Solve(new() { Only = Discretisation.Mesh, CancellationToken = Manufactured.Token }).Function;

        Fun<double> y = Solve(text, "y(0) = 1", 1);

        Assert.IsType<StepSum<double>>(y.Representation);
        Assert.All(Points, x => Assert.Equal(mesh[x], y[x], 1e-13));
    }

    [Fact]
    public void EarlyValuesDoNotDependOnTheEnd()
    {
        AssertRight(x => 1 + x * x * x, Solve("y' = 3*x^2", "y(0) = 1", 1e5), [0.5, 20], 1e-11);
        AssertRight(x => 1 / (1 + x), Solve("y' = -y^2", "y(0) = 1", 1e3), [0.5, 20], 1e-11);
    }

    [Fact]
    public void ShortPanelKeepsTheDerivative() => AssertRight(
        x => 1000 + x * x / 2,
        Solve("y'' = 1 + 0*y + 1e-30*heaviside(x-1)*heaviside(1+1e-9-x)", "y(0) = 1000; y'(0) = 0", 99), [99], 1e-12);

    [Fact]
    public void JumpingCoefficientOfAValueOrOfASecondDerivative()
    {
        AssertRight(
            x => (1 + x) / (x < 0.5 ? 1 : 4), Solve("diff((1+3*heaviside(x-1/2))*y) = 1", "y(0) = 1", 1), Points);
        AssertRight(
            x => x < 0.5 ? x * x : 0.25 + (x - 0.5) + (x - 0.5) * (x - 0.5) / 2,
            Solve("diff((1+heaviside(x-1/2))*y'') = 0", "y(0) = 0; y'(0) = 0; y(1) = 7/8", 1),
            Points);
    }

    [Fact]
    public void PeakInAFunctionOfOnesOwn()
    {
        OperatorExpression<double> y = Equation.Unknown(0.0, 100.0);
        OperatorExpression<double> speed = y.Map(z => 1 / (1 - Math.Exp(-Math.Pow((z - 37) / 0.03, 2)) / 2));

        Fun<double> found = y.Derivative().EqualTo(speed).Given(y.At(0).EqualTo(0))
            .Solve(new() { CancellationToken = Manufactured.Token }).Function;

        AssertRight(100 + 0.015 * Octuple.Sqrt(Octuple.Pi), found.Estimate([100])[0], 1e-8);
    }

    [Theory]
    [InlineData("erfc(x)*exp(x^2)*x*sqrt(pi)", 1)]
    [InlineData("besselk(1/2,x)*sinh(x)*sqrt(2*x/pi)", 0.5)]
    [InlineData("besseli(1,x)*sqrt(2*pi*x)/cosh(x)", 2)]
    public void FactorsThatOverflowApart(string formula, double limit) =>
        Assert.Equal(limit, Text(formula + " on [1,inf]")[1e20], 1e-13);

    [Theory]
    [InlineData(1e-25)]
    [InlineData(1e30)]
    public void MassAtAnyScaleIsFoundBesideMassAtOne(double scale)
    {
        Fun<double> f = Fun.ApproximatePiecewise<double>(
            x => Math.Exp(-x) + x / scale * Math.Exp(-x / scale) / scale, new(0, double.PositiveInfinity), new());

        AssertRight(2, f.EstimateIntegral());
        AssertRight((1 + 2 * (Octuple)scale) / 2, f.Mean());
    }

    private static Octuple AbelOfRamp(Octuple x) =>
        2 * (Octuple.Sqrt(x) - Octuple.Sqrt(Octuple.Max(x - 0.5, 0))) / Octuple.Pi;

    private static Fun<double> Solve(string text, string given, double end)
    {
        EquationFormula formula = EquationFormula.Parse(text);
        return (given == "" ? formula : formula.Given(given)).ToEquation(new Interval<double>(0, end))
            .Solve(new() { CancellationToken = Manufactured.Token }).Function;
    }
}
