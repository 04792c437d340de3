using FastFred.Kernels;
using FastFred.Kernels.ChebyshevSeries;
using FastFred.Kernels.Fast;
using FastFred.Kernels.Simd;
using FastFred.Precision;
using static FastFred.Tests.Samples;

namespace FastFred.Tests;

/// <summary>The sub-quadratic methods against the quadratic ones in double-double.</summary>
public class FastPathTests
{
    private const double Flat = 1e-12, Decaying = 2e-14;

    private static readonly Execution Forced = new(Lanes.Widest, 1) { Method = Method.Fast };

    public static TheoryData<double> Ratios => [1e-9, 1e-6, 1e-3, 0.1, 0.7, 1, 2, 10, 1e3, 1e6, 1e9];

    [Theory]
    [MemberData(nameof(Ratios))]
    public void FredholmIsAccurateAtEveryRatio(double r)
    {
        foreach ((double decay, double tolerance) in new[] { (0, Flat), (36, Decaying) })
        {
            (double[] a, double[] b) = (Kernel(1500, decay), Function(1500));
            AssertClose(Fredholm(Wide(a), Wide(b), r), Fredholm(a, b, r, Forced), tolerance);
            AssertClose(
                Fredholm(Wide(a), Wide(b), r, transposed: true), Fredholm(a, b, r, Forced, transposed: true), Flat);
        }
    }

