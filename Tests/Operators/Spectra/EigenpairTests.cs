using System.Globalization;
using FastFred.Operators;
using FastFred.Operators.Numbers;
using FastFred.Precision;
using static FastFred.Tests.KnownOperators;

namespace FastFred.Tests;

public class EigenpairTests
{
    [Fact]
    public void ProlateEigenvalueTwentyNeedsExtendedPrecision()
    {
        // From the tests of SpheroidalWaves.jl.
        var published = Octuple.Parse("2.1001719327404615777876542304386e-20", CultureInfo.InvariantCulture);

        Assert.InRange(
            (double)Octuple.Abs(Prolate<Octuple>(10).Eigenpairs(21)[20].Value.Real / published - 1), 0, 1e-31);
        Prolate<DoubleDouble>(10).Eigenpairs(21)[20].Is(DoubleDouble.CreateChecked(published), 1e-29);
        Eigenpair<double> lost = Prolate<double>(10).Eigenpairs(21)[20];
        Assert.False(lost.IsResolved);
        Assert.Equal(default, lost.Value);
        Assert.InRange(lost.Error, 2.1e-20, 1e-14);
    }

    [Fact]
    public void HuygensFresnelHasItsPublishedLargestEigenvalue()
    {
        // From the tests of Chebfun.
        var published = new ComplexNumber<double>(0.999875850642719, 0.002939727332351);
        Eigenpair<double> largest = Smooth(x => Fresnel(64 * Math.PI, x), -1.0, 1.0).Eigenpairs(1)[0];
        Assert.InRange((largest.Value - published).Magnitude, 0, 1e-10);
    }

