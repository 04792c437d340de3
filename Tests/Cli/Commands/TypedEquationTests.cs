using FastFred.Formulas;
using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Tests;

public sealed class TypedEquationTests
{
    public static TheoryData<string, string> Cases => ReferenceCases.Names("typed.json");

    public static TheoryData<string> SmoothFunctions =>
        [.. Formula.FunctionNames.Except(["pow", "sign", "heaviside", "floor", "ceil", "min", "max"])];

    [Theory]
    [MemberData(nameof(Cases))]
    public void MatchesTheReferenceCase(string name, string precision) =>
        ReferenceCases.Check("typed.json", name, precision);

    // Each line is the equation, its interval, its conditions, a point, the value there, and further options.
    [Theory]
    [InlineData("y′(t) = -y(t) + t|[0,2]|y(0) = 0|2|1 + exp(-2)")]
    [InlineData("diff(y, 4) = y|[0,100]|y(0)=1; y'(0)=0; y(100)=0; y'(100)=0|0|1")]
    [InlineData("diff((1+x)*y') = 0|[0,1]|y(0)=0, integral((1+x)*y')=1;|1|log(2)")]
    [InlineData("y'' = a*y|[0,1]|y(0)=1; y(1/2)=cosh(1)|1|cosh(2)|--let=a=4")]
    [InlineData("y*sin(x)/x = sin(x)|[0,1]||0.5|0.5")]
    [InlineData("y = x + integral(x*y) + volt(1, 2)|[0,1]||1|5")]
    [InlineData("y = 1 + volt(1, volt(1 on [0,9], y))|[0,3]||3|cosh(3)")]
    [InlineData("y' = y(1) - y|[0,1]|y(0) = 1|0.5|1")]
    [InlineData("y' = i*y^2|[0,20]|y(0) = 1|20|1/(1 - 20*i)")]
    [InlineData("y' = y|[0,600]|y(0) = 1|1|e")]
    [InlineData("y' = exp(x/2)|[0,100]|y(0) = 2|1|2*sqrt(e)")]
    [InlineData("exp(-x)*y' = 1|[0,50]|y(0) = 1|50|exp(50)")]
    [InlineData("y' = exp(-x)*y^2|[0,40]|y(0) = 1/2|40|1/(1 + exp(-40))")]
    [InlineData("y' = 2*exp(x)/(1 + y*exp(-x))|[0,60]|y(0) = 1|60|exp(60)")]
    [InlineData("y' = 1 - y*abs(y)|[0,3]|y(0) = -1|3|tanh(3 - pi/4)")]
    [InlineData("y' = max(y, 1)|[0,3]|y(0) = 0|3|exp(2)")]
    [InlineData("y' = y^1.5|[0,1]|y(0) = 1|1|4")]
    [InlineData("y' = 2^-y|[0,1]|y(0) = 0|1|log2(1 + log(2))")]
    [InlineData("y' = 1/y|[0,4]|y(0) = 1|4|3")]
    [InlineData("y' = y|[0,1]|integral(y^2) = (e^2 - 1)/2|1|-e|--guess=-1")]
    [InlineData("y = x + volt(1/sqrt(x), y^2) - 16*x^2.5/15|[0,0.5]||0.5|0.5")]
    [InlineData("y' = 1 - volt(1 on [0,1]; 0 on [1,2], y')|[0,1.5]|y(0) = 0|1|1 - exp(-1)")]
    [InlineData("log(y - 2) = 0|[0,1]||1|3|--guess=2.5")]
    [InlineData("volt(sin(x), y) = x^2|[0,1]||0.5|2.25")]
    [InlineData("volt(x^3, y) = x^5|[0,1]||0.5|10")]
    [InlineData("volt(exp(-x), y') = x|[0,1]|y(0) = 0|1|1.5")]
    [InlineData("volt(1, y') + y = 3*x + 1|[0,1]||1|2.5")]
    [InlineData("volt(1, y^2) = exp(x) - 1|[0,1]||1|sqrt(e)")]
    public void MatchesAClosedFormWithinItsEstimate(string line)
    {
        string[] parts = line.Split('|');
        ComplexNumber<double> expected = Constants.Standard.Number<double>(parts[4]);

        ToolRun run = Solve(parts[0], parts[1], parts[2], ["--errors", $"--at={parts[3]}", .. parts[5..]]);

        double error = (ExponentialSum<Octuple>.Round<double>(Assert.Single(run.Values())) - expected).Magnitude;
        Assert.InRange(error, 0, (double)ToolRun.Parse(run.Rows[0]["error"]) + 4e-16 * expected.Magnitude);
        Assert.InRange(error, 0, 1e-12 * expected.Magnitude);
    }

