using FastFred.Formulas;
using FastFred.Operators;
using FastFred.Operators.Convolution.Tilts;
using FastFred.Operators.Functions;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Operators.Quadrature;
using FastFred.Precision;

namespace FastFred.Tests;

/// <summary>The kernels are forced on single cells, where a fit would fall back on quadrature in silence.</summary>
public class TiltedCellTests
{
    private const string Normal = "exp(-x^2/2) on [-inf,inf]", Gamma = "x^(-3/4)*exp(-x) on [0,inf]";

    public static TheoryData<string, string, string, double, double> ClosedForms => new()
    {
        { Normal, Normal, "sqrt(pi)*exp(-x^2/4)", -1, 1 },
        { Normal, Normal, "sqrt(pi)*exp(-x^2/4)", 44, 48 },
        { "exp(-x/2) on [0,inf]", Normal, "sqrt(pi/2)*exp(1/8-x/2)*erfc((1/2-x)/sqrt(2))", -24, -20 },
        { "exp(-x/2) on [0,inf]", Normal, "sqrt(pi/2)*exp(1/8-x/2)*erfc((1/2-x)/sqrt(2))", 64, 256 },
        { Gamma, Gamma, "gamma(1/4)^2/sqrt(pi*x)*exp(-x)", 1e-9, 4e-9 },
        { Gamma, Gamma, "gamma(1/4)^2/sqrt(pi*x)*exp(-x)", 128, 256 },
        { "1/(1+x^2) on [-inf,inf]", "2/(4+x^2) on [-inf,inf]", "3*pi/(9+x^2)", -4096, -1024 },
        { "exp(-abs(x)) on [-inf,inf]", "exp(-abs(x-1)) on [-inf,inf]", "x*exp(1-x)", 2, 5 },
        { "exp(-x^2/2+i*x) on [-inf,inf]", Normal, "sqrt(pi)*exp(-x^2/4+i*x/2-1/4)", 8, 12 },
        { "exp(-(x-1e6)^2/2) on [-inf,inf]", Normal, "sqrt(pi)*exp(-(x-1e6)^2/4)", 1e6 + 20, 1e6 + 24 },
    };

    [Theory]
    [MemberData(nameof(ClosedForms))]
    public void DoubleCellsEqualClosedForms(string f, string g, string h, double start, double end) =>
        Check<double>(f, g, h, start, end);

    [Theory]
    [InlineData(Normal, Normal, "sqrt(pi)*exp(-x^2/4)", 28, 32)]
    [InlineData(Gamma, Gamma, "gamma(1/4)^2/sqrt(pi*x)*exp(-x)", 4, 16)]
    public void DoubleDoubleCellsEqualClosedForms(string f, string g, string h, double start, double end) =>
        Check<DoubleDouble>(f, g, h, start, end);

    [Fact]
    public void AnOctupleCellEqualsItsClosedForm() =>
        Check<Octuple>("exp(-x) on [0,inf]", "x*exp(-2*x) on [0,inf]", "exp(-x)-(1+x)*exp(-2*x)", 4, 16);

    [Fact]
    public void RandomCellsAgreeWithQuadrature()
    {
        int made = 0;
        for (int seed = 0; seed < 60; seed++)
        {
            var trial = new Trial(seed);
            Segment<double>[] f = Row(RandomFunction.Density(trial)), g = Row(RandomFunction.Density(trial));
            for (int attempt = 0; attempt < 6; attempt++)
            {
                double start = Math.Pow(2, trial.Between(-3, 6)) * trial.Pick(1, 1, -1);
                var cell = new Interval<double>(start, start + Math.Abs(start) * trial.Between(0.05, 0.9));
                if (Convolve(f, g, cell) is not { } parts)
                    continue;
                made++;
                foreach (Place<double> x in Places(cell))
                {
                    Sample<double> difference = Sum(parts, x) - ProductIntegral<double>.Convolution(f, g, x).Result;
                    Assert.True(
                        difference.Value.Magnitude <= difference.Error + 1e-297, $"{seed}, {cell}: {difference}");
                }
            }
        }

        Assert.InRange(made, 240, 360);

        static Segment<double>[] Row(RandomFunction f) =>
            DerivedFit<double>.WithNoiseAlone(f.ToFun<double>().Sharpen().Segments);
    }