    [Fact]
    [Trait("Category", "Kernels")]
    public void SmallRandomProblemsAreAccurateOnEveryWidth()
    {
        var random = new Random(14);
        for (int trial = 0; trial < 60; trial++)
        {
            int Length() => trial < 6 ? 1 + random.Next(3) : (int)Math.Pow(900, random.NextDouble());
            (double[] a, double[] b) = (random.Uniform(Length()), random.Uniform(Length()));
            double r = Math.Pow(10, (trial % 2 == 0 ? 9 : 1) * random.Uniform(1)[0]);
            double[] ends = [.. random.Uniform(2).Select(x => Math.Sin(Math.PI / 2 * x)).Order()];
            Execution forced = Forced with { Width = Widths[trial % 3] };
            string context = $"in trial {trial}";

            // The first terms are kept from being small, so that the results are about as large as the inputs.
            (a[0], b[0]) = (2, 3);
            AssertClose(Fredholm(Wide(a), Wide(b), r), Fredholm(a, b, r, forced), Decaying, context);
            AssertClose(Volterra(Wide(a), Wide(b)), Volterra(a, b, forced), Decaying, context);
            AssertClose(Restrict(Wide(a), ends[0], ends[1]), Restrict(a, ends[0], ends[1], forced), Decaying, context);
            AssertClose(Evaluate(Wide(a), Wide(b[1..], 1)), Evaluate(a, [.. b[1..], 1], forced), Decaying, context);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(480)]
    [InlineData(481)]
    [InlineData(721)]
    [InlineData(1201)]
    [InlineData(2999)]
    [InlineData(3000)]
    [InlineData(8000)]
    [Trait("Category", "Kernels")]
    public void ConversionsAreAccurateWithAnyNumberOfBoxes(int length)
    {
        double[] a = new Random(length).Uniform(length);
        DoubleDouble[] chebyshev = Filled<DoubleDouble>(length, c => Legendre.ToChebyshev<DoubleDouble>(Wide(a), c));
        DoubleDouble[] legendre = Filled<DoubleDouble>(length, c => Legendre.FromChebyshev<DoubleDouble>(Wide(a), c));
        foreach (Execution run in Widths.Select(width => Forced with { Width = width }).Append(Execution.Default))
        {
            AssertClose(chebyshev, Filled<double>(length, c => BasisConversion<double>.ToChebyshev(a, c, run)), 1e-15);
            AssertClose(legendre, Filled<double>(length, c => BasisConversion<double>.FromChebyshev(a, c, run)), 1e-15);
        }
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(0)]
    public void TheMethodChangesAtEachCrossoverAndTheAnswerDoesNot(int excess)
    {
        var random = new Random(excess + 2);
        double[] Series(int crossover) =>
            [.. random.Uniform(crossover + excess).Select((x, m) => x * Math.Exp(-36.0 * m / crossover))];
        void Check(DoubleDouble[] expected, Func<Execution, double[]> run)
        {
            double[] chosen = run(Execution.Default);
            Assert.Equal(excess < 0, chosen.SequenceEqual(run(Forced with { Method = Method.Quadratic })));
            AssertClose(expected, chosen, excess < 0 ? Flat : Decaying);
        }

        double[] a = Series(FastPath<double>.FredholmLength), b = random.Uniform(a.Length);
        Check(Fredholm(Wide(a), Wide(b), 2), execution => Fredholm(a, b, 2.0, execution));
        (a, b) = (Series(FastPath<double>.VolterraLength), Series(FastPath<double>.VolterraLength));
        Check(Volterra(Wide(a), Wide(b)), execution => Volterra(a, b, execution));
        a = Series(FastPath<double>.RestrictionLength);
        Check(Restrict(Wide(a), -1, 0.999), execution => Restrict(a, -1, 0.999, execution));
        (a, b) = (Series(FastPath<double>.EvaluationLength), random.Uniform(FastPath<double>.EvaluationLength));
        Check(Evaluate(Wide(a), Wide(b)), execution => Evaluate(a, b, execution));
    }

    // As r grows, c tends to 2 b_0 a, and restriction to the whole interval changes nothing.
    [Theory]
    [InlineData(0, Flat)]
    [InlineData(36, Decaying)]
    [Trait("Category", "Kernels")]
    public void RoundingDoesNotGatherAtHighDegrees(double decay, double tolerance)
    {
        double[] a = Kernel(100_000, decay);
        AssertClose(a, Fredholm(a, [0.5, 0.3], 1e30, Execution.Default), tolerance / 2);
        AssertClose(a, Restrict(a, -1.0, 1.0, Execution.Default), tolerance / 2);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(1e-9)]
    [InlineData(0.3)]
    [InlineData(2)]
    [InlineData(1e9)]
    public void FredholmIsAccurateAtHighDegree(double r)
    {
        foreach ((double decay, double tolerance) in new[] { (0, Flat), (36, Decaying) })
        {
            (double[] a, double[] b) = (Kernel(40_000, decay), Function(40_000));
            AssertClose(Fredholm(Wide(a), Wide(b), r), Fredholm(a, b, r, Execution.Default), tolerance);
        }
    }

    [Theory]
    [InlineData(double.Epsilon)]
    [InlineData(1e-30)]
    [InlineData(1e30)]
    [InlineData(double.MaxValue)]
    public void ExtremeRatiosAndScalesAreAccurate(double r)
    {
        (double[] a, double[] b) = (Kernel(300), Function(300));
        double[] huge = [.. a.Select(x => Math.ScaleB(x, 1000))], tiny = [.. b.Select(x => Math.ScaleB(x, -1000))];
        DoubleDouble modest = Math.Clamp(r, 1e-60, 1e60);
        foreach (bool transposed in new[] { false, true })
        {
            double[] c = Fredholm(huge, tiny, r, Forced, transposed);
            AssertClose(Fredholm(Wide(a), Wide(b), modest, transposed: transposed), c, transposed ? Flat : Decaying);
        }

        Assert.Throws<OverflowException>(() => Fredholm(huge, huge, r, Forced));
    }

    [Fact]
    public void ZerosStayExact()
    {
        double[] padded = [.. Kernel(20), .. new double[100]], zeros = new double[121];
        Assert.Equal(zeros[21..], Fredholm(padded, Function(120), 2.0, Forced)[21..]);
        Assert.Equal(zeros, Fredholm(zeros, padded, 2.0, Forced));
        Assert.Equal([.. zeros, .. zeros], Volterra(padded, zeros, Forced));
    }

    [Fact]
    [Trait("Category", "Kernels")]
    public void PointsAndEndsMayLieAtOrBeyondTheEdge()
    {
        double[] a = Kernel(400);
        double[] points = [-1.001, -1, Math.BitIncrement(-1), -0.0, 0, 1e-300, 1, Math.BitIncrement(1)];
        AssertClose(Evaluate(Wide(a), Wide(points[1..])), Evaluate(a, points, Forced)[1..], Decaying);
        AssertClose(Evaluate(Wide(a), Wide(points)), Evaluate(a, points, Forced), Flat);
        AssertClose(a, Restrict(a, -1, Math.BitIncrement(1), Forced), 1e-11);
        foreach (double start in new[] { -1, 0.3, Math.BitDecrement(1) })
        {
            double end = Math.BitIncrement(start);
            AssertClose(Restrict(Wide(a), start, end), Restrict(a, start, end, Forced), Decaying);
        }
    }

    [Fact]
    [Trait("Category", "Kernels")]
    public void FloatGoesThroughDoubleAndOtherTypesKeepTheSweeps()
    {
        float[] a = Kernel(1000).As<float>(), b = Function(1000).As<float>();
        double[] x = Array.ConvertAll(a, term => (double)term), y = Array.ConvertAll(b, term => (double)term);
        AssertClose(Fredholm(x, y, 3), Fredholm(a, b, 3, Forced), 1e-7);
        AssertClose(Volterra(x, y), Volterra(a, b, Forced), 1e-7);
        AssertClose(
            Filled<double>(1001, c => Legendre.ToChebyshev<double>(x, c)),
            Filled<float>(1001, c => BasisConversion<float>.ToChebyshev(a, c, Forced)),
            1e-6);

        (Rational[] p, Rational[] q) = (Fractions(9, seed: 1), Fractions(9, seed: 2));
        Assert.Equal(Fredholm(p, q, 2), Fredholm(p, q, 2, Forced));
        Assert.Equal(Volterra(Wide(x), Wide(y)), Volterra(Wide(x), Wide(y), Forced));
    }

    [Fact]
    public void TheResultDoesNotDependOnTheThreads()
    {
        (double[] a, double[] b) = (Kernel(5000), Function(5000));
        double[] Both(Execution execution) => [.. Fredholm(a, b, 0.4, execution), .. Volterra(a, b, execution)];
        double[] alone = Both(Forced);
        Assert.All([2, 3, 8], threads => Assert.Equal(alone, Both(Forced with { Threads = threads })));
    }

    [Fact]
    public void ACancelledRunLeavesTheNextOneWhole()
    {
        (double[] a, double[] b) = (Kernel(20_000), Function(20_000));
        double[] expected = Volterra(a, b, Forced);
        using var source = new CancellationTokenSource(TimeSpan.FromMilliseconds(10));
        Execution cancellable = Forced with { Threads = 2, Cancellation = source.Token };
        Assert.Throws<OperationCanceledException>(void () =>
        {
            for (int run = 0; run < 10_000; run++)
                Assert.Equal(expected, Volterra(a, b, cancellable));
        });
        Assert.Equal(expected, Volterra(a, b, Forced with { Threads = 2 }));
    }

    private static DoubleDouble[] Wide(double[] x, params double[] more) => x.Concat(more).ToArray().As<DoubleDouble>();

    private static T[] Fredholm<T>(T[] a, T[] b, T r, Execution? execution = null, bool transposed = false)
        where T : INumber<T> =>
        Filled<T>(a.Length, c => Kernels.Fredholm.Multiply<T>(a, b, r, c, transposed, execution ?? Execution.Default));

    private static T[] Volterra<T>(T[] a, T[] b, Execution? execution = null)
        where T : INumber<T> =>
        Filled<T>(a.Length + b.Length, c => Kernels.Volterra.Convolve<T>(a, b, c, execution ?? Execution.Default));

    private static T[] Restrict<T>(T[] a, T start, T end, Execution? execution = null)
        where T : INumber<T> =>
        Filled<T>(a.Length, c => Legendre.Restrict<T>(a, start, end, c, execution ?? Execution.Default));

    private static T[] Evaluate<T>(T[] a, T[] points, Execution? execution = null)
        where T : INumber<T> =>
        Filled<T>(points.Length, values => Legendre.Evaluate<T>(a, points, values, execution ?? Execution.Default));
}
