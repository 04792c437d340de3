using FastFred.Formulas;
using FastFred.Operators;
using FastFred.Operators.Equations.Algebra;
using FastFred.Operators.Equations.Solving;
using FastFred.Operators.Numbers;
using FastFred.Precision;

namespace FastFred.Tests;

/// <summary>Each discretisation is forced on problems that both take.</summary>
public sealed class SolverAgreementTests
{
    public static TheoryData<string, string, double, double> Problems => new()
    {
        { "y = 1 + 0.3*fred(1/(1+x^2), y)", "", -1, 1 },
        { "y = abs(x) + (1+2*i)*fred(exp(-abs(x)), y)", "", -1, 1 },
        { "y = 1 + 2.5*fred(cos(x)/4, y) ", "", -1, 1 },
        { "y = cos(x) + volt(exp(-x), y)", "", 0, 10 },
        { "y = 1 + volt(1, y)", "", 0, 30 },
        { "(1 + 99*heaviside(x-0.9))*y = 1 + fred(exp(-x^2), y)/2", "", 0, 1 },
        { "(1 + abs(x-0.01))*y = exp(x) + x*integral(x*y)", "", 0, 1 },
        { "volt(exp(-x), y) = sin(x)", "", 0, 4 },
        { "y' + 100*y = volt(exp(-x), y)", "y(0) = 1", 0, 1 },
        { "y' = 20*y + sin(x)", "y(0) = 1", 0, 1 },
        { "y'' + 400*y = 0", "y(0) = 1; y'(0) = 0", 0, 3 },
        { "y'' + y = x", "y(0) = 1; y(3) = 0", 0, 3 },
        { "y'' + x*y = fred(exp(-abs(x)), y)", "y(0) = 1; y'(1) + integral(y) = 0", 0, 1 },
        { "diff(y, 3) = y", "y(0) = 1; y(0.5) = 2; y'(2) = 0", 0, 2 },
        { "y'' + exp(y) = 0", "y(0) = 0; y(1) = 0", 0, 1 },
        { "y' = y*(1 - volt(exp(-x), y))", "y(0) = 1/8", 0, 4 },
    };

    [Theory]
    [MemberData(nameof(Problems))]
    public void SolutionsAndTheirFiguresAgree(string text, string given, double start, double end) =>
        Compare(text, given, start, end);

    [Fact]
    public void TheyAgreeInDoubleDouble() => Compare<DoubleDouble>("y' = 1 + fred(exp(-abs(x)), y)", "y(0) = 1", 0, 1);

    // The kernel cos(x − t) has the eigenvalues 1 ± sin(2)/2 on [−1, 1], and all others are 0.
    [Theory]
    [InlineData("1", 0.3)]
    [InlineData("sqrt(x+1)", 0.3)]
    [InlineData("log(x+1)", 0.68)]
    [InlineData("abs(x-0.3)", -20)]
    public void ConditionNumberIsThatOfTheOperator(string f, double lambda)
    {
        double[] sizes =
            [1, Math.Abs(1 - lambda * (1 + Math.Sin(2) / 2)), Math.Abs(1 - lambda * (1 - Math.Sin(2) / 2))];
        string text = FormattableString.Invariant($"y = {f} + ({lambda})*fred(cos(x), y)");

        foreach (Discretisation? only in new Discretisation?[] { null, Discretisation.Mesh })
            Assert.InRange(Solve(text, "", -1.0, 1.0, only).ConditionNumber / (sizes.Max() / sizes.Min()), 0.8, 1.05);
    }

    // I − K has the norm 1 and its inverse 2, if K is half an average over a short distance.
    [Theory]
    [InlineData("y = 1 + volt(1e7*exp(-1e7*x), y)/2")]
    [InlineData("y = sqrt(x) + fred(500*exp(-1000*abs(x)), y)/2")]
    public void NarrowKernelsDoNotDistortIt(string text) =>
        Assert.InRange(Solve(text, "", 0.0, 1.0, Discretisation.Mesh).ConditionNumber, 1.6, 2.2);

    [Theory]
    [InlineData("y = 1 + volt(1/sqrt(x), y)")]
    [InlineData("volt(1/sqrt(x), y) = 1")]
    [InlineData("y = sqrt(x) + fred(exp(-x^2), y^2)/8")]
    public void ResidualOnAMeshIsMeasured(string text) =>
        Assert.InRange(Solve(text, "", 0.0, 1.0, null).Residual, 1e-18, 2e-15);

    [Fact]
    public void ResidualIsTheRelativeDifferenceBetweenTheSides()
    {
        OperatorExpression<double> y = Equation.Unknown(0.0, 1.0);
        Fun<double> kernel = Formula.Parse("1/sqrt(x) on [0,1]").ToFun<double>();
        var statement = Statement<double>.Of((y - y.Volterra(kernel) - 1).Tree, []);

        // With y = 1 the sides differ by 2√x.
        double residual = EquationResidual<double>.Of(statement, [Fun.FromLegendre([1.0], 0.0, 1.0)], new());
        Assert.Equal(Math.Sqrt(2), residual, 1e-12);
    }

    [Fact]
    public void AForcedSolverDoesNotFallBack() => Assert.Contains("does not suit", Assert.Throws<NumericalException>(
        () => Solve("y = 1 + volt(1/sqrt(x), y)", "", 0.0, 1.0, Discretisation.Banded)).Message);

    private static void Compare<T>(string text, string given, T start, T end)
        where T : struct, IFloatingPointIeee754<T>
    {
        EquationSolution<T> banded = Solve(text, given, start, end, Discretisation.Banded);
        EquationSolution<T> mesh = Solve(text, given, start, end, Discretisation.Mesh);

        T[] points = [.. Enumerable.Range(0, 18).Select(j => start + (end - start) * T.CreateChecked(j / 17.0))];
        foreach ((Sample<T> one, Sample<T> other) in banded.Function.Estimate(points)
            .Zip(mesh.Function.Estimate(points)))
            Assert.InRange((one.Value - other.Value).Magnitude, T.Zero, one.Error + other.Error);
        foreach (EquationSolution<T> solution in new[] { banded, mesh })
        {
            Assert.False(solution.IsPoorlyConditioned);
            Assert.InRange(double.CreateChecked(solution.Residual / Rounding<T>.Epsilon), 0, 1e4);
        }

        Assert.InRange(double.CreateChecked(mesh.ConditionNumber / banded.ConditionNumber), 0.33, 3);
    }

    private static EquationSolution<T> Solve<T>(string text, string given, T start, T end, Discretisation? only)
        where T : struct, IFloatingPointIeee754<T>
    {
        EquationFormula formula = EquationFormula.Parse(text);
        return (given == "" ? formula : formula.Given(given)).ToEquation(new Interval<T>(start, end))
            .Solve(new() { Only = only, CancellationToken = Manufactured.Token });
    }
}
