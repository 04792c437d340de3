using FastFred.Formulas;
using FastFred.Operators;

namespace FastFred.Tests;

public class MeshSpectraTests
{
    [Fact]
    public void ANarrowKernelHasTheEigenvaluesOfItsDifferentialEquation()
    {
        // With k = c exp(−c|x|)/2 on [0, 1], λ = 1/(1 + (ω/c)²), where ω = nπ − 2 atan(ω/c).
        const double c = 1e5;
        IReadOnlyList<Eigenpair<double>> pairs = Of("5e4*exp(-1e5*abs(x)) on [-inf,inf]", 0, 1).Eigenpairs(4);
        for (int n = 1; n <= 4; n++)
        {
            double omega = Enumerable.Range(0, 6).Aggregate(0.0, (w, _) => n * Math.PI - 2 * Math.Atan(w / c));
            pairs[n - 1].Is(1 / (1 + omega * omega / (c * c)), 1e-13);
        }
    }

    [Fact]
    public void ANarrowGaussianHasSzegosDeterminantAndReportsProgress()
    {
        // With q = λσ√π, log det = −Σ qⁿ/n^1.5 / (σ√π) + Σ qⁿ⁺ᵐ / (2π √(nm) (n + m)), up to terms in exp(−1/σ).
        double q = 0.1 * Math.Sqrt(Math.PI);
        int[] powers = [.. Enumerable.Range(1, 25)];
        double logarithm = -powers.Sum(n => Math.Pow(q, n) / Math.Pow(n, 1.5)) * 100 / q
            + powers.Sum(n => powers.Sum(m => Math.Pow(q, n + m) / (2 * Math.PI * Math.Sqrt(n * m) * (n + m))));
        var progress = new Reports();
        var convolution = new ConvolutionOperator<double>(Of("exp(-(x/0.001)^2) on [-1,1]", 0, 1).Kernel, new(0, 1))
        {
            Progress = progress,
        };
        Assert.Equal(logarithm, Math.Log(convolution.Determinant(100).Value.Real), 1e-11);
        Assert.NotEmpty(progress);
        Assert.Equal(progress.Order(), progress);
    }

    [Fact]
    public void AMeshAgreesWithThePapersMatrix()
    {
        // The cut at 0.3 is no break, but it leads to the mesh.
        const string kernel = "exp(-3*(x-0.3)^2+4*i*x^2)";
        ConvolutionOperator<double> whole = Of($"{kernel} on [-2,2]", 3, 5);
        ConvolutionOperator<double> cut = new(Fun.FromPieces<double>(
            [.. whole.Kernel.Restrict(new(-2, 0.3)).Pieces, .. whole.Kernel.Restrict(new(0.3, 2)).Pieces]),
            whole.Interval);
        foreach ((Eigenpair<double> pair, Eigenpair<double> exact) in cut.Eigenpairs(3).Zip(whole.Eigenpairs(3)))
        {
            Assert.InRange((pair.Value - exact.Value).Magnitude, 0, Math.Min(1e-13, pair.Error + exact.Error));
            Assert.InRange((pair.Function.Evaluate(3.7) - exact.Function.Evaluate(3.7)).Magnitude, 0, 1e-12);
        }

        Assert.False(cut.Eigenpairs(60)[^1].IsResolved);
        Assert.Equal(whole.Norm(), cut.Norm(), 1e-14);
        Assert.Equal(
            1, cut.ResolventNorms([new(0.1, 0.1)])[0].Value / whole.ResolventNorms([new(0.1, 0.1)])[0].Value, 1e-10);
        Assert.InRange(
            (cut.Determinant(new(9, 1)).Value / whole.Determinant(new(9, 1)).Value - 1.0).Magnitude, 0, 1e-12);
    }

