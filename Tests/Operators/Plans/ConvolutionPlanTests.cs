using System.Globalization;
using System.Text.RegularExpressions;
using FastFred.Formulas;
using FastFred.Operators;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Operators.Quadrature;
using FastFred.Precision;
using static FastFred.Tests.FunChecks;
using static FastFred.Tests.Samples;

namespace FastFred.Tests;

/// <summary>Plans, against closed forms and the general quadrature in double-double.</summary>
[Trait("Category", "Kernels")]
public class ConvolutionPlanTests
{
    private static readonly Fun<double> Fall = Fun.Approximate(t => Math.Exp(-t), 0.0, 25.0);

    [Theory]
    [InlineData("exp(-x^2) on [-4,4]")]
    [InlineData("exp(-x^2) on [-inf,inf]")]
    [InlineData("exp(-abs(x)) on [-4,4]")]
    [InlineData("1/sqrt(x) on [0,inf]")]
    [InlineData("log(abs(x)) on [-1,3]")]
    [InlineData("exp(-1e4*x^2) on [-0.1,0.1]")]
    [InlineData("1 on [0.5,0.75]")]
    [InlineData("Linear")]
    [InlineData("Spline")]
    [InlineData("Steps")]
    [InlineData("uneven")]
    public void EveryKindOfKernelIsRightWithinItsEstimate(string name)
    {
        double[] grid = Sequence(100, k => (k + (name == "uneven" ? 0.3 * Math.Sin(k) : 0)) / 32);
        Fun<double> kernel = name.Contains('[') ? Formula.Parse(name).ToFun<double>() : Fun.FromSamples<double>(
            grid, new Random(1).Uniform(100), name == "uneven" ? default : Enum.Parse<SampleInterpolation>(name));
        Segment<DoubleDouble>[] exact = kernel.ToPrecision<DoubleDouble>().Segments;
        Fun<DoubleDouble> v = Formula.Parse("cos(3*x)+abs(x-1) on [0,4]").ToFun<DoubleDouble>();
        ConvolutionPlan<double>[] plans =
            [new(kernel, [0, 1, 4], 36), new(kernel, [0, 1, 4], 36, Sequence(333, k => 9 - k / 32.0))];

        foreach (ConvolutionPlan<double> plan in plans)
        {
            (double[] found, double estimate) = Apply(plan, t => Math.Cos(3 * t) + Math.Abs(t - 1));

            Assert.InRange(estimate, 0, 5e-13 * found.Max(Math.Abs));
            for (int i = 0; i < found.Length; i += found.Length / 11)
            {
                var truth = ProductIntegral<DoubleDouble>.Convolution(exact, v.Segments, new(plan.Points[i]));
                Assert.Equal(truth.Result.Value.Real.High, found[i], estimate);
            }
        }
    }

    [Fact]
    public void EachPrecisionKeepsItsDigits()
    {
        Check<float>(16, 1e3);
        Check<double>(20, 300);
        Check<DoubleDouble>(36, 1e3);
        Check<Octuple>(64, 1e4);

        // Over [0, 1], exp(−|x|) ∗ exp is (3/2 − x) exp(x) − exp(−x)/2, and exp(x) ∗ exp is exp(x).
        static void Check<T>(int nodes, double roundings)
            where T : struct, IFloatingPointIeee754<T>
        {
            T half = Rounding<T>.Half;
            Func<T, T>[] truths = [x => (T.One + half - x) * T.Exp(x) - half * T.Exp(-x), T.Exp];
            foreach ((string kernel, Func<T, T> truth) in new[] { "exp(-abs(x))", "exp(x)" }.Zip(truths))
            {
                Fun<T> Half(T start) => Fun.Approximate(
                    x => T.Exp(kernel == "exp(x)" ? x : -T.Abs(x)), start, start + T.One);
                var plan = new ConvolutionPlan<T>(Fun.Join([Half(-T.One), Half(T.Zero)]), [T.Zero, T.One], nodes);
                (T[] found, T estimate) = Apply(plan, T.Exp);

                Assert.InRange(double.CreateChecked(estimate / Rounding<T>.Epsilon), 0, roundings);
                Assert.All(found.Index(), y => Assert.True(T.Abs(y.Item - truth(plan.Points[y.Index])) <= estimate));
            }
        }
    }

