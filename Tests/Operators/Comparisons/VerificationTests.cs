using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Tests;

public class VerificationTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void FindsAPlantedErrorAndWhereItPeaks()
    {
        // The difference is 1e-8 (1 − x²) = 1e-8 × 2/3 (P₀ − P₂), on a function of size 4.
        Fun<double> computed = Fun.FromLegendre([4 + 2e-8 / 3, 0, -2e-8 / 3], 2.0, 4.0);
        FunctionErrorReport report = Verification.Compare(computed, Fun.FromLegendre<Octuple>([4], 2, 4), Cancellation);

        Assert.Equal(1e-8, double.CreateChecked(report.AbsoluteError), 1e-11);
        Assert.Equal(2.5e-9, report.RelativeError, 1e-12);
        Assert.Equal(8.6, report.CorrectDigits, 0.01);
        Assert.Equal(3, double.CreateChecked(report.Location), 0.02);
    }

    [Fact]
    public void SeesAPieceThatTheResultLacks()
    {
        Fun<Octuple> reference =
            Fun.FromPieces<Octuple>([new(new(0, 0.5), [1]), new(new(0.5, 0.500001), [2]), new(new(0.500001, 1), [1])]);
        Assert.Equal(
            0.5, Verification.Compare(Fun.FromLegendre([1.0], 0.0, 1.0), reference, Cancellation).RelativeError);
    }

    [Fact]
    public void AJumpMovedByRoundingIsNoError()
    {
        Assert.Equal(0, Verification.Run<double>(new Step(), Cancellation).RelativeError);
    }

    [Fact]
    public void TheErrorOfARerunFollowsThePrecision()
    {
        Assert.InRange(Verification.Run<double>(new Smoothing(), Cancellation).CorrectDigits, 14, 17);
        Assert.InRange(Verification.Run<DoubleDouble>(new Smoothing(), Cancellation).CorrectDigits, 29, 33);
        Assert.Throws<ArgumentException>(() => Verification.Run<Octuple>(new Smoothing(), Cancellation));
    }

    [Fact]
    public void TheArithmeticErrorIgnoresTheRoundingOfTheIntervals()
    {
        Fun<double> f = Fun.Approximate(x => Math.Sin(50 * x), 1000.1, 1001.3);
        Fun<double> g = Fun.Approximate(Math.Exp, 0.01, 0.07);
        Assert.InRange(Verification.Convolution(f, g, ConvolutionMode.Valid).RelativeError, 1e-18, 1e-14);
    }

    [Fact]
    public void ValuesAreMeasuredAgainstTheLargestOrEach()
    {
        ComplexNumber<double>[] computed = [new(100, 1), 0.75];
        ComplexNumber<Octuple>[] reference = [new(100, 0), new(0.5, 0)];
        ErrorReport overall = Verification.CompareValues(computed, reference);
        ErrorReport each = Verification.CompareValues(computed, reference, ErrorScale.Each);

        Assert.Equal((0.01, 0), (overall.RelativeError, overall.Index));
        Assert.Equal((0.5, 1), (each.RelativeError, each.Index));
        Assert.Equal(0, Verification.CompareValues<double>([double.NaN], [Octuple.One]).CorrectDigits);
    }

    [Fact]
    public void ThingsThatDoNotCorrespondAreRefused()
    {
        Assert.Throws<ArgumentException>(() => Verification.CompareValues<double>([1, 2], [Octuple.One]));
        Assert.Throws<ArgumentException>(() => Verification.Compare(
            Fun.FromLegendre([1.0], 0.0, 1.0), Fun.FromLegendre<Octuple>([1], 0, 2), Cancellation));
    }

    private sealed class Smoothing : IComputation
    {
        public Fun<T> Compute<T>()
            where T : struct, IFloatingPointIeee754<T> =>
            Fun.Approximate(T.Exp, -T.Pi, T.Pi).Convolve(Fun.Approximate(T.Cos, -T.One, T.One));
    }

    private sealed class Step : IComputation
    {
        public Fun<T> Compute<T>()
            where T : struct, IFloatingPointIeee754<T> =>
            Fun.FromPieces<T>([new(new(T.Zero, T.E), [T.Zero]), new(new(T.E, T.Pi), [T.One])]);
    }
}
