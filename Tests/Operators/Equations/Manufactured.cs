using FastFred.Operators;
using MathNet.Numerics.Integration;

namespace FastFred.Tests;

/// <summary>
/// Builds right sides from chosen solutions, by Math.NET's quadrature between the integrand's breaks.
/// </summary>
internal static class Manufactured
{
    private static readonly GaussLegendreRule Rule = new(0, 1, 32);

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static Complex Integral(Func<double, Complex> integrand, double start, double end, params double[] breaks)
    {
        double[] cuts = [start, .. breaks.Where(x => start < x && x < end).Order(), end];
        Complex sum = 0;
        foreach ((double low, double high) in cuts.Zip(cuts.Skip(1)))
        {
            for (int j = 0; j < Rule.Order; j++)
                sum += (high - low) * Rule.GetWeight(j) * integrand(low + (high - low) * Rule.GetAbscissa(j));
        }

        return sum;
    }

    /// <summary>One piece between each pair of neighbouring breaks, moved to the right by a shift.</summary>
    public static Fun<double> Pieces(Func<double, Complex> f, double[] breaks, double shift = 0)
    {
        double[] cuts = [.. breaks.Distinct().Order()];
        return Fun.FromPieces(cuts.Zip(cuts.Skip(1), (start, end) =>
        {
            Piece<double> piece = Fun.Interpolate(x => From(f(x)), start, end, 47).Pieces[0];
            return new Piece<double>(
                new(start + shift, end + shift), piece.RealCoefficients, piece.ImaginaryCoefficients);
        }));
    }

    public static ComplexNumber<double> From(Complex z) => new(z.Real, z.Imaginary);

    /// <summary>The largest error at points that avoid round numbers, over the largest exact value.</summary>
    public static double Error(Fun<double> y, Func<double, Complex> exact)
    {
        double[] points = [.. Enumerable.Range(0, 102).Select(j => y.Domain.Start + y.Domain.Length * j / 101)];
        return points.Max(x => (y.Evaluate(x) - From(exact(x))).Magnitude) / points.Max(x => exact(x).Magnitude);
    }

    public static Fun<double> Constant(double value, double start, double end) => Fun.FromLegendre([value], start, end);

    /// <summary>exp(−|x|) on [−reach, reach].</summary>
    public static Fun<T> Kink<T>(T reach)
        where T : struct, IFloatingPointIeee754<T>
    {
        Fun<T> left = Fun.Approximate(T.Exp, -reach, T.Zero);
        return Fun.FromPieces([.. left.Pieces, .. left.Reflect().Pieces]);
    }
}
