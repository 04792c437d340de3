using FastFred.Formulas;
using FastFred.Formulas.Evaluation;
using FastFred.Formulas.Syntax;
using FastFred.Operators;
using FastFred.Operators.Numbers;
using FastFred.Precision;

namespace FastFred.Tests;

public class FormulaFunctionTests
{
    [Theory]
    [InlineData("abs(x-0.3) on [0,1]", "0.3")]
    [InlineData("abs(abs(x)-1/3) on [-1,1]", "-1/3, 0, 1/3")]
    [InlineData("sign(sin(x)) on [0,3*pi]", "pi, 2*pi")]
    [InlineData("sign((x-0.3)^3) on [0,1]", "0.3")]
    [InlineData("max(sin(x), cos(x)) on [0,5]", "pi/4, 5*pi/4")]
    [InlineData("floor(x^2) on [-1,2]", "1, sqrt(2), sqrt(3)")]
    [InlineData("ceil(2*abs(x)) on [-1,1]", "-1/2, 0, 1/2")]
    [InlineData("floor(sqrt(x)) on [0,9]", "1, 4")]
    [InlineData("min(1/x, 3) on [0,1]", "1/3")]
    [InlineData("abs(x-floor(x)-1/2) on [0,2]", "1/2, 1, 3/2")]
    [InlineData("abs(x-0.3)+sign(x-0.1-0.2) on [0,1]", "0.3")]
    [InlineData("abs((x-1/3)*exp(5*i*x)) on [0,1]", "1/3")]
    public void BreakpointsAreFoundToTheWorkingPrecision(string function, string expected)
    {
        Check<double>();
        Check<DoubleDouble>();

        void Check<T>()
            where T : struct, IFloatingPointIeee754<T>
        {
            T[] found = [.. Read<T>(function).Pieces.Skip(1).Select(piece => piece.Interval.Start)];
            T[] wanted = Constants.Standard.Reals<T>(expected);
            Assert.Equal(wanted, found, (a, b) => T.Abs(a - b) <= Rounding<T>.Slack(a));
        }
    }

    [Theory]
    [InlineData("sign(x^2) on [-1,1]", 1)]
    [InlineData("floor(sin(x)) on [0,pi]", 0)]
    [InlineData("ceil(x) on [0,1]", 1)]
    [InlineData("floor(cos(x/7)) on [0,1]", 0)]
    [InlineData("sign(exp(-x^2)) on [0,100]", 1)]
    [InlineData("sign(sin(x)^2+cos(x)^2-1) on [0,1]", 0)]
    [InlineData("abs(exp(i*x)) on [0,10]", 1)]
    public void TouchingALevelIsNoBreak(string function, double value)
    {
        Piece<double> piece = Assert.Single(Read<double>(function).Pieces);
        Assert.Equal(0, piece.Degree);
        Assert.Equal(value, piece.RealCoefficients[0], 1e-15);
    }

    [Fact]
    public void RandomNestsOfSwitchesEqualTheirFormula()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 40; trial++)
        {
            string text = Nest(3);
            Fun<double> f = Read<double>($"{text} on [-1,2]");
            var formula = new Evaluator<double>(Grammar.ParseFormula(text));
            for (double x = -0.98765; x < 2; x += 0.0731)
                Assert.True(Math.Abs(f[x] - formula.Evaluate(x).Value.Real) < 1e-13, $"{text} at {x}");
        }

        string Nest(int depth) => random.Next(depth == 0 ? 2 : 9) switch
        {
            0 => $"(x-{random.Next(10)}/7)",
            1 => $"sin({random.Next(1, 6)}*x)",
            2 => $"abs({Nest(depth - 1)}-1/3)",
            3 => $"x*sign({Nest(depth - 1)})",
            4 => $"floor(2*{Nest(depth - 1)})",
            5 => $"(x-ceil({Nest(depth - 1)}))",
            6 => $"min({Nest(depth - 1)},{Nest(depth - 1)})",
            7 => $"max({Nest(depth - 1)},{Nest(depth - 1)})",
            _ => $"({Nest(depth - 1)}+{Nest(depth - 1)})",
        };
    }

    [Theory]
    [InlineData("(1-cos(x))/x^2 on [0,1]", 1e-4, 0.5 - 1e-8 / 24)]
    [InlineData("(x-sin(x))/x^3 on [-1,1]", 0, 1.0 / 6)]
    [InlineData("1e300*exp(-x)*1e47 on [800,801]", 800, 0.3667874584177687)]
    [InlineData("1e308/exp(x)*1e4 on [720,721]", 720, 0.2032230802424293)]
    [InlineData("(1e20+x)-1e20 on [0,1]", 0.25, 0.25)]
    [InlineData("exp(x)/(1+exp(x)) on [700,900]", 800, 1)]
    public void CancellationAndOverflowInsideAFormulaCostNoDigits(string function, double x, double expected) =>
        Assert.Equal(expected, Read<double>(function)[x], 1e-15);

    [Theory]
    [InlineData("1+exp(-1e14*(x-0.3)^2)", 0.3, 2)]
    [InlineData("1+exp(-1e12*x)", 0, 2)]
    [InlineData("1+2^(-1e14*(x-0.3)^2)", 0.3, 2)]
    [InlineData("1+sech(1e9*(x-0.3))", 0.3, 2)]
    [InlineData("tanh(1e12*(x-0.3))-tanh(1e12*(x-0.3000001))", 0.30000005, 2)]
    public void ASpikeBetweenTheSamplesIsNotMissed(string formula, double x, double peak)
    {
        PreparedFormula<double> prepared = Formula.Parse(formula).Prepare<double>(new(0, 1));
        Assert.Equal(peak, Fun.FromPieces(prepared.ToFun().Pieces)[x], 1e-12);
        Assert.Throws<NumericalException>(() => prepared.ToPolynomials(new() { MaxDegree = 500 }));
    }

    [Fact]
    public void AFixedDegreeGivesOneInterpolantAtPointsOfTheFirstKind()
    {
        Fun<double> f = Read<double>("abs(x) on [-1,1] degree 2*2");
        Assert.Equal(4, Assert.Single(f.Pieces).Degree);
        Assert.All([1, 3, 5], k => Assert.Equal(Math.Cos(k * Math.PI / 10), f[Math.Cos(k * Math.PI / 10)], 1e-15));
    }

    private static Fun<T> Read<T>(string function)
        where T : struct, IFloatingPointIeee754<T> => Formula.Parse(function).ToFun<T>();
}
