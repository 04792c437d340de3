using FastFred.Formulas;
using FastFred.Formulas.Features;
using FastFred.Formulas.Syntax;
using FastFred.Operators;
using FastFred.Operators.Numbers;
using FastFred.Precision;

namespace FastFred.Tests;

public class FeatureTests
{
    [Theory]
    [InlineData("1/sqrt(abs(x-1/3))", "[0,1]", "1/3")]
    [InlineData("log((x-0.1)^2*(x-0.7)^4)", "[0,1]", "0.1, 0.7")]
    [InlineData("abs(exp(x)-1.001)^-0.5", "[-1,1]", "log1p(0.001)")]
    [InlineData("log(1+cos(x))", "[0,10]", "pi, 3*pi")]
    [InlineData("sqrt(1-cos(x))", "[-1,2]", "0")]
    [InlineData("sqrt(x^2-2*x/3+1/9)", "[0,1]", "1/3")]
    [InlineData("1/(x^2-2)", "[-2,2]", "-sqrt(2), sqrt(2)")]
    [InlineData("1+1e-9/(x-0.3)^2", "[0,1]", "0.3")]
    [InlineData("x*atan(1/x)", "[-1,2]", "0")]
    [InlineData("tan(x)", "[0,5]", "pi/2, 3*pi/2")]
    [InlineData("loggamma(x)", "[-2.5,3]", "-2, -1, 0")]
    [InlineData("asin(sin(x))", "[0,5]", "pi/2, 3*pi/2")]
    [InlineData("e1((x-1/7)^2)+besselk(0,abs(x-2))", "[0,3]", "1/7, 2")]
    [InlineData("sqrt(exp(i*x))", "[0,4]", "pi")]
    [InlineData("log(abs(1/x-3))", "[-1,1]", "0, 1/3")]
    public void SingularPointsAreFoundToTheLastDigits(string formula, string interval, string expected)
    {
        Check<double>();
        Check<DoubleDouble>();

        void Check<T>()
            where T : struct, IFloatingPointIeee754<T> => Assert.Equal(
            Constants.Standard.Reals<T>(expected),
            Partition<T>(formula, interval).Pieces.Skip(1).Select(piece => piece.Start),
            (a, b) => T.Abs(a - b) <= Rounding<T>.Slack(a));
    }

    [Theory]
    [InlineData("1/sqrt(abs(sin(x)))", "pi")]
    [InlineData("abs(x^2-5)^-0.5", "sqrt(5)")]
    [InlineData("log(abs(log(x)-1))", "e")]
    [InlineData("abs(3*x-7)^-0.5", "7/3")]
    [InlineData("tan(x/2)", "pi")]
    [InlineData("loggamma(-x/3)", "3")]
    public void ASingularPointIsTheNumberThatOneWouldType(string formula, string point) =>
        Assert.Equal(Constants.Standard.Real<double>(point), Partition<double>(formula, "[2,4]").Pieces[0].End);

    [Theory]
    [InlineData("sin(10*x)/(pi*x)")]
    [InlineData("(1-cos(x))/x^2")]
    [InlineData("x/(exp(x)-1)")]
    [InlineData("exp(sin(x-1/3)/(3*x-1))")]
    [InlineData("1/gamma(x)")]
    [InlineData("1/(2+cos(50*x))+sqrt(1+x^2)")]
    [InlineData("1/(x^2-x+0.2500001)")]
    public void ASmoothFormulaIsNotSplit(string formula) => Assert.Single(Partition<double>(formula, "[-2,2]").Pieces);

    [Fact]
    public void RandomSingularPointsAndExponentsGiveTheirIntegrals()
    {
        var random = new Random(13);
        for (int trial = 0; trial < 20; trial++)
        {
            // With u = g(x) − g(c), the integral of |u|^p g′ is that of |u|^p.
            (string g, string slope) = random.GetItems<(string, string)>(
                [("X", "1"), ("X^3", "3*x^2"), ("exp(X)", "exp(x)"), ("sin(X)", "cos(x)"), ("log(X)", "1/x")], 1)[0];
            var constants = Constants.Parse($"c={random.Next(300, 1400)}/1000; p={random.Next(-90, 150)}.5/100");
            string U(string x) => $"abs({g.Replace("X", x)}-{g.Replace("X", "c")})";
            string text = $"{U("x")}^p*{slope} on [0.25,1.5]";
            Sample<double> integral = Formula.Parse(text, constants).ToFun<double>().EstimateIntegral();
            Octuple exact = constants.Real<Octuple>($"({U("0.25")}^(p+1)+{U("1.5")}^(p+1))/(p+1)");
            Assert.InRange(integral.Error, (double)Octuple.Abs(integral.Value.Real - exact), 1e-11 * (double)exact);
        }
    }

    private static FormulaPartition<T> Partition<T>(string formula, string interval)
        where T : struct, IFloatingPointIeee754<T> => new(
        new(Grammar.ParseFormula(formula)), Constants.Standard.Interval<T>(interval), true, CancellationToken.None);
}
