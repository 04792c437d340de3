using FastFred.Formulas;
using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Tests;

public class MeshSolverTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(1, 24, false)]
    [InlineData(2, 4, true)]
    public void RandomPowersAreSolvedWithinTheirEstimates(int seed, int count, bool isFredholm)
    {
        var random = new Random(seed);
        List<double> ratios = [];
        for (int trial = 0; trial < count; trial++)
        {
            // The kernel is (x − κ)₊^g and the right side (x − c)₊^β, so the Neumann series is one of Beta integrals.
            double g = trial % 4 == 3 ? 0 : random.NextDouble() * 2 - 0.7;
            double beta = trial % 3 == 2 ? 0 : random.NextDouble() * 2 - 0.9;
            double delay = trial % 2 == 0 ? 0 : 0.15 + random.NextDouble() / 2, a = random.Next(-2, 3), b = a + 1;
            double c = a + (random.Next(2) == 0 ? 0 : random.NextDouble() / 2);
            var lambda = new ComplexNumber<double>(random.NextDouble() - 0.7, trial % 5 == 4 ? 0.3 : 0);
            (Fun<double> kernel, Fun<double> f) = (Power(delay, g, new(-1, 1)), Power(c, beta, new(a, b)));
            Fun<double> y = isFredholm ? Fredholm(kernel, lambda, f) : Volterra(kernel, lambda, f);

            foreach (double x in new[] { c + 1e-9, c + 0.01, c + delay + 1e-6, (c + b) / 2, b }.Where(x => x <= b))
            {
                ComplexNumber<Octuple> exact = default, term = SpecialFunctions.Gamma((Octuple)beta + 1);
                var step =
                    new ComplexNumber<Octuple>(lambda.Real, lambda.Imaginary) * SpecialFunctions.Gamma((Octuple)g + 1);
                for (int n = 0; n < 400 && (Octuple)x - c - (Octuple)delay * n is var d && d > 0; n++, term *= step)
                {
                    Octuple power = beta + n * ((Octuple)g + 1);
                    ComplexNumber<Octuple> part = term * (Octuple.Pow(d, power) / SpecialFunctions.Gamma(power + 1));
                    exact += part;
                    if (part.Magnitude < 1e-22 * exact.Magnitude)
                        break;
                }

                (ComplexNumber<double> value, double error) = y.Estimate([x])[0];
                double miss = (double)(exact - new ComplexNumber<Octuple>(value.Real, value.Imaginary)).Magnitude;
                Assert.True(miss <= error, $"trial {trial} at {x}: {miss} against {error}");
                Assert.InRange(
                    miss, 0, 1e-12 * Math.Max(1, value.Magnitude) + 1e-15 * value.Magnitude / Math.Abs(x - c - delay));
                ratios.Add(error / Math.Max(miss, 2.2e-16 * value.Magnitude));
            }
        }

        Assert.InRange(ratios.Order().ElementAt(ratios.Count / 2), 1, 100);
    }

    [Fact]
    public void AbelsEquationOfTheFirstKindRecoversRandomPowers()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 8; trial++)
        {
            double g = -0.1 - 0.8 * random.NextDouble(), beta = random.NextDouble() * 2 - 0.8;
            double c = trial % 2 * random.NextDouble() / 2;
            double factor =
                SpecialFunctions.Gamma(g + 1) * SpecialFunctions.Gamma(beta + 1) / SpecialFunctions.Gamma(g + beta + 2);
            Fun<double> y = FirstKind(Power(0, g, new(0, 1)), Power(c, beta + g + 1, new(0, 1)) * factor);
            foreach (double x in new[] { c + 1e-12, c + 1e-3, 1 })
                Holds(y, x, Math.Pow(x - c, beta), 1e-10 * Math.Pow(x - c, beta));
        }
    }

    [Theory]
    [InlineData("1/sqrt(abs(x))", "2*sqrt(x)+2*sqrt(1-x)")]
    [InlineData("log(abs(x))", "x*log(x)+(1-x)*log(1-x)-1")]
    [InlineData("i/sqrt(abs(x-0.3))", "2*i*(sign(x-0.3)*sqrt(abs(x-0.3))+sqrt(1.3-x))")]
    public void AConstantIsRecoveredFromItsImage(string kernel, string image)
    {
        Fun<double> y = Fredholm(Parse($"{kernel} on [-1,1]"), 0.1, Parse($"1-({image})/10 on [0,1]"));
        foreach (double x in new[] { 0, 1e-10, 0.3, 0.77, 1 })
            Holds(y, x, 1, 1e-12);
    }

    [Fact]
    public void ABoxKernelBreedsBreakpointsBothWays()
    {
        Fun<double> kernel = Parse("0 on [-1,-1/sqrt(2)]; 1 on [-1/sqrt(2),e/7]; 0 on [e/7,1]");
        Fun<double> f = Parse("exp(x) on [0,1]");
        Fun<double> y = Fredholm(kernel, -2.0, f);
        Fun<double> residual = y + kernel.Convolve(y).Restrict(f.Domain) * 2.0 - f;
        Assert.InRange(residual.Norm(), 0, 1e-14);
    }

    [Fact]
    public void LovesEquationWithANarrowGapMatchesItsSeries()
    {
        Fun<double> y = Fredholm(Parse("1e-4/(pi*(x^2+1e-8)) on [-2,2]"), 1.0, Parse("1 on [-1,1]"));
        Assert.True(y.IsPolynomial);
        Assert.Equal(1, y.EstimateIntegral().Value.Real / (2 * Math.PI) / 2500.96519630529, 1e-11);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void ANarrowEchoBetweenTheCollocationPointsIsFound()
    {
        // A pulse of variance s² returns after each delay with the kernel's variance added.
        Fun<double> y = Volterra(
            Parse("exp(-(x-0.37)^2/2e-8)/sqrt(2e-8*pi) on [0,1]"), 0.5, Parse("exp(-(x-0.21)^2/2e-8) on [0,1]"));
        Holds(y, 0.58, 0.5 / Math.Sqrt(2), 1e-11);
        Holds(y, 0.95, 0.25 / Math.Sqrt(3), 1e-11);
    }

    [Theory]
    [InlineData("10*heaviside(0.1-x)", 30, 0.05, 0.01 / 3)]
    [InlineData("1e8*x*exp(-1e4*x)", 1, 2e-4, 6e-8)]
    [InlineData("2e4*exp(-1e8*x^2)/sqrt(pi)", 1, 5.641895835477563e-5, 5e-9)]
    public void ALayerBeforeTheFirstCollocationPointIsFound(string density, int end, double mean, double square)
    {
        // 1 + x/mean meets the equation at 0 and beyond the layer, but renewal theory gives another constant.
        Fun<double> y = Volterra(Parse($"{density} on [0,{end}]"), 1.0, Parse($"1 on [0,{end}]"));
        Holds(y, end, end / mean + square / (2 * mean * mean), 1e-10 * end / mean);
    }

    [Fact]
    public void TheEchoOfAnEndInAKernelOfMeanZeroIsFound()
    {
        // Until the second echo, y = 1 + ∫₀ˣ k.
        Fun<double> y = Volterra(
            Parse("0 on [0,0.6]; 1e3 on [0.6,0.601]; -1e3 on [0.601,0.602]; 0 on [0.602,1]"), 1.0, Parse("1 on [0,1]"));
        Holds(y, 0.601, 2, 1e-12);
    }

    [Fact]
    public void ErrorsDoNotGrowWhereTheSolutionIsStable()
    {
        Fun<double> y = Volterra(Parse("1/sqrt(pi*x) on [0,1000]"), -1.0, Parse("1 on [0,1000]"));
        Holds(y, 1000, SpecialFunctions.Erfcx(Math.Sqrt(1000)), 1e-14);
    }

    [Fact]
    public void ALogarithmicRightSideNeedsNoPower()
    {
        // The integral of ln t from 0 is x ln x − x.
        Fun<double> f = Parse("log(x)*(1+x)-x on [0,1]");
        Fun<double> y = Volterra(Parse("1 on [0,1]"), -1.0, f);
        foreach (double x in new[] { 1e-200, 1e-5, 0.5 })
            Holds(y, x, Math.Log(x), 1e-12);
    }

    [Fact]
    public void DerivativesAndConditionsGoWithSingularKernels()
    {
        OperatorExpression<double> y = Equation.Unknown(0.0, 1.0);
        Fun<double> kernel = Parse("1/sqrt(abs(x)) on [-1,1]"), x = Parse("x on [0,1]");

        // y = x² − x, whose image is that of its Taylor series about x.
        Fun<double> f = Parse(
            "-2+x*((x^2-x)*2*(sqrt(x)+sqrt(1-x))+(2*x-1)*2/3*((1-x)^1.5-x^1.5)+2/5*(x^2.5+(1-x)^2.5)) on [0,1]");
        Fun<double> boundary = (-y.Derivative(2) + x * y.Fredholm(kernel)).EqualTo(f)
            .Given(y.At(0).EqualTo(0), y.Integral().EqualTo(-1.0 / 6)).Solve().Function;
        Holds(boundary, 0.3, -0.21, 1e-14);

        // Caputo's half derivative relaxes as erfcx(√x).
        Fun<double> caputo = (y.Derivative().Volterra(kernel) * (1 / Math.Sqrt(Math.PI)) + y).EqualTo(0)
            .Given(y.At(0).EqualTo(1)).Solve().Function;
        Holds(caputo, 0.25, SpecialFunctions.Erfcx(0.5), 1e-13);
    }

    [Fact]
    public void TheErrorsOfTheInputsAreCounted()
    {
        Fun<double> f = Fun.Interpolate(Math.Exp, 0.0, 1.0, 6), kernel = Parse("1/sqrt(x) on [0,1]");
        Holds(Volterra(kernel, 1.0, f), 1, Volterra(kernel, 1.0, Parse("exp(x) on [0,1]"))[1], 1e-4);
    }

    [Fact]
    public void WhatHasNoSolutionIsRefused()
    {
        Fun<double> box = Parse("heaviside(1-abs(x)) on [-2,2]"), abel = Parse("1/sqrt(x) on [0,1]");
        static void Refused(string cause, Func<object> solve) =>
            Assert.Contains(cause, Assert.Throws<NumericalException>(solve).Message);
        Refused("singular", () => Fredholm(box, Math.PI / 2, Parse("x on [-1,1]")));
        Refused("not integrable", () => FirstKind(abel, Parse("x^-0.7 on [0,1]")));
        Refused("overflow", () => Volterra(abel, 20.0, Parse("1 on [0,1]")));
    }

    private static Fun<double> Fredholm(Fun<double> kernel, ComplexNumber<double> lambda, Fun<double> f) =>
        IntegralEquation.Fredholm(kernel, f.Domain, lambda, Token).Solve(f, Token).Function;

    private static Fun<double> Volterra(Fun<double> kernel, ComplexNumber<double> lambda, Fun<double> f) =>
        IntegralEquation.Volterra(kernel, f.Domain, lambda, Token).Solve(f, Token).Function;

    private static Fun<double> FirstKind(Fun<double> kernel, Fun<double> f) =>
        IntegralEquation.VolterraFirstKind(kernel, f.Domain, Token).Solve(f, Token).Function;

    private static Fun<double> Parse(string text) => Formula.Parse(text).ToFun<double>();

    private static Fun<double> Power(double start, double power, Interval<double> interval) => Fun.ApproximatePiecewise(
        (double anchor, double offset) => anchor - start + offset is > 0 and var d ? Math.Pow(d, power) : 0,
        interval,
        new() { Breakpoints = [start] });

    private static void Holds(Fun<double> y, double x, double exact, double tolerance)
    {
        Assert.InRange((y.Evaluate(x) - exact).Magnitude, 0, y.ErrorAt(x) + 4e-16 * Math.Abs(exact));
        Assert.InRange((y.Evaluate(x) - exact).Magnitude, 0, tolerance);
    }
}
