using FastFred.Operators;
using FastFred.Precision;
using static FastFred.Tests.KnownOperators;

namespace FastFred.Tests;

public class DeterminantTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(1e-30, 0)]
    [InlineData(-0.75, 0)]
    [InlineData(0.5, 2)]
    [InlineData(1e10, 0)]
    public void ALinearKernelGivesAQuadratic(double real, double imaginary)
    {
        var lambda = new ComplexNumber<Octuple>(real, imaginary);
        ComplexNumber<Octuple> exact = Octuple.One - lambda * 4 + lambda * lambda * 4 / 3;
        (ComplexNumber<Octuple> value, Octuple error) = Linear<Octuple>(2).Determinant(lambda);
        Assert.InRange((value - exact).Magnitude, 0, error);
        Assert.InRange(error, 0, 1e-74 * exact.Magnitude * Octuple.Max(1, lambda.Magnitude));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.3, 0)]
    [InlineData(0, 4)]
    [InlineData(0.3, 4)]
    public void AgreesWithNystrom(double shift, double chirp)
    {
        var lambda = new ComplexNumber<double>(2.5, -1);
        Complex expected = Shifted(1, lambda.ToSystem() * Nystrom(Pulse(shift, chirp), 2, 48)).Determinant();
        Complex value = Smooth(Pulse(shift, chirp), 3.0, 5.0).Determinant(lambda).Value.ToSystem();
        Assert.InRange((value / expected - 1).Magnitude, 0, 1e-13);
    }

    [Fact]
    public void AtAReciprocalEigenvalueItVanishes()
    {
        Determinant<double> determinant = Smooth(x => Math.Exp(x), -1.0, 1.0).Determinant(0.5);
        Assert.Equal(default, determinant.Value);
        Assert.InRange(determinant.Error, double.Epsilon, 1e-13);
    }

    [Fact]
    public void TheErrorEstimateCoversCancellation()
    {
        double exact = (double)Prolate<DoubleDouble>(14).Determinant(DoubleDouble.One).Value.Real;
        (ComplexNumber<double> value, double error) = Prolate<double>(14).Determinant(1);
        Assert.InRange(Math.Abs(value.Real - exact), 0, error);
        Assert.InRange(error / exact, 1e-8, 1e-2);
    }

    [Fact]
    public void WhatCannotBeComputedIsRefused()
    {
        Assert.Contains(
            "overflows", Assert.Throws<NumericalException>(() => Prolate<double>(80).Determinant(-1e9)).Message);
        // In double this kernel is 1, but its second eigenvalue, about 3e-28, matters at this lambda.
        Assert.Throws<NumericalException>(() => Smooth(x => Math.Exp(-x * x), 0, 1e-9).Determinant(1e30));
        Assert.Contains(
            "no correct digit", Assert.Throws<NumericalException>(() => Prolate<double>(3).Determinant(1e18)).Message);
        Assert.Contains(
            "underflows", Assert.Throws<NumericalException>(() => Prolate<double>(80).Determinant(1 - 1e-10)).Message);
        Assert.Contains("smooth", Assert.Throws<ArgumentException>(() => Step(1.0, 2.0).Determinant(1)).Message);
        Assert.Throws<ArgumentException>(() => Linear(2.0).Determinant(double.NaN));
    }
}
