using FastFred.Operators;
using FastFred.Operators.Numbers;
using FastFred.Precision;
using static FastFred.Tests.Manufactured;

namespace FastFred.Tests;

/// <summary>Seeded equations of orders 0 to 4, with random terms and conditions, made from their solutions.</summary>
public sealed class RandomEquationTests
{
    [Fact]
    public void LinearProblemsAreRecoveredWithinTheirEstimates() =>
        Check(Enumerable.Range(0, 200).Select(seed => new Problem<double, DoubleDouble>(seed, false).Solve()), 1e-9);

    [Fact]
    public void NonlinearProblemsAreRecoveredWithinTheirEstimates() =>
        Check(Enumerable.Range(0, 40).Select(seed => new Problem<double, DoubleDouble>(seed, true).Solve()), 1e-9);

    [Fact]
    public void DoubleDoubleKeepsItsDigitsWithFactorsInDouble() => Check(
        Enumerable.Range(0, 15).Select(seed => new Problem<DoubleDouble, Octuple>(seed, seed % 7 == 0).Solve()), 1e-24);

    private static void Check(IEnumerable<Outcome> problems, double worstEstimate)
    {
        Outcome[] outcomes = [.. problems];
        Assert.DoesNotContain(outcomes, outcome => !(outcome.Share <= 1 && outcome.Estimate <= worstEstimate));
        Assert.InRange(outcomes.Select(outcome => outcome.Caution).Order().ElementAt(outcomes.Length / 2), 1, 100);
    }

    /// <param name="Seed">Which problem it is.</param>
    /// <param name="Share">The largest true error over its estimate.</param>
    /// <param name="Estimate">The largest estimate, over the size of y.</param>
    /// <param name="Caution">That over the largest true error or one rounding.</param>
    private sealed record Outcome(int Seed, double Share, double Estimate, double Caution);