    // With y = s(x) known, d/dx of g(y) must be what the formula g(s(x)) gives. Three functions have no derivative.
    [Theory]
    [MemberData(nameof(SmoothFunctions))]
    public void EveryFunctionOfYCanBeSolvedForAndDifferentiated(string name)
    {
        string start = name == "acosh" ? "1.5" : "0.5", line = $"({start} + x/8)";
        string Of(string argument) => name.StartsWith("bessel", StringComparison.Ordinal)
            ? $"{name}(0.25, {argument})"
            : $"{name}({argument})";
        double Value(string equation, string given) =>
            Assert.Single(Solve(equation, "[0,1]", given, "--at=1", $"--guess={start}").Doubles());

        Assert.Equal(Constants.Standard.Real<double>($"{start} + 1/8"), Value($"{Of("y")} = {Of(line)}", ""), 1e-13);
        if (name is not ("sinc" or "gamma" or "loggamma"))
        {
            Assert.Equal(
                Constants.Standard.Real<double>($"{start} + 1/8"),
                Value($"diff({Of("y")}) = diff({Of(line)})", $"y(0)={start}"),
                1e-11);
        }
    }

    [Theory]
    [InlineData("y'' = y|[0,1]|y(0)=1", 2, "Too few conditions: the equation is of order 2, so it needs 2, but has 1")]
    [InlineData("y = x|[0,1]|y(0)=1", 2, "Too many conditions")]
    [InlineData("volt(1, y') + y = x|[0,1]|y(0)=0", 2, "itself fixes 1")]
    [InlineData("y' = y|[0,1]|y(2)=1", 2, "at 2, which is outside the interval [0, 1]")]
    [InlineData("y' = y|[0,1]|y=1", 2, "Condition 1 depends on x")]
    [InlineData("y' = y|[0,1]|1=1", 2, "says nothing about y")]
    [InlineData("y' = y|[0,1]|y'(0)=1", 2, "Only lower derivatives")]
    [InlineData("y' = y|[0,inf]|y(0)=1", 2, "bounded")]
    [InlineData("x = 1|[0,1]|", 2, "does not occur")]
    [InlineData("fred(exp(x), y) = x|[0,1]|", 2, "deconv")]
    [InlineData("y + fred(exp(x), y') = x|[0,1]|y(0)=0", 2, "by parts")]
    [InlineData("volt(x, y) = x|[0,1]|", 2, "derivative 1 of the right side must be 0")]
    [InlineData("y' + y|[0,1]|", 2, "'='")]
    [InlineData("y = 2y|[0,1]|", 2, "write 2*x")]
    [InlineData("y' = y(x-1)|[0,1]|y(0)=1", 2, "fixed point")]
    [InlineData("y = volt(exp(x-t), y)|[0,1]|", 2, "stands for x-t")]
    [InlineData("y = volt(1, x*y(t))|[0,1]|", 2, "one variable")]
    [InlineData("y = volt(y)|[0,1]|", 2, "as in volt(exp(-x), y)")]
    [InlineData("y' = sign(y)|[0,1]|y(0)=1", 2, "continuous")]
    [InlineData("x*y' + y = 1|[0,1]|y(1)=0", 3, "that of y', vanishes at x = 0,")]
    [InlineData("(x-0.3)^2*y'' + y = 1|[0,1]|y(0)=0; y(1)=0", 3, "vanishes at x = 0.3,")]
    [InlineData("cos(x)*y = 1|[0,2]|", 3, "vanishes at x = 1.5708,")]
    [InlineData("y'' + pi^2*y = 1|[0,1]|y(0)=0; y(1)=0", 3, "singular")]
    [InlineData("y'' = 0|[0,1]|y'(0)=0; y'(1)=0", 3, "singular")]
    [InlineData("y'' = 1|[0,1]|y(1)=0; 2*y(1)=3", 3, "not independent")]
    [InlineData("y'' = 1|[0,1]|y(0)=0; 2*y(0)=3", 3, "not independent")]
    [InlineData("y'' + 4*exp(y) = 0|[0,1]|y(0)=0; y(1)=0", 3, "Newton's method found no solution")]
    [InlineData("log(y - 2) = 0|[0,1]|", 3, "give a guess")]
    [InlineData("y' = y^2|[0,2]|y(0)=1", 3, "blows up near x = 1.")]
    [InlineData("y = 1 + volt(1, y^2)|[0,2]|", 3, "blows up near x = 1.")]
    [InlineData("y' = 1000*y|[0,1]|y(0)=1", 3, "overflow")]
    public void RefusesWithTheCause(string line, int exitCode, string cause)
    {
        string[] parts = line.Split('|');
        Solve(parts[0], parts[1], parts[2]).Failed(exitCode, cause);
    }