    [Fact]
    public void AnEigenfunctionOfASingularKernelHasAllItsDigits()
    {
        ConvolutionOperator<double> convolution = Of("1/sqrt(abs(x)) on [-2,2]", -1, 1);
        Eigenpair<double> pair = convolution.Eigenpairs(2)[1];
        double[] points = [-1, -1 + 1e-9, 0.4];
        foreach ((double x, Sample<double> image) in points.Zip(convolution.Kernel.ConvolveAt(pair.Function, points)))
            Assert.Equal(pair.Value.Real * pair.Function[x], image.Value.Real, 1e-12);
        Assert.Equal(1, pair.Function.Norm(), 1e-13);
    }

    [Fact]
    public void ADoubleEigenvalueHasOrthonormalFunctions()
    {
        IReadOnlyList<Eigenpair<double>> pairs =
            Of("cos(2*pi*x) on [-1,0.3]; cos(2*pi*x) on [0.3,1]", 0, 1).Eigenpairs(2);
        Assert.All(pairs, pair => pair.Is(0.5, 1e-13));
        Assert.Equal(0, (pairs[0].Function * pairs[1].Function).EstimateIntegral().Value.Real, 1e-7);
    }

    [Fact]
    public void AbelsOperatorHasNoEigenvaluesButLargeResolvents()
    {
        // The half integral's square is the integral, whose norm is 2/π.
        ConvolutionOperator<double> abel = Of("0 on [-1,0]; 1/sqrt(pi*x) on [0,1]", 0, 1);
        Assert.All(abel.Eigenpairs(2), pair => Assert.Equal((false, 0.0), (pair.IsResolved, pair.Error)));
        Assert.InRange(abel.Norm(), Math.Sqrt(2 / Math.PI), 2 / Math.Sqrt(Math.PI));
        ResolventNorm<double> norm = abel.ResolventNorms([0.3])[0];
        Assert.InRange(norm.RelativeError, 0, 1e-7);

        // The resolvent is nearly the rank-one 2 exp((x − t)/z²)/z³, whose norm is exp(1/z²)/z.
        Assert.Equal(1, norm.Value / (Math.Exp(1 / 0.09) / 0.3), 1e-3);
    }

    [Theory]
    [InlineData(0.4, 0)]
    [InlineData(-30, 0)]
    [InlineData(200, 0)]
    [InlineData(5, 7)]
    public void AKinkedKernelHasTheDeterminantOfItsDifferentialEquation(double real, double imaginary)
    {
        // For exp(−|x|) on [0, 1] it is (cosh s + (1 + s²) sinh s / 2s)/e, with s² = 1 − 2λ.
        Complex s = Complex.Sqrt(1 - 2 * new Complex(real, imaginary));
        Complex exact = (Complex.Cosh(s) + (1 + s * s) * Complex.Sinh(s) / (2 * s)) / Math.E;
        (ComplexNumber<double> value, double error) =
            Of("exp(-abs(x)) on [-1,1]", 0, 1).Determinant(new(real, imaginary));
        Assert.InRange((value.ToSystem() - exact).Magnitude, 0, error);
        Assert.InRange(error, 0, 1e-9 * exact.Magnitude);
    }

    [Fact]
    public void ACuspHasTheDeterminantOfItsFirstTraces()
    {
        // For 1 − √|x| on [0, 1], tr F = 1 and tr F² = 2 ∫ (1 − r)(1 − √r)² dr = 4/15. The next term is below λ³/12.
        const double lambda = 1e-5;
        Determinant<double> determinant = Of("1-sqrt(abs(x)) on [-1,1]", 0, 1).Determinant(lambda);
        Assert.Equal(Math.Exp(-lambda - lambda * lambda * 2 / 15), determinant.Value.Real, 1e-15);
    }

    [Fact]
    public void ADeterminantVanishesAtAReciprocalEigenvalueOfAKinkedKernel()
    {
        Determinant<double> determinant = Of("1-abs(x) on [-1,1]", 0, 1).Determinant(Math.PI * Math.PI / 2);
        Assert.Equal(default, determinant.Value);
        Assert.InRange(determinant.Error, double.Epsilon, 1e-12);
    }

    private static ConvolutionOperator<double> Of(string kernel, double start, double end) =>
        new(Formula.Parse(kernel).ToFun<double>(), new(start, end));
}
