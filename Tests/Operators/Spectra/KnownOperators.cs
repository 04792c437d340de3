using FastFred.Kernels;
using FastFred.Operators;
using MathNet.Numerics.LinearAlgebra;

namespace FastFred.Tests;

/// <summary>Operators whose spectra are known in closed form or from the literature.</summary>
internal static class KnownOperators
{
    public static ConvolutionOperator<T> Smooth<T>(Func<T, ComplexNumber<T>> kernel, T start, T end)
        where T : struct, IFloatingPointIeee754<T> =>
        new(Fun.Approximate(kernel, start - end, end - start), new(start, end));

    public static ConvolutionOperator<T> Prolate<T>(int bandwidth)
        where T : struct, IFloatingPointIeee754<T> => Smooth(x => Sinc(T.CreateChecked(bandwidth), x), -T.One, T.One);

    public static ComplexNumber<T> Sinc<T>(T c, T x)
        where T : struct, IFloatingPointIeee754<T> => T.IsZero(x) ? c / T.Pi : T.Sin(c * x) / (T.Pi * x);

    public static ComplexNumber<double> Fresnel(double number, double x) =>
        ComplexMath.Exp<double>(new(0, Math.PI / 4 - number * x * x)) * Math.Sqrt(number / Math.PI);

    /// <summary>A Gaussian, which is even if it is not shifted and real if it has no chirp.</summary>
    public static Func<double, ComplexNumber<double>> Pulse(double shift, double chirp) =>
        x => ComplexMath.Exp<double>(new(-3 * (x - shift) * (x - shift), chirp * x * x));

    public static Matrix<Complex> Shifted(Complex z, Matrix<Complex> a) =>
        z * Matrix<Complex>.Build.DenseIdentity(a.RowCount) - a;

    /// <summary>The kernel a + x on [−1, 1], whose eigenvalues solve λ² − 2aλ + 4/3 = 0.</summary>
    public static ConvolutionOperator<T> Linear<T>(T a)
        where T : struct, IFloatingPointIeee754<T> => Smooth<T>(x => a + x, -T.One, T.One);

    /// <summary>
    /// A kernel that jumps at 0, on [0, 1]. Its eigenvalues are (right − left) / (log(right / left) + 2πik).
    /// </summary>
    public static ConvolutionOperator<T> Step<T>(T left, T right)
        where T : struct, IFloatingPointIeee754<T> => new(
        Fun.FromPieces<T>([new(new(-T.One, T.Zero), [left]), new(new(T.Zero, T.One), [right])]), new(T.Zero, T.One));

    /// <summary>The Gauss–Legendre Nyström matrix, weighted so that its 2-norm is the operator's.</summary>
    public static Matrix<Complex> Nystrom(Func<double, ComplexNumber<double>> kernel, double length, int size)
    {
        (double[] x, double[] w) = (new double[size], new double[size]);
        Legendre.GaussRule<double>(x, w);
        return Matrix<Complex>.Build.Dense(
            size, size, (i, j) => kernel((x[i] - x[j]) * length / 2).ToSystem() * Math.Sqrt(w[i] * w[j]) * length / 2);
    }

    /// <summary>Checks that the value is right to within its own estimate, and that the estimate is small.</summary>
    public static void Is<T>(this Eigenpair<T> pair, ComplexNumber<T> expected, T largestError)
        where T : struct, IFloatingPointIeee754<T>
    {
        Assert.True(pair.IsResolved);
        Assert.InRange((pair.Value - expected).Magnitude, T.Zero, pair.Error);
        Assert.InRange(pair.Error, T.Zero, largestError);
    }
}