    [Theory]
    [InlineData(0, 7, 1)] // Hermitian and complex
    [InlineData(2, 0, 50)] // real and not normal
    [InlineData(-1, 3, 50)]
    public void AnExponentialFactorIsASimilarity(double growth, double frequency, double largestCondition)
    {
        IReadOnlyList<Eigenpair<double>> plain = Prolate<double>(10).Eigenpairs(12);
        IReadOnlyList<Eigenpair<double>> similar =
            Smooth(x => Sinc(10, x) * ComplexMath.Exp<double>(new(growth * x, frequency * x)), 99.0, 101.0)
            .Eigenpairs(12);
        foreach ((Eigenpair<double> expected, Eigenpair<double> pair) in plain.Zip(similar))
        {
            pair.Is(expected.Value, 1e-12);
            Assert.InRange(pair.Condition, 1, largestCondition);
            Assert.True(pair.Value.Imaginary == 0 || (growth != 0 && frequency != 0));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void RandomKernelsAgreeWithNystromAndSatisfyTheirEquation(int seed)
    {
        var random = new Random(seed);
        (double shift, double chirp, double start) =
            (random.NextDouble() / 2, seed % 2 * 5, 20 * random.NextDouble() - 10);
        ComplexNumber<double> Kernel(double x) => Pulse(shift, chirp)(x) * (1 + x);
        ConvolutionOperator<double> f = Smooth(Kernel, start, start + 1.5);
        Complex[] expected = [.. Nystrom(Kernel, 1.5, 48).Evd().EigenValues.OrderByDescending(Complex.Abs).Take(7)];

        foreach (Eigenpair<double> pair in f.Eigenpairs(6))
        {
            Assert.InRange(expected.Min(value => (value - pair.Value.ToSystem()).Magnitude), 0, 3 * pair.Error);
            Assert.Equal(1, pair.Function.Norm(), 1e-14);
            Assert.InRange((f.Apply(pair.Function) - pair.Function * pair.Value).Norm(), 0, 1e-13);
        }
    }

    [Fact]
    public void ATightClusterHasOrthogonalEigenfunctionsAndTheRightTrace()
    {
        IReadOnlyList<Eigenpair<double>> pairs = Prolate<double>(100).Eigenpairs(120);

        Assert.All(pairs.Take(40), pair => pair.Is(1, 5e-14));
        Assert.Equal(200 / Math.PI, pairs.Sum(pair => pair.Value.Real), 1e-12);
        foreach (Eigenpair<double> pair in pairs.Skip(1).Take(12))
            Assert.Equal(Math.Sqrt(2), (pair.Function - pairs[0].Function).Norm(), 1e-13);
    }

    [Fact]
    public void RoundingErrorsOfALargeMatrixAreNotTakenForEigenvalues()
    {
        // Past 2c/π = 446 the eigenvalues fall fourfold a step, until only noise is left.
        Eigenpair<double>[] tail = [.. Prolate<double>(700).Eigenpairs(520).Skip(460).Where(pair => pair.IsResolved)];
        Assert.InRange(tail.Length, 5, 15);
        Assert.All(tail.Zip(tail.Skip(1)), step => Assert.True(step.Second.Value.Real < step.First.Value.Real / 2));
    }

    [Fact]
    public void AJumpGivesConjugatePairsInOneOrderInEveryPrecision()
    {
        CheckStep<double>(41);
        CheckStep<DoubleDouble>(7);
        CheckStep<Octuple>(2);
    }

    [Fact]
    public void OddKernelsHaveExactlyImaginaryPairs()
    {
        foreach ((int index, Eigenpair<double> pair) in Step(-1.0, 1.0).Eigenpairs(9).Index())
        {
            pair.Is(new(0, (index % 2 == 0 ? 2 : -2) / (Math.PI * (index / 2 * 2 + 1))), 1e-14);
            Assert.Equal(0, pair.Value.Real);
        }
    }

    [Fact]
    public void OppositeEigenvaluesComePositiveFirst()
    {
        foreach (double scale in new[] { 1, -1, 3.7, -0.1 })
        {
            ConvolutionOperator<double> hermitian = Smooth(x => new(0, scale * x), -1.0, 1.0);
            hermitian.Eigenpairs(1)[0].Is(2 * Math.Abs(scale) / Math.Sqrt(3), 2e-14);
        }
    }

    [Fact]
    public void ACountBeyondTheRankGivesFlaggedZeros()
    {
        IReadOnlyList<Eigenpair<double>> pairs = Linear(2.0).Eigenpairs(5);

        pairs[0].Is(2 + Math.Sqrt(8.0 / 3), 1e-14);
        pairs[1].Is(2 - Math.Sqrt(8.0 / 3), 1e-14);
        Assert.True(pairs[1].Function.IsReal);
        Assert.All(pairs.Skip(2), pair => Assert.True(!pair.IsResolved && pair.Value == default && pair.Error < 1e-13));
        Assert.All(Smooth(_ => 0, 0.0, 1.0).Eigenpairs(3), pair => Assert.True(!pair.IsResolved && pair.Error == 0));
    }

    [Fact]
    public void ARankOneOperatorHasItsKnownCondition()
    {
        Eigenpair<double> pair = Smooth(x => Math.Exp(x), -1.0, 1.0).Eigenpairs(1)[0];
        pair.Is(2, 2e-14);
        Assert.Equal(Math.Sinh(2) / 2, pair.Condition, 1e-14);
        Assert.Equal(Math.Exp(0.5) / Math.Sqrt(Math.Sinh(2)), pair.Function[0.5], 1e-14);
    }

    [Fact]
    public void ADefectiveEigenvalueKeepsHalfItsDigitsAndSaysSo()
    {
        double root = 2 / Math.Sqrt(3);
        for (int step = -4; step <= 4; step++)
            Assert.All(Linear(root + step * 2e-16).Eigenpairs(2), pair => pair.Is(root, 1e-6));
        Octuple wide = 2 / Octuple.Sqrt(3);
        Assert.All(Linear(wide).Eigenpairs(2), pair => pair.Is(wide, 1e-36));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-40)]
    public void AVolterraOperatorHasNoSpuriousEigenvalues(double left) =>
        Assert.All(Step(left, 1).Eigenpairs(4), pair => Assert.True(!pair.IsResolved && pair.Error < 0.2));

    [Fact]
    public void IllConditionedEigenvaluesAreWithinTheirEstimates()
    {
        static ComplexNumber<T> Lopsided<T>(T x)
            where T : struct, IFloatingPointIeee754<T> => T.Exp(x * (T.CreateChecked(15) - T.CreateChecked(20) * x));
        IReadOnlyList<Eigenpair<DoubleDouble>> exact = Smooth<DoubleDouble>(Lopsided, -1, 1).Eigenpairs(30);
        IReadOnlyList<Eigenpair<double>> pairs = Smooth(Lopsided, -1.0, 1.0).Eigenpairs(30);

        Assert.True(pairs[0].IsResolved && !pairs[^1].IsResolved);
        foreach ((Eigenpair<double> pair, Eigenpair<DoubleDouble> wide) in pairs.Zip(exact))
            Assert.InRange((pair.Value - (double)wide.Value.Real).Magnitude, 0, pair.Error);
    }

    [Theory]
    [InlineData(1e-280, 1)]
    [InlineData(1e300, 1)]
    [InlineData(1, 1e-200)]
    [InlineData(1e-150, 1e250)]
    public void ScaleDoesNotMatter(double height, double length)
    {
        ConvolutionOperator<double> f = Smooth(x => height * (2 + x / length), -length, length);
        double scale = height * length;
        f.Eigenpairs(2)[1].Is(scale * (2 - Math.Sqrt(8.0 / 3)), scale * 2e-14);
        Assert.Equal(1 - 4 + 4.0 / 3, f.Determinant(1 / scale).Value.Real, 1e-14);
        Assert.Equal(1, f.ResolventNorms([scale])[0].Value * scale / Linear(2.0).ResolventNorms([1.0])[0].Value, 1e-13);
    }

    [Fact]
    public void AnOperatorThatUnderflowsIsNotMistakenForZero() =>
        Assert.Throws<NumericalException>(() => Smooth(_ => 1e-200, 0.0, 1e-200).Eigenpairs(1));

    [Fact]
    public void BadRequestsAreRefused()
    {
        Assert.ThrowsAny<ArgumentException>(() => Linear(1.0).Eigenpairs(0));
        Assert.ThrowsAny<ArgumentException>(() => Step(1.0, 2.0).Eigenpairs(100_000));
        Assert.ThrowsAny<OperationCanceledException>(
            () => Prolate<double>(10).Eigenpairs(3, new() { CancellationToken = new(true) }));
    }

    private static void CheckStep<T>(int count)
        where T : struct, IFloatingPointIeee754<T>
    {
        IReadOnlyList<Eigenpair<T>> pairs = Step(T.One, T.CreateChecked(3)).Eigenpairs(count);
        foreach ((int index, Eigenpair<T> pair) in pairs.Index())
        {
            T k = T.CreateChecked(index % 2 == 1 ? -(index + 1) / 2 : index / 2);
            var logarithm = new ComplexNumber<T>(T.Log(T.CreateChecked(3)), T.Tau * k);
            pair.Is((ComplexNumber<T>)T.CreateChecked(2) / logarithm, T.CreateChecked(100) * Rounding<T>.Epsilon);
            if (index % 2 == 0)
                Assert.Equal(pairs[Math.Max(0, index - 1)].Value.Conjugate(), pair.Value);
        }
    }
}
