using FastFred.Formulas;
using FastFred.Precision;

namespace FastFred.Tests;

/// <summary>The tool on unbounded and singular functions, and what it says of its errors.</summary>
public class WideRangeTests
{
    public static TheoryData<string, string, string> InDouble => Cases("double");

    public static TheoryData<string, string, string> InWiderPrecisions => Cases("double-double", "octuple");

    [Theory]
    [MemberData(nameof(InDouble))]
    public void ACaseMatchesItsReference(string file, string name, string precision) =>
        ReferenceCases.Check(file, name, precision);

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(InWiderPrecisions))]
    public void ACaseMatchesItsReferenceInAWiderPrecision(string file, string name, string precision) =>
        ReferenceCases.Check(file, name, precision);

    [Theory]
    [InlineData("exp(-(x-300)^2/2) on [-inf,inf]", "sqrt(2*pi)")]
    [InlineData("exp(-(x^2-2e4*x+1e8)) on [-inf,inf]", "sqrt(pi)")]
    [InlineData("exp(-x^2)+sech(x+1e5) on [-∞,+Infinity]", "sqrt(pi)+pi")]
    [InlineData("exp(-1e6*(log(x)-5)^2)/x on [0,inf]", "sqrt(pi)/1000")]
    [InlineData("exp(-x-exp(-x)) on [-inf,inf]", "1")]
    [InlineData("exp(-abs(x-1e4/3)) on [-inf,inf]", "2")]
    [InlineData("heaviside(1-(x-500)^2) on [0,inf]", "2")]
    [InlineData("abs(sin(x))*exp(-4*x) on [0,inf]", "1/(17*tanh(2*pi))")]
    [InlineData("exp(-8*floor(x)) on [0,inf]", "1/(1-exp(-8))")]
    [InlineData("1/(1+(x-1e3)^2) on [-inf,inf]", "pi")]
    [InlineData("1+1e-20/((x-0.3)^2+1e-24) on [0,1]", "1+pi*1e-8")]
    [InlineData("1/sqrt(sin(x)) on [0,pi]", "gamma(1/4)^2/sqrt(2*pi)")]
    [InlineData("log(1+cos(x)) on [0,2*pi]", "-2*pi*log(2)")]
    [InlineData("sqrt(tan(x)) on [0,pi/2]", "pi/sqrt(2)")]
    [InlineData("besselk(0,abs(x-1/3)) on [-inf,inf]", "pi")]
    [InlineData("e1(x) on [0,inf]", "1")]
    [InlineData("1 on [-1,0]; exp(-x)/sqrt(x) on [0,inf]", "1+sqrt(pi)")]
    public void AFormulaFindsItsOwnMass(string function, string integral) =>
        Prints(integral, ToolRun.Of("stats", function, "--no-moments", "--errors"), 1e-11);

    [Theory]
    [InlineData("eval 'exp(-x) on [0,inf]' --cumulative --at 1e-9,1", "-expm1(-1e-9), 1-1/e")]
    [InlineData("eval 'exp(-x) on [0,inf]' --tail --at 200", "exp(-200)")]
    [InlineData("conv '1 on [0,1]' '1 on [0,1]' '1 on [0,1]' --at 1.5", "3/4")]
    [InlineData("conv '1 on [0,1]' --power 3 --mode same --samples 2 --cumulative", "0, 1/6")]
    [InlineData("conv 'x on [0,1]' --power 1 --at 0.5", "1/2")]
    [InlineData("conv '1/sqrt(x) on [0,1]' --power 3 --at 0.25", "pi")]
    [InlineData("conv 'sin(x) on [0,2*pi]' '1 on [0,7]' --mode circular --at 1", "cos(6)-cos(1)")]
    [InlineData("stats '1 on [2,4]' --quantiles 0.25", "2, 3, 1/3, 2.5")]
    [InlineData("stats '1/(1+x^2) on [-inf,inf]' --no-moments --quantiles 0.75", "pi, 1")]
    [InlineData("solve --kernel 'exp(x) on [0,inf]' --rhs '1 on [0,1]' --volterra --at 1", "(1+e^2)/2")]
    [InlineData("solve --kernel 'cos(x) on [-inf,inf]' --rhs '1 on [0,2*pi]' --lambda 0.1 --at 1", "1")]
    public void OptionsGiveTheirValues(string line, string expected) =>
        Prints(expected, ToolRun.OfLine($"{line} --errors"), 1e-12);

    [Theory]
    [InlineData("stats '1/(1+x^2) on [-inf,inf]'", 3, "--no-moments")]
    [InlineData("eval 'abs(sin(x))/(1+x^2) on [0,inf]'", 3, "without end")]
    [InlineData("eval '1/abs(x-0.25) on [0,1]'", 3, "0.25")]
    [InlineData("eval 'x on [0,inf] degree 3'", 2, "bounded")]
    [InlineData("eig --kernel 'exp(-x^2)' --on [0,inf]", 2, "bounded")]
    [InlineData("matrix 'exp(-x) on [0,inf]' --on [0,1]", 2, "finite ends")]
    [InlineData("stats '1 on [0,1]' --quantiles 95", 2, "from 0 to 1")]
    [InlineData("conv '1 on [0,1]' '1 on [0,1]' --power 2", 2, "one function")]
    [InlineData("conv '1 on [0,1]' '1 on [0,1]' --sample 2", 2, "Unknown option")]
    [InlineData("conv '1 on [0,1]' '1 on [0,1]' x", 2, "function 3:")]
    [InlineData("eval '1 on [0,1]' --tail --cumulative", 2, "not both")]
    [InlineData("eval '1 on [0,1]' --log", 2, "--plot")]
    public void WhatHasNoAnswerIsRefused(string line, int exitCode, string cause) =>
        ToolRun.OfLine(line).Failed(exitCode, cause);

    [Theory]
    [InlineData("exp(-x) on [0,inf]", 0, 0, 3, 8)]
    [InlineData("exp(-(x-300)^2/2) on [-inf,inf]", 294, 298, 302, 306)]
    [InlineData("1/(1+(1e6*x)^2) on [-inf,inf]", -3e-5, -5e-6, 5e-6, 3e-5)]
    [InlineData("erf(x+50) on [-inf,inf]", -55, -51, -49, -45)]
    [InlineData("x on [2,inf]", 2, 2, 5, 30)]
    public void AnUnboundedFunctionIsPrintedWhereItActs(string function, double a, double b, double c, double d)
    {
        double[] x = [.. ToolRun.Of("eval", function).Succeeded().Rows.Select(row => (double)ToolRun.Parse(row["x"]))];
        Assert.Equal(11, x.Length);
        Assert.InRange(x[0], a, b);
        Assert.InRange(x[^1], c, d);
    }

    [Theory]
    [InlineData("eval 'abs(x) on [-1,1] degree 20' --at 0.5", true)]
    [InlineData("conv 'sin(40*x) on [-9,9]' 'exp(-x^2) on [-inf,inf]' --at 0.1", true)]
    [InlineData("conv 'sin(40*x) on [-19,19]' 'exp(-x^2) on [-8,8]' --at 0.1", true)]
    [InlineData("eval 'sin(x) on [0,7]' --at 0,pi", false)]
    [InlineData("eval 'exp(-x^2) on [-inf,inf]' --at 20,1000", false)]
    [InlineData("eval '1/sqrt(x) on [0,1]'", false)]
    [InlineData("conv 'x on [-1,1]' '1 on [-1,1]'", false)]
    [InlineData("conv 'x*exp(-x^2) on [-inf,inf]' 'exp(-x^2) on [-inf,inf]' --at 0,1000", false)]
    [InlineData("stats 'exp(-x^2) on [-inf,inf]' --quantiles 0.5", false)]
    public void LostDigitsGetAWarningAndOrdinaryZerosDoNot(string line, bool warns) =>
        Assert.Equal(warns, ToolRun.OfLine(line).Succeeded().Error.Contains("warning", StringComparison.Ordinal));

    [Theory]
    [InlineData("eval '1/sqrt(abs(x-1/3)) on [0,1]'")]
    [InlineData("eval 'exp(-x) on [0,inf]' --samples 5")]
    [InlineData("eval '1/(1+x^2) on [-inf,inf]'")]
    [InlineData("conv 'log(x) on [0,1]' 'exp(-x) on [0,inf]' --at 2")]
    [InlineData("stats '1/sqrt(x) on [0,1]'")]
    public void SingularAndUnboundedResultsCanBeVerified(string line) => Assert.All(
        ToolRun.OfLine($"verify {line}").Succeeded().Rows,
        row => Assert.InRange((double)ToolRun.Parse(row["relative"]), 1e-19, 1e-13));

    [Fact]
    public void AResultPipesIntoTheNextCommand()
    {
        string saved = ToolRun.OfLine("conv '1/sqrt(x) on [0,1]' '1 on [0,1]' --out -").Succeeded().Output;
        Prints("1", ToolRun.Piped(saved, "eval", "-", "--at", "0.25", "--errors"), 1e-13);
        Prints("4/3", ToolRun.Piped(saved, "stats", "- on [0,1]", "--no-moments", "--errors"), 1e-13);
    }

    private static TheoryData<string, string, string> Cases(params string[] precisions) => new(
        from file in (string[])["trust.json", "singular.json"]
        from row in ReferenceCases.Names(file, precisions).Cast<TheoryDataRow<string, string>>()
        select (file, row.Data.Item1, row.Data.Item2));

    /// <summary>Each value is within its printed error of the expected one, and that error is small.</summary>
    private static void Prints(string expected, ToolRun run, double tolerance)
    {
        Octuple[] wanted = Constants.Standard.Reals<Octuple>(expected);
        Assert.Equal(wanted.Length, run.Succeeded().Rows.Length);
        foreach ((Octuple value, Dictionary<string, string> row) in wanted.Zip(run.Rows))
        {
            Octuple size = Octuple.Abs(value), error = Octuple.Abs(ToolRun.Parse(row["value"]) - value);
            Assert.InRange(ToolRun.Parse(row["error"]), error - 2e-16 * size, tolerance * (size == 0 ? 1 : size));
        }
    }
}
