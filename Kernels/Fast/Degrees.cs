using FastFred.Kernels.Gridding;
using FastFred.Precision;

namespace FastFred.Kernels.Fast;

/// <summary>The degrees that resolve oscillations to the rounding of double.</summary>
internal static class Degrees
{
    /// <summary>
    /// For frequencies up to ω on [−1, 1]. The coefficients J_k(ω) fall like Airy's function past k = ω.
    /// </summary>
    public static int ForFrequency(double frequency) => checked((int)(frequency + 12 * Math.Cbrt(frequency) + 6));

    /// <summary>
    /// The highest frequency of a polynomial on an interval, once a part of that is stretched to [−1, 1].
    /// </summary>
    public static double FrequencyOnPart(int degree, Affine whole, DoubleDouble start, DoubleDouble end) =>
        degree * Math.Sin((whole.Angle(end) - whole.Angle(start)) / 2);

    /// <summary>The degree that a polynomial on an interval keeps on a part of it.</summary>
    public static int OnPart(int degree, Affine whole, DoubleDouble start, DoubleDouble end) =>
        Math.Min(degree, ForFrequency(FrequencyOnPart(degree, whole, start, end)));
}