    [Theory]
    [InlineData(-300, 0)]
    [InlineData(0, 0)]
    [InlineData(300, 0)]
    [InlineData(0, 1e6)]
    public void ASmoothKernelOnManyNodesIsRightInAnyUnits(int exponent, double shift)
    {
        Fun<double> kernel = Fun.Approximate(Math.Cos, -3.0, 3.0) * Math.ScaleB(1, exponent);
        var plan = new ConvolutionPlan<double>(kernel, [shift, shift + 1, shift + 3], 100);
        (double[] found, double estimate) = Apply(plan, t => Math.Sin(t - shift));

        Assert.InRange(Math.ScaleB(estimate, -exponent), 0, 2e-13 * (1 + shift));
        Assert.All(found.Index(), y => Assert.Equal(
            Math.ScaleB(Truth(plan.Points[y.Index] - shift), exponent), y.Item, estimate));

        static double Truth(double x) => 1.5 * Math.Sin(x) + (Math.Cos(x) - Math.Cos(6 - x)) / 4;
    }

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-5)]
    [InlineData(1e-12)]
    public void AShortLifetimeIsRefusedUntilTheRemedyIsTaken(double lifetime)
    {
        double Model(double t) => Math.Exp(-t / 2) + Math.Exp(-t / lifetime) / lifetime;
        double Truth(double x) => 2 * (Math.Exp(-x / 2) - Math.Exp(-x)) + Math.Exp(-x) / (1 - lifetime);
        List<double> breaks = [0, 25];
        ConvolutionPlan<double> Plan() => new(Fall, [.. breaks.Order()], 40, [1, 3]);

        while (Record.Exception(() => Apply(Plan(), Model)) is NumericalException refusal && breaks.Count < 20)
        {
            Match advice = Regex.Match(refusal.Message, @"Add a break at ([^, ]+)");
            breaks.Add(double.Parse(advice.Groups[1].Value, CultureInfo.InvariantCulture));
        }

        (double[] found, double estimate) = Apply(Plan(), Model);
        Assert.InRange(breaks.Count, 3, 19);
        Assert.InRange(estimate, 0, 1e-7);
        Assert.Equal(Truth(1), found[0], estimate);
        Assert.Equal(Truth(3), found[1], estimate);
    }

    [Fact]
    public void APlanThatSeesOnlyATailHasItsDigits()
    {
        var plan = new ConvolutionPlan<double>(Formula.Parse("exp(-x) on [0,99]").ToFun<double>(), [0, 1], 8, [80]);
        (double[] found, double estimate) = Apply(plan, _ => 1);

        Assert.Equal(Math.Exp(-79) - Math.Exp(-80), found[0], estimate);
        Assert.InRange(estimate / found[0], 0, 1e-12);
    }

    [Fact]
    public void WithoutAToleranceTheEstimateCoversKinksAndJumps()
    {
        var random = new Random(2);
        double[] points = Sequence(41, k => k / 40.0);
        foreach (int nodes in new[] { 8, 21, 70 })
        {
            var plan = new ConvolutionPlan<double>(Box(0, 0.1), [0, 1], nodes, points)
            {
                Tolerance = double.PositiveInfinity,
            };
            foreach ((int power, double c) in Sequence(60, k => (k % 3, random.NextDouble())))
            {
                double Integral(double x) => Math.Pow(Math.Max(x - c, 0), power + 1) / (power + 1);
                (double[] found, double estimate) = Apply(plan, t => t > c ? Math.Pow(t - c, power) : 0);

                Assert.All(points.Zip(found), y =>
                    Assert.Equal(Integral(y.First) - Integral(y.First - 0.1), y.Second, estimate));
            }
        }
    }

    [Fact]
    public void TheErrorOfAFunctionFromValuesCoversKinksAndJumps()
    {
        var random = new Random(3);
        double worst = 0;
        foreach (int nodes in new[] { 8, 13, 21, 40, 70, 150 })
        {
            var plan = new ConvolutionPlan<double>(Box(0, 0.1), [0, 1], nodes, [0.5]);
            foreach ((double power, double c) in Sequence(200, k => (k % 5 / 2.0, random.NextDouble())))
            {
                double Truth(double t) => t > c ? Math.Pow(t - c, power) : 0;
                Fun<double> f = plan.ToFun([.. plan.Nodes.ToArray().Select(Truth)]);
                double[] points = [c, Math.BitIncrement(c), .. Sequence(50, k => k / 49.0)];
                worst = Math.Max(
                    worst, points.Zip(f.Estimate(points), (t, y) => Math.Abs(y.Value.Real - Truth(t)) / y.Error).Max());
            }
        }

        Assert.InRange(worst, 0.05, 1);
    }

    [Fact]
    public void AJumpAtABreakIsResolvedAndTheValuesMakeAFunction()
    {
        var plan = new ConvolutionPlan<double>(Box(0, 9), [0, 0.3, 1], 8) { Tolerance = 0 };
        Fun<double> integral = plan.ToFun(Apply(plan, t => t < 0.3 ? 1 : 2).Values);

        Assert.Equal(0.7, integral[0.5], integral.ErrorAt(0.5));
        Assert.InRange(integral.ErrorAt(0.5), 0, 1e-14);
        Assert.All(Apply(plan, _ => 0).Values, y => Assert.Equal(0, y));
    }

    [Fact]
    public void ApplyingAllocatesNothingAndThreadsMayShareAPlan()
    {
        foreach (Fun<double> kernel in new[] { Fall, Fun.Approximate(Math.Cos, -2.0, 2.0) })
        {
            var plan = new ConvolutionPlan<double>(kernel, [0, 2], 150);
            double[] values = [.. plan.Nodes], expected = new double[150];
            plan.Apply(values, expected);
            long before = GC.GetAllocatedBytesForCurrentThread();
            plan.Apply(values, expected);

            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
            Parallel.For(0, 200, _ => Assert.Equal(expected, Apply(plan, t => t).Values));
            Assert.Equal(expected, Apply(new(kernel, [0, 2], 150, new() { MaxThreads = 1 }), (double t) => t).Values);
        }
    }

    [Fact]
    public void BadInputIsRefusedWithItsCause()
    {
        var plan = new ConvolutionPlan<double>(Fall * 1e300, [0, 1], 8);
        static void Refuses(string words, Fun<double> kernel, double[] breaks, int nodes, params double[] points) =>
            AssertRefused<ArgumentException>(words, () => new ConvolutionPlan<double>(kernel, breaks, nodes, points));
        double[] room = new double[8];

        Refuses("real kernel", Fall * new ComplexNumber<double>(0, 1), [0, 1], 8, 1);
        Refuses("two breaks", Fall, [0], 8, 1);
        Refuses("reversed", Fall, [0, 2, 1], 8, 1);
        Refuses("not finite", Fall, [0, double.PositiveInfinity], 8, 1);
        Refuses("too narrow", Fall, [1, 1 + 1e-15], 8, 1);
        Refuses("from 8 to 1024", Fall, [0, 1], 7, 1);
        Refuses("one point", Fall, [0, 1], 8);
        Refuses("finite", Fall, [0, 1], 8, double.NaN);
        Refuses("GiB", Fall, Sequence(2000, k => (double)k), 8, new double[20_000]);
        AssertRefused<ArgumentException>("7 values", () => plan.Apply(new double[7], room));
        AssertRefused<ArgumentException>("destination", () => plan.Apply(room, new double[9]));
        AssertRefused<ArgumentException>("overlaps", () => plan.Apply(room, room));
        AssertRefused<ArgumentException>("node 7", () => Apply(plan, t => t > 0.99 ? double.NaN : 1));
        AssertRefused<ArgumentException>(
            "tolerance", () => new ConvolutionPlan<double>(Fall, [0, 1], 8) { Tolerance = -1 });
        AssertRefused<NumericalException>("overflows", () => Apply(plan, _ => 1e300));
        Assert.Throws<OperationCanceledException>(
            () => new ConvolutionPlan<double>(Fall, [0, 1], 8, new() { CancellationToken = new(true) }));
    }

    private static (T[] Values, T Estimate) Apply<T>(ConvolutionPlan<T> plan, Func<T, T> function)
        where T : struct, IFloatingPointIeee754<T>
    {
        var values = new T[plan.Points.Length];
        return (values, plan.Apply([.. plan.Nodes.ToArray().Select(function)], values));
    }
}
