using FastFred.Operators;
using FastFred.Precision;
using static FastFred.Tests.FunChecks;
using static FastFred.Tests.Truth;

namespace FastFred.Tests;

public class SegmentedFunctionTests
{
    private const double Infinity = double.PositiveInfinity;

    [Fact]
    public void ADelegateMayBeSingularOrUnbounded()
    {
        var chiSquared = Fun.Approximate(x => Math.Exp(-x / 2) / Math.Sqrt(x), 0, Infinity);
        AssertRight(x => Octuple.Exp(-x / 2) / Octuple.Sqrt(x), chiSquared, [1e-250, 1e-9, 3, 1200]);
        AssertRight(Octuple.Sqrt(2 * Octuple.Pi), chiSquared.EstimateIntegral(), 1e-13);
        Assert.Equal(Infinity, chiSquared[0]);
        Assert.False(chiSquared.IsPolynomial);
        Assert.Throws<InvalidOperationException>(() => chiSquared.Pieces[0].RealCoefficients.Length);
    }

    [Fact]
    public void ASingularityAwayFromZeroNeedsItsDistanceAndTheAdviceWorks()
    {
        AssertRefused<NumericalException>(
            "delegate of the distance", () => Fun.Approximate(x => 1 / Math.Sqrt(1 - x), 0.0, 1.0));
        Fun<double> f = Fun.ApproximatePiecewise<double>(
            (anchor, offset) => 1 / Math.Sqrt(Math.Abs(anchor - 1 + offset)), new(0, 5), new() { Breakpoints = [1] });
        AssertRight(6, f.EstimateIntegral(), 1e-13);
    }

    [Fact]
    public void ABoundedSingularityHasAllItsDigitsAtItsOwnPoint() =>
        AssertRight(x => (Octuple)4 / 5, Text("1-(sqrt(x)+sqrt(1-x))/5 on [0,1]"), [0, 1], 1e-14);

    [Fact]
    public void ANarrowPeakGetsShortPolynomialPieces()
    {
        var peak = Fun.Approximate(x => 1 / (1 + 1e10 * (x - 6563) * (x - 6563)), 6000.0, 7000.0);
        Assert.True(peak.IsPolynomial && peak.Pieces.Sum(piece => piece.Degree) < 3000, peak.ToString());
        AssertRight((Octuple.Atan(563e5) + Octuple.Atan(437e5)) / 1e5, peak.EstimateIntegral(), 1e-5);
    }

    [Fact]
    public void APulseThatADelegateComputesByCancellationIsNotLost()
    {
        Fun<double> pulse = Fun.ApproximatePiecewise<double>(
            x => (Math.Exp(-x / 5e-9) - Math.Exp(-x / 1e-9)) / 4e-9, new(0, 1), new());
        Assert.Equal(1, pulse.Integral().Real, 1e-14);
    }

    [Fact]
    public void MassFarFromZeroIsFoundOrRefusedAndTheAdviceWorks()
    {
        static Func<double, double> Bump(double centre) => x => Math.Exp(-(x - centre) * (x - centre));
        Interval<double> line = new(-Infinity, Infinity);
        Octuple mass = Octuple.Sqrt(Octuple.Pi);
        AssertRight(mass, Fun.Approximate(Bump(300), line).EstimateIntegral());
        AssertRefused<NumericalException>("landmark", () => Fun.Approximate(Bump(3e7), line));
        AssertRight(
            mass, Fun.ApproximatePiecewise(Bump(3e7), line, new() { Landmarks = [3e7] }).EstimateIntegral(), 1e-6);
        AssertRight(mass, Fun.Approximate(Bump(3e7), 3e7 - 9, 3e7 + 9).EstimateIntegral(), 1e-6);
    }

    [Theory]
    [InlineData("1/x on [0,1]", "x = 0 that is not integrable", "1/x on [1e-30,1]", 69.07755278982137)]
    [InlineData("1/(x-2)^2 on [0,3]", "x = 2 that is not integrable", "1/(x-2)^2 on [0,1]", 0.5)]
    [InlineData("-1/(x*log(x)) on [0,1/e]", "not integrable", "-1/(x*log(x)) on [exp(-e),1/e]", 1)]
    [InlineData("exp(x) on [0,inf]", "overflows", "exp(x) on [0,log(3)]", 2)]
    [InlineData("sin(x) on [0,inf]", "finite interval", "sin(x) on [0,pi]", 2)]
    public void WhatCannotBeHeldIsRefusedAndTheAdviceWorks(string text, string cause, string mended, double integral)
    {
        AssertRefused<NumericalException>(cause, () => Text(text));
        Assert.Equal(integral, Text(mended).EstimateIntegral().Value.Real, 1e-13 * integral);
    }

    [Fact]
    public void ArithmeticAndCalculusKeepRelativeAccuracy()
    {
        (Fun<double> f, Fun<double> g) = (Text("x^(-1/4)*exp(-x) on [0,inf]"), Text("1/(1+x) on [0,inf]"));
        static Octuple F(Octuple x) => Octuple.Exp(-x) / Octuple.Sqrt(Octuple.Sqrt(x));
        double[] points = [1e-100, 0.3, 7, 400];
        AssertRight(x => F(x) / (1 + x), f * g, points);
        AssertRight(x => F(x) + 1 / (1 + x) + 2, f + g + 2.0, points);
        AssertRight(x => -F(-x) / 3, (-f / 3.0).Reflect(), [-1e-100, -400]);
        AssertRight(x => -1 / ((1 + x) * (1 + x)), g.Derivative(), [0.3, 7, 1e30], 1e-9);
        AssertRight(F, f.Restrict(new(100, 300)), [100, 299]);
        Assert.True(f.Restrict(new(100, 300)).IsPolynomial);
        Assert.Equal(Math.Pow(Math.PI / 2, 0.25), f.Norm(), 1e-14);
        AssertRefused<NumericalException>("not integrable", f.Derivative);
        AssertRefused<NumericalException>("not integrable", () => f * f * f * f);
    }