    /// <summary>Each side is built twice: as an expression in y, and in closed form in a wider precision.</summary>
    private sealed class Problem<T, TWide>(int seed, bool isNonlinear)
        where T : struct, IFloatingPointIeee754<T>
        where TWide : struct, IFloatingPointIeee754<TWide>
    {
        private static readonly ExponentialSum<TWide> MinusOne = ExponentialSum<TWide>.Constant(-TWide.One);

        private readonly Random random = new(seed);
        private readonly int order = seed % 5;
        private readonly bool isComplex = seed / 5 % 2 == 1, isCausal = seed / 10 % 2 == 1;
        private readonly TWide a = TWide.CreateChecked(seed % 3 - 1);
        private readonly TWide b = TWide.CreateChecked(seed % 3 + seed % 4 / 4.0);

        public Outcome Solve()
        {
            OperatorExpression<T> unknown = Equation.Unknown(T.CreateChecked(a), T.CreateChecked(b));
            ExponentialSum<TWide> exact = Function(3) + Function(3);
            Side Derivative(int k) => new(unknown.Derivative(k), exact.Derivative(k));

            Side left = random.Next(2) == 0 ? Derivative(order) : Weighted(Derivative(order));
            for (int count = random.Next(1, 5); count > 0; count--)
            {
                int k = random.Next(order + 1);
                left += k < order && random.Next(2) == 0 ? Weighted(Derivative(k)) : Integrated(Derivative(k));
            }

            if (isNonlinear)
            {
                Side small = Known(ExponentialSum<TWide>.Constant(TWide.CreateChecked(1 / 64.0) / Size(exact)));
                Side square = Derivative(0) * Derivative(Math.Max(0, order - 1));
                left += small * (order > 0 ? square : Integrated(square));
            }

            Equation<T> equation = left.Typed.EqualTo(left.Exact.ToFun<T>(a, b));
            for (int k = 0; k < order; k++)
                equation = equation.Given(Condition(Derivative(k), Derivative(random.Next(order))));
            return Judge(equation.Solve(new() { CancellationToken = Token }).Function, exact);
        }

        private Outcome Judge(Fun<T> y, ExponentialSum<TWide> exact)
        {
            T[] points =
                [.. Enumerable.Range(0, 33).Select(j => T.CreateChecked(a + (b - a) * TWide.CreateChecked(j / 32.0)))];
            (double Error, double Estimate)[] rows = [.. points.Zip(y.Estimate(points), (x, value) => (
                double.CreateChecked(
                    (ExponentialSum<T>.Round<TWide>(value.Value) - exact[TWide.CreateChecked(x)]).Magnitude),
                double.CreateChecked(value.Error)))];
            double size = double.CreateChecked(Size(exact)), estimate = rows.Max(row => row.Estimate);
            double rounding = size * double.CreateChecked(Rounding<T>.Epsilon);
            return new(
                seed,
                rows.Max(row => row.Error / row.Estimate),
                estimate / size,
                estimate / Math.Max(rounding, rows.Max(row => row.Error)));
        }

        private TWide Size(ExponentialSum<TWide> f) =>
            Enumerable.Range(0, 5).Max(j => f[a + (b - a) * TWide.CreateChecked(j / 4.0)].Magnitude);

        private Equation<T> Condition(Side main, Side other)
        {
            (OperatorExpression<T>, ComplexNumber<TWide>) Functional(Side u)
            {
                int place = isCausal ? 0 : random.Next(6);
                TWide x = place == 1 ? b : place == 2 ? a + (b - a) * TWide.CreateChecked(0.375) : a;
                if (place < 5)
                    return (u.Typed.At(T.CreateChecked(x)), u.Exact[x]);
                u = Weighted(u);
                return (u.Typed.Integral(), u.Exact.From(a, ExponentialSum<TWide>.Constant(TWide.One))[b]);
            }

            (OperatorExpression<T> u, ComplexNumber<TWide> first) = Functional(main);
            (OperatorExpression<T> v, ComplexNumber<TWide> second) = Functional(other);
            return (8 * u + v).EqualTo(ExponentialSum<TWide>.Round<T>(first * TWide.CreateChecked(8) + second));
        }

        private Side Weighted(Side u) => Known(Function(1)) * u;

        private Side Known(ExponentialSum<TWide> f) => new(f.ToFun<T>(a, b), f);

        // Weights inside or outside a convolution or the integral, which may itself be inside another.
        private Side Integrated(Side u)
        {
            u = random.Next(3) == 0 ? Weighted(u) : u;
            ExponentialSum<TWide> right = Function(2), left = Function(2);
            Fun<T> forward = right.ToFun<T>(TWide.Zero, b - a);
            ExponentialSum<TWide> Whole(ExponentialSum<TWide> before, ExponentialSum<TWide> after) =>
                u.Exact.From(a, before) + MinusOne * u.Exact.From(b, after);
            ExponentialSum<TWide> one = MinusOne * MinusOne;
            u = (isCausal ? 0 : random.Next(4)) switch
            {
                0 => new(u.Typed.Volterra(forward), u.Exact.From(a, right)),
                1 => new(u.Typed.Fredholm(right.ToFun<T>(a - b, b - a)), Whole(right, right)),
                2 => new(
                    u.Typed.Fredholm(Fun.Join([left.ToFun<T>(a - b, TWide.Zero), forward])), Whole(right, left)),
                _ => new(
                    Known(left).Typed * u.Typed.Integral(),
                    left * ExponentialSum<TWide>.Constant(u.Exact.From(a, one)[b])),
            };
            return random.Next(6) switch { 0 => Integrated(u), 1 or 2 => Weighted(u), _ => u };
        }

        private ExponentialSum<TWide> Function(double rate)
        {
            TWide Uniform(double size) => TWide.CreateChecked(size * (2 * random.NextDouble() - 1));
            ComplexNumber<TWide> Number(double size) => new(Uniform(size), isComplex ? Uniform(3 * size) : TWide.Zero);
            return new((Number(0.25) + TWide.CreateChecked(random.Next(2) - 0.5), Number(rate / 2)));
        }

        private sealed record Side(OperatorExpression<T> Typed, ExponentialSum<TWide> Exact)
        {
            public static Side operator +(Side u, Side v) => new(u.Typed + v.Typed, u.Exact + v.Exact);

            public static Side operator *(Side u, Side v) => new(u.Typed * v.Typed, u.Exact * v.Exact);
        }
    }
}
