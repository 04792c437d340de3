using FastFred.Operators;
using FastFred.Precision;
using static FastFred.Tests.Manufactured;

namespace FastFred.Tests;

[Trait("Category", "Kernels")]
public sealed class FredholmEquationTests
{
    private static readonly Interval<double> Unit = new(-1, 1);

    [Fact]
    public void LovesEquationIsRightToTheLastDigitEverywhere()
    {
        Fun<double> kernel = Fun.Approximate(x => 1 / (1 + x * x), -1.0, 5.0);
        Fun<double> f = Fun.Approximate(x => 1 - (Math.Atan(1 - x) + Math.Atan(x)) / Math.PI, 0.0, 5.0);

        Fun<double> y = Fredholm(kernel, new(0, 1), 1 / Math.PI).Solve(f, Token).Function;

        Assert.InRange(Enumerable.Range(0, 20001).Max(j => Math.Abs(y[j / 4000.0] - 1)), 0, 1e-15);
    }

    [Fact]
    public void LongRightSidePassesThroughWithoutALargeMatrix()
    {
        double[] coefficients = [.. Enumerable.Range(0, 10001).Select(n => Math.Cos(n * n) / (n + 1))];
        IntegralEquation<double> equation =
            Fredholm(Fun.Approximate(x => Math.Exp(-(x - 0.5) * (x - 0.5)), -2.0, 2.0), Unit, 0.4);
        Piece<double> head =
            equation.Solve(Fun.FromLegendre<double>(coefficients.AsSpan(..60), -1, 1), Token).Function.Pieces[0];

        long before = GC.GetAllocatedBytesForCurrentThread();
        Piece<double> y = equation.Solve(Fun.FromLegendre<double>(coefficients, -1, 1), Token).Function.Pieces[0];

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10_000_000);
        for (int n = 0; n < coefficients.Length; n++)
            Assert.Equal(n < 60 ? head.RealCoefficients[n] : coefficients[n], y.RealCoefficients[n], 1e-15);
    }

    // (1 − d²/dx²) of exp(−|x|) is 2δ, so for f = 1 the solution is a constant plus a multiple of cos ωx.
    [Theory]
    [InlineData(3, 1e-14)]
    [InlineData(20000, 1e-10)]
    public void KinkedKernelMatchesItsClosedForm(double lambda, double tolerance)
    {
        double omega = Math.Sqrt(2 * lambda - 1), level = 1 / (1 - 2 * lambda);
        double amplitude = (1 - level) / (Math.Cos(omega) - omega * Math.Sin(omega));

        EquationSolution<double> y = Fredholm(Kink(2.0), Unit, lambda).Solve(Constant(1, -1, 1), Token);

        double error = Error(y.Function, x => level + amplitude * Math.Cos(omega * x));
        Assert.InRange(error, 0, Math.Min(tolerance, y.ErrorEstimate));
    }

    [Fact]
    public void SignKernelMatchesItsClosedFormInOctuple()
    {
        // y′ = 2λy, and y(−1) + y(1) = 2.
        Fun<Octuple> sign = Fun.FromPieces<Octuple>([new(new(-2, 0), [-1]), new(new(0, 2), [1])]);
        Fun<Octuple> f = Fun.FromLegendre<Octuple>([Octuple.One], -1, 1);

        Fun<Octuple> y = IntegralEquation.Fredholm(sign, f.Domain, Octuple.One, Token).Solve(f, Token).Function;

        Assert.InRange((double)Octuple.Abs(y[0.5] - Octuple.E / Octuple.Cosh(2)), 0, 1e-75);
    }

    [Fact]
    public void NarrowPeakGivesTheSameAnswerWholeOrWithinALongerInterval()
    {
        static Fun<double> Love(double end) => Fun.Approximate(x => 0.1 / (0.01 + x * x), -2.0, end);
        static Complex Exact(double x) => Math.Exp(x) * Math.Sin(3 * x);
        static Complex Image(double x) => Integral(
            t => 0.1 / (0.01 + (x - t) * (x - t)) * Exact(t), -1, 1, x - 0.5, x - 0.1, x + 0.1, x + 0.5);
        Fun<double> f = Fun.Approximate(x => (Exact(x) - Image(x) / Math.PI).Real, -1.0, 1.0);

        Assert.InRange(Error(Fredholm(Love(2), Unit, 1 / Math.PI).Solve(f, Token).Function, Exact), 0, 1e-13);
        Assert.InRange(Error(Fredholm(Love(3), Unit, 1 / Math.PI).Solve(f, Token).Function, Exact), 0, 1e-13);
    }

    [Fact]
    public void LongKernelKeepsTheTailThatItsPeakNeeds()
    {
        Fun<double> kernel = Fun.Approximate(x => 0.03 / (0.03 * 0.03 + x * x), -2.0, 2.0);

        Fun<double> y = Fredholm(kernel, Unit, 1 / Math.PI).Solve(Constant(1, -1, 1), Token).Function;

        // From double-double. One rounding of y, magnified by the inverse, is 2.7e-13.
        Assert.InRange(y.Degree, 150, 230);
        Assert.Equal(34.681205506762904, y[0], 6e-13);
    }

    [Theory]
    [InlineData(1e-300, 1e300, 1)]
    [InlineData(1e300, 1e-300, 1)]
    [InlineData(1e-100, 1e300, 1e200)]
    [InlineData(1e100, 1e-300, 1e-200)]
    public void ScalesDoNotMatter(double kernelScale, double rightScale, double length)
    {
        Fun<double> Solve(double k, double f, double h) => Fredholm(
                Fun.FromLegendre([k, k / 2, -k], -h, h), new(0, h), 0.7 / k / h)
            .Solve(Fun.FromLegendre([f, -f, f / 3, f / 5], 0, h), Token).Function;

        Assert.Equal(Solve(1, 1, 1)[0.25], Solve(kernelScale, rightScale, length)[length / 4] / rightScale, 1e-14);
    }

    [Fact]
    public void ZeroLambdaReturnsTheRightSideAndZeroRightSideReturnsZero()
    {
        EquationSolution<double> y = Fredholm(Kink(2.0), Unit, 0).Solve(Fun.Approximate(Math.Exp, -1.0, 1.0), Token);

        Assert.InRange(Error(y.Function, x => Math.Exp(x)), 0, 1e-15);
        Assert.Equal(1, y.ConditionNumber, 1e-14);
        Assert.Equal(0, Fredholm(Kink(2.0), Unit, 0.3).Solve(Constant(0, -1, 1), Token).Function.Norm());
    }

    [Fact]
    public void SolutionsDoNotDependOnOrderOrThreads()
    {
        Fun<double>[] sides =
            [.. Enumerable.Range(1, 12).Select(n => Fun.Approximate(x => Math.Sin(n * n * x + 1), -1.0, 1.0))];
        IntegralEquation<double> shared = Fredholm(Kink(2.0), Unit, 2);

        double[] together = [.. sides.Reverse().AsParallel().AsOrdered()
            .Select(f => shared.Solve(f, Token).Function[0.3]).Reverse()];

        Assert.Equal(sides.Select(f => Fredholm(Kink(2.0), Unit, 2).Solve(f, Token).Function[0.3]), together);
    }

    [Fact]
    public void CancellationStopsTheFactorisation() => Assert.ThrowsAny<OperationCanceledException>(
        () => IntegralEquation.Fredholm(Kink(2.0), Unit, 2.0, new CancellationToken(canceled: true)));

    private static IntegralEquation<double> Fredholm(Fun<double> kernel, Interval<double> interval, double lambda) =>
        IntegralEquation.Fredholm(kernel, interval, lambda, Token);
}
