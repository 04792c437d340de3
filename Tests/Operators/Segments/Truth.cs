using FastFred.Formulas;
using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Tests;

/// <summary>Holds values and their error estimates to closed forms worked out in octuple.</summary>
internal static class Truth
{
    public static Fun<double> Parse(FormattableString text) =>
        Formula.Parse(FormattableString.Invariant(text)).ToFun<double>();

    public static Fun<double> Text(string text) => Formula.Parse(text).ToFun<double>();

    public static Octuple Normal(Octuple x, Octuple variance) =>
        Octuple.Exp(-x * x / (2 * variance)) / Octuple.Sqrt(2 * Octuple.Pi * variance);

    public static Octuple Beta(Octuple a, Octuple b) =>
        SpecialFunctions.Gamma(a) * SpecialFunctions.Gamma(b) / SpecialFunctions.Gamma(a + b);

    /// <summary>Asserts that the estimate covers the true error, and is itself within a relative limit.</summary>
    public static void AssertRight(Octuple truth, Sample<double> sample, double limit = 1e-11, string? what = null)
    {
        double error = (double)Octuple.Abs(sample.Value.Real - truth), size = (double)Octuple.Abs(truth);
        Assert.True(
            error <= sample.Error && sample.Error <= limit * size,
            $"{what}: {sample.Value.Real} ± {sample.Error:E1} is off by {error:E1} from {(double)truth}");
    }

    public static void AssertRight(Func<Octuple, Octuple> truth, Fun<double> f, double[] points, double limit = 1e-11)
    {
        foreach ((double x, Sample<double> sample) in points.Zip(f.Estimate(points)))
            AssertRight(truth(x), sample, limit, $"x = {x}");
    }
}
