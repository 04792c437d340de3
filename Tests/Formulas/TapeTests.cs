using FastFred.Formulas;
using FastFred.Formulas.Evaluation;
using FastFred.Formulas.Syntax;
using FastFred.Operators;
using FastFred.Operators.Pieces;
using FastFred.Precision;

namespace FastFred.Tests;

[Trait("Category", "Kernels")]
public class TapeTests
{
    private static readonly double Epsilon = Math.ScaleB(1, -52);

    [Theory]
    [InlineData("exp(-(x-0.1)^2/2.3)", -38, 38)]
    [InlineData("x^2.5*exp(-x/3)", 1e-30, 2000)]
    [InlineData("exp(-log(x)^2/2)/x", 1e-15, 1e3)]
    [InlineData("exp(-x-exp(-x))", -6.5, 600)]
    [InlineData("exp(-x)/(1+exp(-x))^2", -650, 650)]
    [InlineData("sqrt(x)*exp(-x^1.5)", 1e-9, 70)]
    [InlineData("sech(x/3)^2*abs(x)^-3 + 1/cosh(0.7*x)", -900, 900)]
    [InlineData("x^1000*exp(-x-5900)", 900, 1100)]
    public void TailsKeepEveryDigit(string text, double start, double end)
    {
        var random = new Random(1);
        double[] points = [start, end, .. Enumerable.Range(0, 99).Select(_ => start + (end - start) * random.NextDouble())];
        foreach ((Sample<double> sample, Octuple exact) in Run(text, points))
        {
            Assert.InRange((double)Octuple.Abs(exact - sample.Value.Real), 0, sample.Error);
            Assert.InRange(sample.Error / (double)exact, 0, 4 * Epsilon);
        }
    }

    [Fact]
    public void TheBoundCoversTheErrorOfRandomFormulas()
    {
        var random = new Random(2);
        string[] leaves = ["x", "x", "x", "0.3", "2", "pi", "1e-7", "700"];
        string[] shapes =
        [
            "(A+B)", "(A-B)", "(A*B)", "(A/B)", "(-A)", "(A^2)", "(A^-3)", "(abs(A)^B)", "exp(A)", "exp(-A^2)", "log(abs(A))",
            "sqrt(abs(A))", "sech(A)", "cosh(A)", "sin(A)", "erfc(A)", "max(A,B)",
        ];
        string Formula(int depth) => depth == 0
            ? leaves[random.Next(leaves.Length)]
            : shapes[random.Next(shapes.Length)].Replace("A", Formula(depth - 1)).Replace("B", Formula(random.Next(depth)));

        int usable = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            string text = "x*" + Formula(random.Next(1, 4));
            double[] points = [.. Enumerable.Range(0, 7).Select(k =>
                (random.NextDouble() - 0.5) * Math.Pow(10, k < 4 ? random.Next(-1, 4) : random.Next(-200, 200)))];
            foreach ((Sample<double> sample, Octuple exact) in Run(text, points))
            {
                if (!sample.IsUsable || !Octuple.IsFinite(exact))
                    continue;
                usable++;
                Assert.True(Octuple.Abs(exact - sample.Value.Real) <= sample.Error * 1.5, $"{text}: {sample}, not {exact}");
            }
        }

        Assert.InRange(usable, 1500, 2100);
    }

    [Fact]
    public void AValueOutsideTheDomainIsLeftToTheEvaluator()
    {
        foreach (string text in new[] { "log(x)", "sqrt(x)", "x^0.5", "asin(x)", "1/(x+2)" })
            Assert.False(Tape(text).Evaluate([new(-2.0)], null, null)[0].IsUsable, text);
        Assert.Throws<FormatException>(() => Formula.Parse("sqrt(5-x)*exp(-x) on [0,inf]").ToFun<double>());
    }

    // Interval arithmetic sees 0 times infinity at the far peak, so the check points must still be evaluated there.
    [Fact]
    public void APeakWhoseFactorsAreOutOfRangeIsFound()
    {
        Fun<double> f = Formula.Parse("exp(-x^2) + (x/40000)^40000*exp(40000-x) on [0,inf]").ToFun<double>();
        Assert.Equal(1, f[40000], 1e-13);
    }

    private static Tape Tape(string text) => new(new Evaluator<double>(Grammar.ParseFormula(text)));

    // Each place has an offset that rounding x would lose.
    private static IEnumerable<(Sample<double>, Octuple)> Run(string text, double[] points)
    {
        var exact = new Evaluator<Octuple>(Grammar.ParseFormula(text));
        Place<double>[] places = Array.ConvertAll(points, x => new Place<double>(x, x * Epsilon / 5));
        return Tape(text).Evaluate(places, null, null).Zip(
            places, (sample, x) => (sample, exact.Evaluate((Octuple)x.Anchor + x.Offset).Value.Real));
    }
}