    [Fact]
    public void RunningIntegralsKeepTheirSmallValues()
    {
        foreach (string interval in new[] { "[-inf,inf]", "[-38,38]" })
        {
            Fun<double> f = Text($"2*exp(-x^2)/sqrt(pi) on {interval}");
            AssertRight(x => SpecialFunctions.Erfc(-x), f.Antiderivative(), [-20, -3, 0, 30]);
            AssertRight(SpecialFunctions.Erfc, f.TailIntegral(), [-30, 0, 3, 20]);
        }

        AssertRight(x => Octuple.Log(1 + x), Text("1/(1+x) on [0,inf]").Antiderivative(), [1, 1e60]);
    }

    [Fact]
    public void MomentsAndQuantilesMatchClosedForms()
    {
        Fun<double> pareto = Text("x^(-4.5) on [1,inf]");
        AssertRight((Octuple)7 / 5, pareto.Mean());
        AssertRight((Octuple)7 / 3 - (Octuple)49 / 25, pareto.Variance());
        foreach (double p in new[] { 1e-9, 0.5, 1 - Math.ScaleB(1, -10) })
            AssertRight(Octuple.Pow(1 - (Octuple)p, (Octuple)(-2) / 7), pareto.Quantile(p));
        AssertRight(1e-40, Text("1/sqrt(x) on [0,1]").Quantile(1e-20), 1e-10);
        AssertRight(1e-30, Text("x on [0,1]").Quantile(1e-60), 1e-10);
        AssertRight(1.25, Joined(Box(0, 1), Box(1.25, 2.25)).Quantile(0.5 + 1e-15), 0.3);
    }

    [Fact]
    public void WhatDivergesSaysSo()
    {
        Fun<double> cauchy = Text("1/(1+x^2) on [-inf,inf]"), slow = Text("1/sqrt(1+x^2) on [-inf,inf]");
        AssertRefused<NumericalException>("mean cannot be given. The integral diverges", () => cauchy.Mean());
        AssertRefused<NumericalException>("diverges", () => slow.Integral());
        AssertRefused<NumericalException>("diverges", slow.Antiderivative);
        AssertRefused<NumericalException>("diverges", () => Text("1/(x*log(x)) on [2,inf]").Integral());
        AssertRefused<NumericalException>("diverges", () => slow.Convolve(Text("1 on [0,inf]")));
        AssertRefused<NumericalException>("no density", () => Text("x*exp(-x^2) on [-inf,inf]").Mean());
        AssertRefused<ArgumentException>("negative near", () => Text("x on [-1,2]").Quantile(0.5));
    }

    [Fact]
    public void AnInterpolantCarriesItsDistanceThroughEveryOperation()
    {
        var f = Fun.Interpolate(x => Math.Abs(x), -1.0, 1.0, 20);
        Assert.InRange(f.ErrorAt(0.1), 0.02, 0.2);
        Fun<double>[] results = [f * 1.0, f + 1.0, f * f, f.Reflect(), f.Antiderivative(), f.Convolve(Box(0, 1))];
        Assert.All(results, result => Assert.True(result.HasLostDigitsAt(0.5)));
        Assert.True(f.Restrict(new(0, 1)).ToPrecision<Octuple>().HasLostDigitsAt(0.5));
    }

    [Fact]
    public void AFormulaThatIsRealOnlyAtItsNodesHasAnInterpolantWithNoDigits() =>
        Assert.True(Text("sqrt(x-0.001) on [0,1] degree 3").HasLostDigitsAt(0.5));

    [Fact]
    public void LostDigitsAreToldFromAnOrdinaryZero()
    {
        Assert.False(Fun.Approximate(Math.Sin, 0.0, 9.0).HasLostDigitsAt(Math.PI));
        Assert.False(Text("sqrt(1-x)*log(1-x) on [0,1]").HasLostDigitsAt(1));
        Fun<double> growth = Fun.Approximate(Math.Exp, 0.0, 60.0);
        Assert.True(growth.HasLostDigitsAt(1));
        Assert.False(growth.HasLostDigitsAt(59));
        Assert.False(Text("exp(x) on [0,60]").HasLostDigitsAt(1));
    }

    [Fact]
    public void SegmentsChangePrecision()
    {
        Fun<DoubleDouble> wide = FastFred.Formulas.Formula.Parse("exp(-x)/sqrt(x-1/3) on [1/3,inf]")
            .ToFun<DoubleDouble>();
        Octuple mass = Octuple.Sqrt(Octuple.Pi) * Octuple.Exp((Octuple)(-1) / 3);
        Assert.InRange((double)(Octuple.CreateChecked(wide.Integral().Real) - mass), -1e-30, 1e-30);
        AssertRight(mass, wide.ToPrecision<double>().EstimateIntegral(), 1e-13);
        Assert.InRange((double)(wide.ToPrecision<Octuple>().Integral().Real - mass), -1e-30, 1e-30);
    }

    [Fact]
    public void LiteralsAndIntervalsCompileInEveryPrecision()
    {
        Fun<DoubleDouble> f = Fun.Approximate<DoubleDouble>(DoubleDouble.Exp, new(0, 1));
        DoubleDouble value = (1.0 - (3.0 * f * 2.0 / 4.0 + 1.0 - 2.0))[1];
        Assert.InRange((double)(value - (2 - 1.5 * DoubleDouble.E)), -1e-30, 1e-30);
    }
}