    [Theory]
    [InlineData("solve", "An equation is needed")]
    [InlineData("solve y=x", "--on")]
    [InlineData("solve y=x --on [0,1] --kernel 1", "not both")]
    [InlineData("solve --kernel 1 --rhs 1 --on [0,1] --given y(0)=1", "goes with a typed equation")]
    public void RefusesOptionsThatDoNotFit(string line, string cause) => ToolRun.OfLine(line).Failed(2, cause);

    [Fact]
    [Trait("Speed", "Slow")]
    public void TransientTooFastForAnySeriesTakesAMesh() => Assert.Equal(
        Math.Exp(-1), Assert.Single(Solve("y' + 1e12*y = 0", "[0,1]", "y(0) = 1", "--at=1e-12").Doubles()), 1e-12);

    [Fact]
    public void BothWaysToStateAnEquationGiveTheSameDigits() => Assert.Equal(
        ToolRun.OfLine("solve --kernel 1/(1+x^2) --rhs cos(x) --on [-1,1] --lambda 0.25").Values(),
        Solve("y - 0.25*fred(1/(1+x^2), y) = cos(x)", "[-1,1]", "").Values());

    [Fact]
    public void IsVerifiedAndPlotted()
    {
        using var folder = new ScratchFolder();
        string plot = Path.Combine(folder.Path, "y.svg");

        Solve("y' = -y^2", "[0,1]", "y(0) = 1", "--plot", plot).Succeeded();

        Assert.Contains("<svg", File.ReadAllText(plot));
        ToolRun.OfLine("verify solve 'diff(y) = volt(1, y)' --on [0,1] --given y(0)=1 --tolerance 1e-15").Succeeded();
    }

    [Fact]
    public void TextBecomesAnEquationInTheLibrary() => Assert.Equal(
        Math.Cos(1),
        EquationFormula.Parse("y' + volt(1, y) = 0").Given("y(0) = 1").ToEquation(new Interval<double>(0, 1))
            .Solve().Function[1],
        1e-15);

    private static ToolRun Solve(string equation, string interval, string given, params string[] options) =>
        ToolRun.Of(["solve", equation, "--on", interval, .. given == "" ? [] : new[] { "--given", given }, .. options]);
}
