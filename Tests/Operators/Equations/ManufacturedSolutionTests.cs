using FastFred.Operators;
using static FastFred.Tests.Manufactured;

namespace FastFred.Tests;

/// <summary>
/// Seeded problems with kernels that are not even, on intervals away from the origin. The bits of the seed choose
/// complex data, a jump in the kernel and a jump in the solution, so that every combination occurs.
/// </summary>
public sealed class ManufacturedSolutionTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 32)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void FredholmRecoversTheSolution(int seed)
    {
        var p = new Problem(seed);
        double c = (seed & 8) == 0 ? 0 : 0.25, d = (seed & 16) == 0 ? p.Length : p.Length - 0.125;
        Fun<double> f = Pieces(
            x => p.Solution(x) - p.Lambda * p.Integral(x, c, d), p.HasKink ? [c, d, .. p.Breaks] : p.Breaks, p.Shift);

        var over = new Interval<double>(p.Shift + c, p.Shift + d);
        p.Check(IntegralEquation.Fredholm(p.KernelFunction, over, From(p.Lambda), Token), f, 1e-13);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void VolterraRecoversTheSolution(int seed)
    {
        var p = new Problem(seed);
        Fun<double> f = Pieces(x => p.Solution(x) - p.Lambda * p.Integral(x, 0, x), p.Breaks, p.Shift);

        p.Check(IntegralEquation.Volterra(p.KernelFunction, f.Domain, From(p.Lambda), Token), f, 1e-13);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void FirstKindVolterraRecoversTheSolution(int seed)
    {
        var p = new Problem(seed);
        Fun<double> f = Pieces(x => p.Integral(x, 0, x), p.Breaks, p.Shift);

        // Differentiating a series of degree 47 costs a factor of 47² over the length of its piece.
        p.Check(IntegralEquation.VolterraFirstKind(p.KernelFunction, f.Domain, Token), f, 3e-11);
    }

    private sealed class Problem
    {
        private const double Jump = 0.4375;

        private readonly Func<double, Complex> left, right, before, after;

        public Problem(int seed)
        {
            var random = new Random(seed);
            Complex Number() => new(2 * random.NextDouble() - 1, (seed & 1) * (2 * random.NextDouble() - 1));
            Func<double, Complex> Smooth()
            {
                (Complex a, Complex b, double rate) = (Number(), Number(), 2 + 2 * random.NextDouble());
                return x => Complex.Exp(a * x / 2) + b * Math.Sin(rate * x);
            }

            (HasKink, Lambda) = ((seed & 2) != 0, Number() / 2);
            (Shift, Length) = (random.Next(3, 5000) * (random.Next(2) - 0.5), random.Next(6, 16) / 8.0);
            (right, before) = (Smooth(), Smooth());
            Func<double, Complex> other = Smooth();
            left = HasKink ? x => -other(x) : right;
            after = (seed & 4) != 0 ? Smooth() : before;
            Breaks = after == before ? [0, Length] : [0, Jump, Length];
        }

        public bool HasKink { get; }

        public Complex Lambda { get; }

        public double Shift { get; }

        public double Length { get; }

        public double[] Breaks { get; }

        // Wider than needed, and not symmetric.
        public Fun<double> KernelFunction => Pieces(Kernel, HasKink ? [-2, 0, 2.5] : [-2, 2.5]);

        public Complex Solution(double x) => x < Jump ? before(x) : after(x);

        public Complex Integral(double x, double start, double end) =>
            Manufactured.Integral(t => Kernel(x - t) * Solution(t), start, end, x, Jump);

        public void Check(IntegralEquation<double> equation, Fun<double> f, double tolerance)
        {
            EquationSolution<double> solution = equation.Solve(f, Token);
            double error = Error(solution.Function, x => Solution(x - Shift));
            Assert.InRange(error, 0, tolerance);
            Assert.InRange(solution.Residual, 0, 1e-14);

            // The estimate is of the error in L².
            double Norm(Func<double, Complex> g) =>
                Math.Sqrt(Manufactured.Integral(x => g(x) * Complex.Conjugate(g(x)), 0, Length, Jump).Real);
            Complex Miss(double x) => (Complex)solution.Function.Evaluate(Shift + x) - Solution(Shift + x - Shift);
            Assert.InRange(solution.ErrorEstimate, Norm(Miss) / Norm(Solution), 1e-9);
        }

        private Complex Kernel(double x) => x < 0 ? left(x) : right(x);
    }
}
