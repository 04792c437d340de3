using FastFred.Formulas;
using FastFred.Formulas.Evaluation;
using FastFred.Formulas.Pieces;
using FastFred.Formulas.Syntax;
using FastFred.Operators;
using FastFred.Operators.Numbers;
using FastFred.Precision;

namespace FastFred.Tests;

public class OffsetTests
{
    // The last column is the same function of the distance x from the anchor, written so that nothing cancels.
    [Theory]
    [InlineData("1/sqrt(1-x^2)", "1", -1, "1/sqrt(x*(2-x))")]
    [InlineData("abs(x-1/3)^-0.5", "1/3", -1, "1/sqrt(x)")]
    [InlineData("1/sqrt(sin(x))", "pi", -1, "1/sqrt(sin(x))")]
    [InlineData("log(1+cos(x))", "pi", 1, "log(2)+2*log(sin(x/2))")]
    [InlineData("sqrt(tan(x))", "pi/2", -1, "1/sqrt(tan(x))")]
    [InlineData("1-exp(-x^1.5)", "0", 1, "-expm1(-x*sqrt(x))")]
    [InlineData("1/sqrt(-log(10*x))", "0.1", -1, "1/sqrt(-log1p(-10*x))")]
    [InlineData("acos(3*x)", "1/3", -1, "2*asin(sqrt(1.5*x))")]
    [InlineData("atanh(x/0.7)", "-0.7", 1, "log(x/(1.4-x))/2")]
    [InlineData("log1p(-x^3)", "1", -1, "log(x*(3-3*x+x^2))")]
    [InlineData("sqrt(2^x-sqrt(2))", "1/2", 1, "sqrt(sqrt(2)*expm1(x*log(2)))")]
    [InlineData("sqrt(1/x-1/0.3)", "0.3", -1, "sqrt(x/(0.3*(0.3-x)))")]
    [InlineData("(1+floor(10*x)-10*x)^-0.25", "0.3", -1, "(10*x)^-0.25")]
    [InlineData("sqrt(max(x,1/3)-1/3)", "1/3", 1, "sqrt(x)")]
    [InlineData("loggamma(3*x)", "-1/3", 1, "log(gamma(1+3*x)/(3*x*(1-3*x)))")]
    [InlineData("((1e20+x)-1e20)/sqrt(x-1)", "1", 1, "(1+x)/sqrt(x)")]
    [InlineData("sqrt(x-0.1+0*i)", "0.1", -1, "i*sqrt(x)")]
    [InlineData("sqrt(cosh(x)-cosh(0.3))", "0.3", 1, "sqrt(2*sinh(0.3+x/2)*sinh(x/2))")]
    [InlineData("tanh(x)-tanh(0.3)", "0.3", 1, "sinh(x)/(cosh(0.3)*cosh(0.3+x))")]
    [InlineData("sech(0.3)-sech(x)", "0.3", 1, "2*sinh(0.3+x/2)*sinh(x/2)/(cosh(0.3)*cosh(0.3+x))")]
    [InlineData("sqrt(atan(x)-pi/4)", "1", 1, "sqrt(atan(x/(2+x)))")]
    public void ATinyOffsetKeepsItsDigits(string formula, string anchor, int side, string ofDistance)
    {
        var exact = new Evaluator<Octuple>(Grammar.ParseFormula(ofDistance));
        Check<double>();
        Check<DoubleDouble>();
        if (!formula.Contains("1e20", StringComparison.Ordinal))
            Check<Octuple>();

        void Check<T>()
            where T : struct, IFloatingPointIeee754<T>
        {
            Func<T, Sample<T>> beside = Beside<T>(formula, anchor, side);
            foreach (int octaves in (int[])[5, 20, 45, 54, 100, 300, 600])
            {
                T distance = T.ScaleB(T.Pi / T.E, -octaves);
                Sample<T> sample = beside(distance);
                ComplexNumber<Octuple> expected = exact.Evaluate(Octuple.CreateChecked(distance)).Value;
                Octuple error = (Sample<Octuple>.From(sample).Value - expected).Magnitude;
                Octuple allowed = Octuple.CreateChecked(Rounding<T>.Epsilon) * expected.Magnitude * 256;
                Assert.True(error <= allowed, $"{typeof(T).Name} at 2^-{octaves}: {sample.Value} for {expected}");
            }
        }
    }

    [Fact]
    public void AFunctionWithNoRuleForItsIncrementStillKeepsDoublePrecision() => Assert.Equal(
        1, Beside<double>("(erf(x)-erf(1))*e*sqrt(pi)/2", "1", 1)(1e-200).Value.Real / 1e-200, 1e-15);

    [Fact]
    public void CancellationOfHigherOrderIsDeclared()
    {
        Sample<double> sample = Beside<double>("(x-sin(x))/x^3", "0", 1)(1e-60);
        Assert.False(Math.Abs(sample.Value.Real - 1.0 / 6) > sample.Error);
    }

    [Fact]
    public void APeakIsNotMovedToItsRoundedCentre()
    {
        const string Peak = "1/((x-6563.1)^2+1e-12)";
        Octuple x = (Octuple)6563.1 + 1e-6;
        double expected = (double)new Evaluator<Octuple>(Grammar.ParseFormula(Peak)).Evaluate(x).Value.Real;
        Assert.Equal(1, Beside<double>(Peak, "6563.1", 1)(1e-6).Value.Real / expected, 1e-15);
    }

    private static Func<T, Sample<T>> Beside<T>(string text, string anchor, int side)
        where T : struct, IFloatingPointIeee754<T>
    {
        var formula = new Evaluator<T>(Grammar.ParseFormula(text));
        T point = Constants.Standard.Real<T>(anchor), sign = T.CreateChecked(side), other = point + T.ScaleB(sign, -4);
        var piece = new Interval<T>(T.Min(point, other), T.Max(point, other));
        var sampler = new FormulaSampler<T>(formula, piece, Branches.On(formula, piece, formula.Length - 1));
        return distance => sampler.At(point, sign * distance);
    }
}
