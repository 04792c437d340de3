using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Tests;

// The files were saved by release 0.1, from eval 'exp(i*x) on [0,1/3]; abs(x-2) on [1,3]' and from
// conv 'exp(x) on [0,1/3]' '1 on [0,1]'. They are never rewritten.
public class ReleasedFileTests
{
    [Theory]
    [InlineData("double", 1e-15)]
    [InlineData("double-double", 1e-30)]
    [InlineData("octuple", 1e-75)]
    public void FilesOfTheFirstReleaseKeepTheirValues(string precision, double tolerance)
    {
        Octuple x = 0.25, top = Octuple.Exp(Octuple.One / 3);
        Check("pieces", (x, new(Octuple.Cos(x), Octuple.Sin(x))), (0.5, default), (1.75, x), (2.25, x));
        Check("convolution", (x, Octuple.Exp(x) - 1), (0.5, top - 1), (1.25, top - Octuple.Exp(x)));

        void Check(string name, params (Octuple X, ComplexNumber<Octuple> Value)[] expected)
        {
            Fun<Octuple> f = FunctionFile.Load<Octuple>(Path.Combine(
                AppContext.BaseDirectory, "Operators", "Files", "Fixtures", $"release-0.1-{name}-{precision}.json"));
            Assert.All(expected, point => Assert.True((f.Evaluate(point.X) - point.Value).Magnitude < tolerance));
        }
    }
}
