using FastFred.Kernels;
using FastFred.Operators;
using FastFred.Precision;
using Wide = FastFred.Operators.ComplexNumber<FastFred.Precision.Octuple>;

namespace FastFred.Tests;

public class ComplexMathTests
{
    public static TheoryData<string> Functions =>
        ["exp", "log", "sqrt", "sin", "cos", "tan", "sinh", "cosh", "tanh", "sech", "asin", "acos", "atan"];

    [Theory]
    [MemberData(nameof(Functions))]
    public void AgreesWithTheFrameworkInEveryQuadrant(string name)
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            var z = new Complex(6 * random.NextDouble() - 3, 6 * random.NextDouble() - 3);
            ComplexNumber<double> value = Apply(name, new ComplexNumber<double>(z.Real, z.Imaginary));
            Complex expected = Framework(name, z);
            Assert.InRange(
                (new Complex(value.Real, value.Imaginary) - expected).Magnitude / expected.Magnitude, 0, 2e-14);
        }
    }

    [Theory]
    [MemberData(nameof(Functions))]
    [InlineData("erf")]
    public void KeepsItsDigitsNearZeroAndOne(string name)
    {
        ComplexNumber<double>[] points = [new(1e-9, -3e-10), new(1 + 1e-9, 1e-9), new(1e-9, 1 - 1e-9), new(-2, 1e-20)];
        foreach (ComplexNumber<double> z in points)
        {
            ComplexNumber<double> value = Apply(name, z);
            Assert.InRange(
                RelativeError(new(value.Real, value.Imaginary), Apply(name, new Wide(z.Real, z.Imaginary))), 0, 1e-15);
        }
    }

    [Theory]
    [InlineData("exp", "log")]
    [InlineData("sin", "asin")]
    [InlineData("cos", "acos")]
    [InlineData("tan", "atan")]
    public void InversesHoldInOctupleOnAndOffTheCuts(string function, string inverse)
    {
        foreach (Wide z in (Wide[])[new(0.3, -1.7), new(-2.5, 0.25), new(-3, 0), new(3, 0), new(0, 2), new(0, -2)])
            Assert.InRange(RelativeError(Apply(function, Apply(inverse, z)), z), 0, 1e-75);
    }

    [Fact]
    public void TheSignOfZeroDoesNotChooseABranch()
    {
        Assert.Equal(new(0, 2), ComplexMath.Sqrt(new ComplexNumber<double>(-4, -0.0)));
        Assert.Equal(new(0, Math.PI), ComplexMath.Log(new ComplexNumber<double>(-1, -0.0)));
    }

    [Fact]
    public void WholePowersAreExact()
    {
        Assert.Equal(new(-4, -4), ComplexMath.Pow<double>(new(1, 1), 5));
        Assert.Equal(new(0, -0.5), ComplexMath.Pow<double>(new(1, 1), -2));
        Assert.Equal(Math.Exp(-Math.PI / 2), ComplexMath.Pow<double>(new(0, 1), new(0, 1)).Real, 1e-16);
    }

    [Fact]
    public void SaturatingFunctionsSurviveLargeArguments()
    {
        Assert.Equal(1, ComplexMath.Tanh(new ComplexNumber<double>(1000, 1)).Real, 1e-15);
        Assert.Equal(0, ComplexMath.Sech(new ComplexNumber<double>(1000, 1)).Magnitude);
        Assert.Equal(1, ComplexMath.Erf(new ComplexNumber<double>(1000, 1)).Real);
    }

    [Fact]
    public void ErfIsTheIntegralOfTheGaussianAlongARay()
    {
        Octuple[] nodes = new Octuple[200], weights = new Octuple[200];
        Legendre.GaussRule<Octuple>(nodes, weights);
        Wide[] points = [new(0.5, 0.7), new(1, 0.1), new(0, 3), new(-4, 4), new(14, 1), new(13, -2), new(0.01, -5)];
        foreach (Wide z in points)
        {
            Wide sum = Octuple.Zero;
            foreach ((Octuple node, Octuple weight) in nodes.Zip(weights))
            {
                Wide t = z * ((node + 1) / 2);
                sum += weight * ComplexMath.Exp(-(t * t));
            }

            Assert.InRange(RelativeError(ComplexMath.Erf(z), sum * z / Octuple.Sqrt(Octuple.Pi)), 0, 1e-73);
        }
    }

    private static double RelativeError(Wide value, Wide expected) =>
        double.CreateChecked((value - expected).Magnitude / expected.Magnitude);

    private static ComplexNumber<T> Apply<T>(string name, ComplexNumber<T> z)
        where T : struct, IFloatingPointIeee754<T> => (ComplexNumber<T>)typeof(ComplexMath).GetMethods()
            .Single(method => method.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            .MakeGenericMethod(typeof(T)).Invoke(null, [z]);

    private static Complex Framework(string name, Complex z) => name == "sech"
        ? 1 / Complex.Cosh(z)
        : (Complex)typeof(Complex).GetMethod(char.ToUpperInvariant(name[0]) + name[1..], [typeof(Complex)]).Invoke(
            null, [z]);
}
