using FastFred.Formulas;
using FastFred.Operators;
using FastFred.Operators.Pieces;
using FastFred.Operators.Quadrature;

namespace FastFred.Tests;

public class DistantSourceTests
{
    [Theory]
    [InlineData("x^(-1/2) on [0,100]", 3)]
    [InlineData("x^(-0.3)*exp(-x+i*x) on [0,inf]", 0.02)]
    [InlineData("log(abs(x)) on [-50,50]", -7)]
    public void MomentsAgreeWithQuadrature(string formula, double x)
    {
        Segment<double>[] kernel = Formula.Parse(formula).ToFun<double>().Segments;
        (Place<double> anchor, Place<double> near, Place<double> far) = (Place<double>.Break(0), new(1e-9), new(1e-3));
        Segment<double>[] shapes =
        [
            new(near, far, Series<double>.Zero),
            new(near, far, Chart<double>.Between(far, near, anchor), Series<double>.Zero) { Rate = -0.4 },
            Segment<double>.InnerTail(anchor, far, Series<double>.Zero) with { Rate = -0.9 },
        ];
        foreach (Segment<double> shape in shapes)
        {
            Segment<double> source = Moments<double>.StandIn(shape, shape.Chart.IsTail ? 1 : 24, 1);
            Moments<double> distant = new DistantSource<double>(source).At(new(x), kernel);
            Assert.NotNull(distant);

            // The sum under the stand-in's own coefficients is the plain integral.
            Sample<double> expected = ProductIntegral<double>.Convolution(kernel, [source], new(x)).Result;
            ComplexNumber<double> sum = Enumerable.Range(0, source.Series.Length)
                .Aggregate(default(ComplexNumber<double>), (total, n) => total + distant.Values[n] * source.Series[n]);
            Assert.InRange((sum - expected.Value).Magnitude, 0, distant.Error + expected.Error);
            Assert.InRange(distant.Error / distant.Size, 0, 1e-13);
            Assert.InRange(distant.Size / expected.Value.Magnitude, 0.8, 1.25);
        }
    }

    [Fact]
    public void ASourceNearerThanItsLengthIsLeftToQuadrature()
    {
        Segment<double>[] kernel = Formula.Parse("x^(-1/2) on [0,100]").ToFun<double>().Segments;
        var source = new DistantSource<double>(Moments<double>.StandIn(new(new(0), new(1), Series<double>.Zero), 24, 1));
        Assert.Null(source.At(new(1.5), kernel));
        Assert.Equal(2 * (Math.Sqrt(3) - Math.Sqrt(2)), source.At(new(3), kernel).Values[0].Real, 1e-15);
    }
}
