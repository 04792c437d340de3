using FastFred.Cli.Frame;
using FastFred.Formulas.Evaluation;
using FastFred.Formulas.Syntax;
using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Tests;

public class FormulaTests
{
    [Theory]
    [InlineData("-x^2", 3, -9)]
    [InlineData("2^-x", 3, 0.125)]
    [InlineData("2^3^2", 0, 512)]
    [InlineData("2**-x**2", 2, 0.0625)]
    [InlineData("x^2 + x^3", -2, -4)]
    [InlineData("x^(0.1*30)", -2, -8)]
    [InlineData("x^-2", -2, 0.25)]
    [InlineData("1 - 2 - 3 * -x", 1, 2)]
    [InlineData("8/2/2", 0, 2)]
    [InlineData("- -+x", 5, 5)]
    [InlineData("1e5 + 1E-1 + .5 + 2.", 0, 100002.6)]
    [InlineData("2*e+1", 0, 2 * Math.E + 1)]
    [InlineData("2e+1", 0, 20)]
    [InlineData("e^x", 1, Math.E)]
    [InlineData("−2 × π\u00A0·x", 1, -2 * Math.PI)]
    [InlineData("min(3, x, 2) + max(x, -1)", 1, 2)]
    [InlineData("floor(0.3/0.1) + sign(sin(pi)) + ceil(x)", 0.5, 4)]
    [InlineData("abs(3+4*i*x)", 1, 5)]
    [InlineData("sech(x) + erf(x) - cosh(0)", 0, 0)]
    [InlineData("1/(1+exp(x))", 1000, 0)]
    public void HasTheValueThatMathematicsGivesIt(string formula, double x, double expected)
    {
        ComplexNumber<double> value = Evaluate(formula, x).Value;
        Assert.Equal(expected, value.Real, 1e-15 * Math.Abs(expected));
        Assert.Equal(0, value.Imaginary);
    }

    [Fact]
    public void EachNameCallsItsOwnFunction()
    {
        Func<double, double>[] functions =
        [
            Math.Exp, Math.Log, Math.Sqrt, Math.Sin, Math.Cos, Math.Tan, Math.Asin, Math.Acos, Math.Atan, Math.Sinh,
            Math.Cosh, Math.Tanh, x => 1 / Math.Cosh(x), MathNet.Numerics.SpecialFunctions.Erf,
        ];
        foreach ((string name, Func<double, double> function) in Names.Functions.Zip(functions))
        {
            Assert.Equal(function(0.3), Evaluate($"{name}(x)", 0.3).Value.Real, 1e-15);
            Assert.Equal(function(0.3), Evaluate($"{name}(x+0*i)", 0.3).Value.Real, 1e-15);
        }
    }

    // The values are mpmath's.
    [Theory]
    [InlineData("asinh(x/7)", "0.4164307748999121263234124")]
    [InlineData("acosh(1+x/7)", "0.89558809952997582240962991")]
    [InlineData("atanh(x/7)", "0.45814536593707753259176361")]
    [InlineData("expm1(x/7e9)", "4.2857142866326530613556851e-10")]
    [InlineData("log1p(x/7e9)", "4.2857142847959183676093294e-10")]
    [InlineData("log2(x/7)", "-1.2223924213364479259882304")]
    [InlineData("log10(x/7)", "-0.36797678529459439341718836")]
    [InlineData("sinc(x/7)", "0.96966766165045468550376855")]
    [InlineData("erfc(x/7)", "0.54445397727470266160787592")]
    [InlineData("erfcx(x/7)", "0.65422863507368994515010519")]
    [InlineData("gamma(-x/7)", "-3.6366890767724416859750217")]
    [InlineData("loggamma(x/7)", "0.72634581975463257022043563")]
    [InlineData("e1(x/7)", "0.65677975311464512197972725")]
    [InlineData("besselj(2.5,x/7)", "0.0063124909124442575952674995")]
    [InlineData("besseli(1,-x/7)", "-0.21924333548785827211627139")]
    [InlineData("besselk(1/3,x/7)", "1.1369501051880033823345998")]
    [InlineData("pow(t/7,1.5)", "0.28056585887484734734212534")]
    [InlineData("heaviside(x-3)+2*heaviside(x)+heaviside(-x)", "2.5")]
    public void EachRealFunctionHasItsValueAndABoundOnItsError(string formula, string expected)
    {
        Sample<double> sample = Evaluate(formula, 3.0);
        Octuple exact = ToolRun.Parse(expected);
        Assert.InRange(Octuple.Abs(Evaluate<Octuple>(formula, 3).Value.Real - exact), 0, 1e-24 * Octuple.Abs(exact));
        Assert.InRange(Octuple.Abs(sample.Value.Real - exact), 0, sample.Error);
        Assert.InRange(sample.Error, 0, 1e-14 * Math.Abs(sample.Value.Real));
    }

