using FastFred.Formulas;
using FastFred.Operators;
using FastFred.Precision;
using static System.FormattableString;

namespace FastFred.Tests;

/// <summary>The estimates in double against the same problems in double-double.</summary>
public class EstimateTests
{
    [Theory]
    [InlineData(1, 30, 0, 6)]
    [InlineData(2, 4, 6, 8)]
    public void EstimatesCoverTheErrorsOfRandomKernels(int seed, int count, int firstKind, int lastKind) =>
        Check(seed, count, firstKind, lastKind);

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(3, 3, 8, 11)]
    [InlineData(4, 200, 0, 6)]
    [InlineData(5, 20, 6, 8)]
    public void EstimatesCoverTheErrorsOfManyMore(int seed, int count, int firstKind, int lastKind) =>
        Check(seed, count, firstKind, lastKind);

    private static void Check(int seed, int count, int firstKind, int lastKind)
    {
        var random = new Random(seed);
        List<double> ratios = [];
        for (int trial = 0; trial < count; trial++)
        {
            double Pick(double least, double most) =>
                Math.Round(64 * (least + (most - least) * random.NextDouble())) / 64;
            (double a, double b, double length) = (Pick(0.5, 2), Pick(-1, 1), Pick(0.5, firstKind == 0 ? 6 : 2));
            string kernel = (firstKind + trial % (lastKind - firstKind)) switch
            {
                0 => Invariant($"sech({a}*x)"),
                1 => Invariant($"exp(-{a}*(x-({b}))^2)"),
                2 => Invariant($"sinc({a}*x)/4"),
                3 => Invariant($"exp(i*({b})*x^2/4)/({a}+x^2)"),
                4 => Invariant($"exp({b}*x)*cos({a}*x)"),
                5 => Invariant($"1e30*exp(-{a}*x^2)"),
                6 => Invariant($"exp(-{a}*abs(x))"),
                7 => Invariant($"exp(-{a}*abs(x)+({b})*x)*(1+i*x)"),
                8 => Invariant($"max(0,1-abs(x)/({length}*{a}/3))"),
                9 => Invariant($"heaviside({length}*{a}/3-abs(x))*exp(i*({b})*x)"),
                _ => Invariant($"exp(-abs(x)*{a})*max(x^2,{length}/8)"),
            };
            var lambda = new ComplexNumber<double>(Pick(-4, 4), trial % 4 == 0 ? Pick(-2, 2) : 0)
                * (kernel[0] == '1' ? Math.ScaleB(1, -100) : 1);
            Sample<double>[] rough = Numbers<double>(kernel, length, lambda);
            Sample<DoubleDouble>[] fine = Numbers<DoubleDouble>(kernel, length, lambda);
            foreach (((ComplexNumber<double> value, double error), Sample<DoubleDouble> exact) in rough.Zip(fine))
            {
                double miss =
                    (double)(exact.Value - new ComplexNumber<DoubleDouble>(value.Real, value.Imaginary)).Magnitude;
                Assert.True(
                    miss <= error, $"{kernel} on [0,{length}], lambda {lambda}: {value} is off by {miss}, not {error}");
                ratios.Add(error / Math.Max(miss, 2.2e-16 * value.Magnitude));
            }
        }

        Assert.InRange(ratios.Order().ElementAt(ratios.Count / 2), 1, 100);
    }

    private static Sample<T>[] Numbers<T>(string kernel, double length, ComplexNumber<double> lambda)
        where T : struct, IFloatingPointIeee754<T>
    {
        var convolution = new ConvolutionOperator<T>(
            Formula.Parse(Invariant($"{kernel} on [-{length},{length}]")).ToFun<T>(),
            new(T.Zero, T.CreateChecked(length)));
        (ComplexNumber<T> value, T error) =
            convolution.Determinant(new(T.CreateChecked(lambda.Real), T.CreateChecked(lambda.Imaginary)));
        return [new(value, error), .. convolution.Eigenpairs(2).Select(pair => new Sample<T>(pair.Value, pair.Error))];
    }
}
