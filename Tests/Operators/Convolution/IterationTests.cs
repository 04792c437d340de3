using FastFred.Operators;
using FastFred.Precision;
using static FastFred.Tests.Truth;

namespace FastFred.Tests;

/// <summary>Values, sizes and estimates stay steady through many convolutions.</summary>
public sealed class IterationTests
{
    [Fact]
    public void SumOfAHundredExponentialVariables()
    {
        Fun<double> f = Text("exp(-x) on [0,inf]"), p = Steps(f, 99, q => q.Convolve(f));

        Assert.Equal(1, p.Integral().Real, 1e-12);
        AssertRight(1, p.EstimateIntegral(), 1e-10);
        AssertRight(
            x => Octuple.Pow(x, 99) * Octuple.Exp(-x) / SpecialFunctions.Gamma((Octuple)100), p, [60, 99, 500], 1e-9);
        Assert.InRange(p.Pieces.Count, 1, 64);
    }

    [Fact]
    public void ThousandStepsOfAnOperator()
    {
        static Fun<T> Diffuse<T>()
            where T : struct, IFloatingPointIeee754<T>
        {
            Fun<T> kernel = Formulas.Formula.Parse("exp(-200*x^2)*sqrt(200/pi) on [-2,2]").ToFun<T>();
            return Steps(
                Fun.Approximate(T.Cos, -T.One, T.One), 1000, new FredholmOperator<T>(kernel, new(-T.One, T.One)).Apply);
        }

        (Fun<double> u, Fun<DoubleDouble> wider) = (Diffuse<double>(), Diffuse<DoubleDouble>());

        foreach (double x in new[] { -1, 0, 0.7 })
            Assert.InRange(u.ErrorAt(x), Math.Abs((double)(wider[x] - u[x])), 1e-9);
        Assert.Equal(0, u.Mean().Value.Real, 1e-12);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void DownAndOutCall()
    {
        Fun<double> step = Text("exp(-(x-0.03/250)^2/(2*0.04/250))/sqrt(2*pi*0.04/250) on [-inf,inf]");
        var alive = new Interval<double>(Math.Log(0.95), double.PositiveInfinity);

        Fun<double> p = Steps(step.Restrict(alive), 249, q => q.Convolve(step).Restrict(alive));

        Assert.Equal(
            6.19804540385, (p.Restrict(new(0, 6)) * Text("100*exp(-0.05)*(exp(x)-1) on [0,6]")).Integral().Real, 1e-10);
    }

    // Each step multiplies the Fourier transform, whose value at 0 is the mass, and adds to the variance.
    [Fact]
    public void TimeStepperOnTheWholeLine()
    {
        Fun<double> k = Text("exp(-x^2/2)/sqrt(2*pi) on [-inf,inf]");

        Fun<double> u = Steps(k, 40, v => v * 0.875 + v.Convolve(k) * 0.125);

        AssertRight(1, u.EstimateIntegral());
        AssertRight(6, u.Variance(), 1e-10);
        Assert.InRange(u.Pieces.Count, 1, 80);
    }

    // A cosine is only damped and shifted, by the kernel's Fourier transform.
    [Fact]
    public void BreaksOfALopsidedKernelDoNotPileUp()
    {
        (double left, double right) = (-0.03, 0.0407);
        Fun<double> box = Fun.FromLegendre([1 / (right - left)], left, right);

        Fun<double> u = Steps(Text("cos(pi*x) on [-1,1]"), 300, v => v.Convolve(box, ConvolutionMode.Circular));

        Octuple half = Octuple.Pi * ((Octuple)right - left) / 2, damping = Octuple.Pow(Octuple.Sin(half) / half, 300);
        AssertRight(x => damping * Octuple.CosPi(x - 150 * ((Octuple)left + right)), u.Plain, [-0.4, 0.6], 1e-9);
        Assert.InRange(u.Pieces.Count, 1, 64);
    }

    [Fact]
    public void AnEstimateChangesNoValue()
    {
        Fun<double> f = Text("sqrt(x)*exp(-x) on [0,inf]"), doubted = f.WithErrors(error => 1e6 * error);
        double[] points = [0.01, 1, 30];

        Assert.Equal(f.Convolve(f).Evaluate(points), doubted.Convolve(f).Evaluate(points));
        Assert.InRange(doubted.Convolve(f).ErrorAt(1) / f.Convolve(f).ErrorAt(1), 1e4, 1e6);
    }

    private static Fun<T> Steps<T>(Fun<T> start, int count, Func<Fun<T>, Fun<T>> step)
        where T : struct, IFloatingPointIeee754<T> => Enumerable.Range(0, count).Aggregate(start, (u, _) => step(u));
}