    [Fact]
    public void NumbersNeverPassThroughDouble()
    {
        Sample<Octuple> zero = Evaluate("0.1*10-1 + sin(pi) + log(e)-1 + 1e400/1e400-1", Octuple.Zero);
        Assert.InRange(double.CreateChecked(zero.Value.Magnitude), 0, 1e-75);
    }

    [Theory]
    [InlineData("sin(300*x+0.1)*exp(x)")]
    [InlineData("(1-cos(x))/x^2")]
    [InlineData("sqrt(1+x)-1+log(1+x^3)")]
    [InlineData("tanh(40*x-7)^5/atan(x/3)")]
    [InlineData("exp(-16*pi*i*x^2)*(x+i)^(1.5*x)")]
    public void TheErrorBoundHoldsAndIsNotIdle(string formula)
    {
        double sharpest = 0;
        for (double x = 0.001; x < 1; x += 0.01)
        {
            Sample<double> sample = Evaluate(formula, x);
            double error = double.CreateChecked(
                (Widening.ToOctuple(sample.Value) - Evaluate<Octuple>(formula, x).Value).Magnitude);
            sharpest = Math.Max(sharpest, error / sample.Error);
        }

        Assert.InRange(sharpest, 0.1, 2);
    }

    [Theory]
    [InlineData("2x", 2, "2*x")]
    [InlineData("2e", 2, "2*x")]
    [InlineData("3π", 2, "2*x")]
    [InlineData("(x+1) (x-1)", 7, "2*x")]
    [InlineData("x(2)", 1, "not a function")]
    [InlineData("1 + * 2", 5, "Expected a number")]
    [InlineData("sin(x", 6, "the text ends")]
    [InlineData("x)", 2, "found ')'")]
    [InlineData("x^", 3, "the text ends")]
    [InlineData("", 1, "the text ends")]
    [InlineData("1+ln(x)", 3, "Write log")]
    [InlineData("1+s", 3, "The variable is x")]
    [InlineData("exp(-x*t)", 8, "one variable")]
    [InlineData("besselj(x,1)", 1, "constant order")]
    [InlineData("gamma(i)", 1, "real argument")]
    [InlineData("acosh(x)", 1, "not real")]
    [InlineData("inf", 1, "end of an interval")]
    [InlineData("sin x", 1, "in brackets")]
    [InlineData("sin(1,5)", 1, "one argument")]
    [InlineData("1+max(x)", 3, "two or more")]
    [InlineData("floor(i*x)", 1, "real argument")]
    [InlineData("x²", 2, "x^2")]
    [InlineData("x+1e999", 3, "beyond the range")]
    [InlineData("x+1e-999", 3, "beyond the range")]
    [InlineData("1+sqrt(x)", 3, "sqrt(-2) is not real")]
    [InlineData("1+log(x)", 3, "0*i")]
    [InlineData("asin(x)", 1, "not real")]
    [InlineData("x^0.5", 2, "fractional power")]
    public void AnErrorPointsAtItsColumn(string formula, int column, string cause)
    {
        string message = Assert.Throws<FormatException>(() => Evaluate(formula, -2.0)).Message;
        Assert.Contains(cause, message, StringComparison.Ordinal);
        Assert.EndsWith(
            $"\n  {formula}\n  {new string(' ', column - 1)}^ column {column}", message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("x+", 40001)]
    [InlineData("x*", 1)]
    [InlineData("--", 1)]
    public void LongChainsDoNotExhaustTheStack(string link, double expected) =>
        Assert.Equal(expected, Evaluate(string.Concat(Enumerable.Repeat(link, 40000)) + "x", 1.0).Value.Real);

    [Fact]
    public void PowersMayNestUpToTheLimit()
    {
        static string Tower(int height) => string.Concat(Enumerable.Repeat("x^", height)) + "x";
        Assert.Equal(1, Evaluate(Tower(FormulaLimits.Nesting), 1.0).Value.Real);
        Assert.Contains(
            "nested deeper",
            Assert.ThrowsAny<FormatException>(() => Evaluate(Tower(40000), 1.0)).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void BracketsMayNestUpToTheLimit()
    {
        string opening = string.Concat(Enumerable.Repeat("abs(", FormulaLimits.Nesting));
        Assert.Equal(2, Evaluate(opening + "x" + new string(')', FormulaLimits.Nesting), -2.0).Value.Real);
    }

    private static Sample<T> Evaluate<T>(string formula, T x)
        where T : struct, IFloatingPointIeee754<T> => new Evaluator<T>(Grammar.ParseFormula(formula)).Evaluate(x);
}
