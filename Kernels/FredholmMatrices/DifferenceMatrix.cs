using FastFred.Kernels.Memory;
using FastFred.Kernels.Numbers;
using FastFred.Kernels.Simd;
using FastFred.Kernels.Sweeps;

namespace FastFred.Kernels.FredholmMatrices;

/// <summary>W and Ŵ as dense matrices, from the sweep that the convolution streams.</summary>
internal static class DifferenceMatrix
{
    public static T[,] Build<T>(int degree, T ratio, bool hat, Execution execution)
        where T : INumber<T>
    {
        ArgumentOutOfRangeException.ThrowIfNegative(degree);
        NumberTraits<T>.RequireFractions();
        Arguments.Ratio(ratio);
        Buffer<T>.CheckedLength((degree + 1L) * (degree + 2L));

        // Ŵ for r is W for 1/r, with its odd rows negated.
        T alpha = ratio / (ratio + T.One), beta = T.One / (ratio + T.One);
        (alpha, beta) = hat ? (beta, alpha) : (alpha, beta);
        var shifted = new LineStore<T>(degree + 2, j => (0, j));
        using var scratch = new Scratch<T>(3, degree + 2);
        var lines = new Lines<T>(scratch[1], scratch[2], End: 0);
        Sweep.Run(new ShiftSweep<T>(alpha, beta, scratch[0]), lines, shifted, execution);
        shifted.Seal();

        return Dense.From(degree + 1, degree + 2, (k, j) =>
        {
            T entry = (k + j) % 2 == 1 ? (beta + beta) * shifted[j, k] : T.Zero;
            return hat && k % 2 == 1 ? T.Zero - entry : entry;
        });
    }
}
