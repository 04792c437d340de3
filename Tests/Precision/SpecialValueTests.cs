using FastFred.Precision;
using static FastFred.Precision.SpecialFunctions;

namespace FastFred.Tests.Precision;

/// <summary>The special functions at poles, zeros, infinities and the ends of the range.</summary>
public class SpecialValueTests
{
    private const double Infinity = double.PositiveInfinity, NaN = double.NaN;

    [Fact]
    public void InEveryType()
    {
        Check<float>();
        Check<double>();
        Check<DoubleDouble>();
        Check<Octuple>();
    }

    [Fact]
    public void GammaOfAWholeNumberIsExactlyAFactorial()
    {
        BigInteger factorial = 1;
        for (int n = 1; n <= 28; factorial *= n++)
        {
            Assert.Equal((DoubleDouble)factorial, Gamma((DoubleDouble)n));
            Assert.Equal((Octuple)factorial, Gamma((Octuple)n));
        }
    }

    [Fact]
    public void DoubleKeepsItsDigitsAtTheZerosOfJ()
    {
        foreach (double zero in (double[])[2.404825557695773, 30.634606468431976, 313.37426607752786])
            Assert.Equal((double)BesselJ<Octuple>(0, zero), BesselJ(0, zero));
    }

    [Fact]
    public void TheGreatestOrderObeysTheWronskian()
    {
        const double Order = 999_999, X = 662_743;
        double wronskian = BesselI(Order, X) * BesselK(Order + 1, X) + BesselI(Order + 1, X) * BesselK(Order, X);
        Assert.Equal(1, wronskian * X, 1e-15);
    }

    private static void Check<T>()
        where T : IFloatingPointIeee754<T>, IMinMaxValue<T>
    {
        Holds(Erfc, (0, 1), (Infinity, 0), (-Infinity, 2), (1e30, 0), (-1e30, 2));
        Holds(Erfcx, (0, 1), (Infinity, 0), (-Infinity, Infinity), (-1e30, Infinity));
        Holds(E1, (0, Infinity), (-1, NaN), (Infinity, 0), (1e30, 0));
        Holds(Gamma, (0, Infinity), (-0.0, -Infinity), (-3, NaN), (-Infinity, NaN), (Infinity, Infinity),
            (1e30, Infinity), (5, 24));
        Holds(LogGamma, (0, Infinity), (-3, Infinity), (1, 0), (2, 0), (Infinity, Infinity));
        Holds(Sinc, (0, 1), (-Infinity, 0));
        Holds(ExpM1, (0, 0), (-Infinity, -1), (Infinity, Infinity));
        Holds(LogP1, (0, 0), (-1, -Infinity), (-2, NaN), (Infinity, Infinity));
        Holds(x => BesselJ(T.Zero, x), (0, 1), (Infinity, 0), (-Infinity, 0));
        Holds(x => BesselI(T.One, x), (0, 0), (1e30, Infinity), (-Infinity, -Infinity));
        Holds(x => BesselK(T.One, x), (0, Infinity), (-1, NaN), (1e30, 0), (Infinity, 0));
        Holds(order => BesselJ(order, T.Zero), (0.5, 0), (-2, 0), (-0.5, Infinity), (-1.5, -Infinity));
        Holds(order => BesselJ(order, -T.One), (0.5, NaN), (2e6, NaN), (Infinity, NaN));

        T order = T.CreateChecked(1000.5);
        Assert.Equal(T.Zero, BesselJ(order, T.Epsilon));
        Assert.Equal(T.Zero, BesselI(order, T.Epsilon));
        Assert.Equal(T.PositiveInfinity, BesselK(order, T.Epsilon));
        Assert.Equal(T.PositiveInfinity, LogGamma(T.MaxValue));

        static void Holds(Func<T, T> function, params (double X, double Value)[] points)
        {
            foreach ((double x, double value) in points.Append((NaN, NaN)))
                Assert.Equal((x, T.CreateChecked(value)), (x, function(T.CreateChecked(x))));
        }
    }
}