    // The ends and the middle of the band [4, 16] all lie on peaks.
    [Fact]
    public void ValuesKeepTheirDigitsBetweenPeaks()
    {
        Fun<double> comb = Truth.Text("exp(-4*(x-4)^2) + exp(-4*(x-10)^2) + exp(-4*(x-16)^2) on [-inf,inf]");
        static Octuple Peak(Octuple x) => Octuple.Sqrt(Octuple.Pi / 8) * Octuple.Exp(-2 * x * x);
        Truth.AssertRight(
            x => Peak(x - 4) + Peak(x - 10) + Peak(x - 16), comb.Convolve(Truth.Text("exp(-4*x^2) on [-inf,inf]")),
            [4, 5.5, 6.9, 7, 12.8, 13.1], 1e-12);
    }

    // The first factor's tail is cut off at 1e-298, and the second lifts that jump into range.
    [Fact]
    public void ACutOffTailUnderALargeFactorIsResolved()
    {
        Fun<double> h = Truth.Text("1e-120*exp(-x/30-exp(-x/30)) on [-inf,inf]")
            .Convolve(Truth.Text("1e100*exp(-x) on [0,40]"));
        Assert.Equal(30, h.Integral().Real * 1e20, 1e-12);
    }

    // Both lie within a rounding of the end of the cell [-1, 0], whose size there is too faint to rule it out.
    [Fact]
    public void TinyPeaksAtTheEndOfACellAreNotLost()
    {
        Fun<double> f = Truth.Text("1e-120*exp(-(x/1e-42)^2) on [-inf,inf]");
        Assert.Equal(Math.Sqrt(Math.PI / 2), f.Convolve(f)[0] * 1e282, 1e-12);
    }

    // 100000 + 0.948 is rounded by 6e-12, which is much beside the width of the second peak.
    [Fact]
    public void ARoundedSumOfBreaksLeavesNoGapInTheIntegral()
    {
        Fun<double> f = Truth.Text("exp(-abs(x-100000)) on [-inf,inf]");
        Fun<double> h = f.Convolve(Truth.Text("exp(-64*abs(x-0.948)) on [-inf,inf]"));
        static Octuple Exact(Octuple d) => (128 * Octuple.Exp(-d) - 2 * Octuple.Exp(-64 * d)) / 4095;
        Truth.AssertRight(
            x => Exact(Octuple.Abs(x - 100000 - 0.948)), h, [100000.948001, 100000.94799, 100000.95], 1e-10);
    }

    private static void Check<T>(string f, string g, string h, double start, double end)
        where T : struct, IFloatingPointIeee754<T>
    {
        Segment<T>[] Row(string text) => DerivedFit<T>.WithNoiseAlone(Formula.Parse(text).ToFun<T>().Segments);
        var cell = new Interval<T>(T.CreateChecked(start), T.CreateChecked(end));
        Segment<T>[] parts = Convolve(Row(f), Row(g), cell);
        Assert.NotNull(parts);

        var exact = new Formulas.Evaluation.Evaluator<Octuple>(Formulas.Syntax.Grammar.ParseFormula(h));
        foreach (Place<T> x in Places(cell))
        {
            ComplexNumber<T> expected = Sample<T>.From(exact.Evaluate(Octuple.CreateChecked(x.Value))).Value;

            // A weight is as accurate as its exponent.
            double roundings = double.CreateChecked(
                (Sum(parts, x).Value - expected).Magnitude / expected.Magnitude / Rounding<T>.Epsilon);
            Assert.InRange(roundings, 0, 40 + double.CreateChecked(T.Abs(parts[0].Rate) * cell.Length));
        }
    }

    private static Segment<T>[] Convolve<T>(Segment<T>[] f, Segment<T>[] g, Interval<T> cell)
        where T : struct, IFloatingPointIeee754<T>
    {
        T Level(T x) => ProductIntegral<T>.RoughConvolution(f, g, new(x)).Level;
        var sizes = new CellSizes<T>(Level(cell.Start), Level(cell.Midpoint), Level(cell.End));
        return sizes.AreEven ? new TiltedCell<T>(cell, sizes, new()).Convolve(new(f, new(g)), new(g, new(f))) : null;
    }

    private static IEnumerable<Place<T>> Places<T>(Interval<T> cell)
        where T : struct, IFloatingPointIeee754<T> =>
        new[] { -1, -0.83, -0.1, 0.45, 1 }.Select(t => new Place<T>(cell.FromCanonical(T.CreateChecked(t))));

    private static Sample<T> Sum<T>(Segment<T>[] parts, Place<T> x)
        where T : struct, IFloatingPointIeee754<T> =>
            parts.Aggregate(default(Sample<T>), (sum, part) => sum + part.At(x));
}
