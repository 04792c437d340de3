using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Tests;

/// <summary>Files that releases saved. They are never rewritten.</summary>
public class ReleasedFileTests
{
    // From eval 'exp(i*x) on [0,1/3]; abs(x-2) on [1,3]' and from conv 'exp(x) on [0,1/3]' '1 on [0,1]'.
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
            Fun<Octuple> f = Load<Octuple>($"0.1-{name}-{precision}");
            Assert.All(expected, point => Assert.True((f.Evaluate(point.X) - point.Value).Magnitude < tolerance));
        }
    }

    [Fact]
    public void FilesOfTheSecondReleaseKeepTheirSmallValuesAndSingularPoints()
    {
        CheckSecondRelease<double>("double", 1e-13);
        CheckSecondRelease<DoubleDouble>("double-double", 1e-28);
        CheckSecondRelease<Octuple>("octuple", 1e-73);

        // From conv 'exp(-x) on [0,inf]' 'exp(-x) on [0,inf]'.
        AssertRelative(Load<Octuple>("0.2-convolution-double"), 300, 300 * Octuple.Exp(-300), 1e-13);
    }

    // Version 2 is from eval 'exp(i*x)/sqrt(x) on [0,1]; 1/x^2 on [2,inf]'. Version 1 with segments beside its pieces
    // is from eval 'exp(-x) on [0,200]'.
    private static void CheckSecondRelease<T>(string precision, double tolerance)
        where T : struct, IFloatingPointIeee754<T>
    {
        Fun<T> singular = Load<T>($"0.2-singular-{precision}"), wide = Load<T>($"0.2-wide-{precision}");
        foreach (Octuple x in (Octuple[])[Octuple.ScaleB(1, -100), 0.25])
            AssertRelative(singular, x, ComplexMath.Exp<Octuple>(new(0, x)) / Octuple.Sqrt(x), tolerance);
        AssertRelative(singular, 1.5, Octuple.Zero, 0);
        AssertRelative(singular, 1024, Octuple.ScaleB(1, -20), tolerance);
        AssertRelative(wide, 190, Octuple.Exp(-190), tolerance);
    }

    private static void AssertRelative<T>(Fun<T> f, Octuple x, ComplexNumber<Octuple> expected, double tolerance)
        where T : struct, IFloatingPointIeee754<T>
    {
        (T real, T imaginary) = f.Evaluate(T.CreateChecked(x));
        var value = new ComplexNumber<Octuple>(Octuple.CreateChecked(real), Octuple.CreateChecked(imaginary));
        Assert.InRange((value - expected).Magnitude, 0, tolerance * expected.Magnitude);
    }

    private static Fun<T> Load<T>(string name)
        where T : struct, IFloatingPointIeee754<T> => FunctionFile.Load<T>(
            Path.Combine(AppContext.BaseDirectory, "Operators", "Files", "Fixtures", $"release-{name}.json"));
}
