using FastFred.Kernels.ChebyshevSeries;
using FastFred.Kernels.Simd;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Approximation;

/// <summary>
/// The interpolant of values at 2ᵏ Chebyshev points of the first kind, and the question of where to cut it.
/// </summary>
/// <remarks>
/// The last quarter of the coefficients is the tail. A cut is judged by how much it changes the values, not by the
/// size of the coefficients: those of |x|³ reach 1e-16 while its error is still 1e-12, because they add up at the
/// kink, whereas rounding noise does not add up anywhere. Each such judgement costs one FFT.
/// <code>
///   log|cₖ|  ＼
///              ＼
///                ＼＿＿＿＿＿＿＿＿＿＿＿＿  plateau
///            0    cut       3n/4  tail  n
/// </code>
/// </remarks>
internal sealed class ChebyshevFit<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Series<T> coefficients;
    private readonly int count, tailStart;

    /// <summary>Takes finite values that are far from both ends of the range of numbers.</summary>
    public ChebyshevFit(Series<T> values)
    {
        (count, tailStart) = (values.Length, values.Length / 4 * 3);
        Scale = values.Largest();

        // The FFT's errors follow the size of its input, so a function near a constant is transformed without it.
        bool isNearlyConstant = IsNearFirst(values.Real) && IsNearFirst(values.Imaginary);
        coefficients = values.Map(count, isNearlyConstant ? TransformWithoutFirst : Transform);
        Tail = ValuesOfCoefficientsFrom(tailStart);
        WorstIndex = Tail.IndexOfLargest(0, count);
    }

    /// <summary>The largest value.</summary>
    public T Scale { get; }

    /// <summary>The tail's part of each value.</summary>
    public Series<T> Tail { get; }

    public int WorstIndex { get; }

    public T TailError => Tail.SizeAt(WorstIndex);

    /// <summary>The error that the transforms themselves make in a value.</summary>
    public T RoundingError => T.ScaleB(Scale, 1 - Rounding<T>.Bits);

    /// <summary>
    /// Whether a finer grid has nothing to add. A series that falls by no more than 4 from one half of its tail to the
    /// other would fall by 4⁸ in all, so geometric decay that has come down to the noise never passes for flat.
    /// </summary>
    public bool HasLevelledOff => TailError <= RoundingError
        || coefficients.Largest(tailStart, count / 8 * 7) <= T.ScaleB(coefficients.Largest(count / 8 * 7, count), 2);

    /// <summary>The fewest points that leave the tail beyond a series of this length.</summary>
    public static int CountFor(int length) =>
        (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(32, (4 * length + 2) / 3));

    /// <summary>The Chebyshev coefficients that stand above the plateau.</summary>
    /// <param name="tolerance">An error that may be made in any case.</param>
    /// <param name="error">The most that the cut changes a value.</param>
    public Series<T> Chop(T tolerance, out T error)
    {
        // The first guess is bold, so that a polynomial keeps no stray noise beyond its degree.
        tolerance = T.Max(tolerance, RoundingError);
        T plateau = T.Max(T.ScaleB(coefficients.Largest(tailStart, count), 2), T.ScaleB(tolerance, -2));
        int length = tailStart;
        while (length > 1 && coefficients.SizeAt(length - 1) <= plateau)
            length--;

        // Coefficients that sink slowly into the plateau still add up somewhere, most often at an end.
        for (; length < tailStart; length += 1 + length / 16)
        {
            // Noise grows at most in proportion to the band that is cut. A quarter more allows for chance.
            T noise = TailError * T.CreateChecked(5 * (count - length)) / T.CreateChecked(count);
            error = ValuesOfCoefficientsFrom(length).Largest();
            if (error <= T.Max(noise, tolerance))
                return coefficients.Slice(0, length);
        }

        error = TailError;
        return coefficients.Slice(0, tailStart);
    }

    private static void Transform(T[] values, T[] c)
    {
        values.CopyTo(c, 0);
        CosineTransform<T>.ToCoefficients(c, Execution.Default);
    }

    private static void TransformWithoutFirst(T[] values, T[] c)
    {
        for (int j = 0; j < values.Length; j++)
            c[j] = values[j] - values[0];
        CosineTransform<T>.ToCoefficients(c, Execution.Default);
        c[0] += values[0];
    }

    private bool IsNearFirst(T[] values)
    {
        foreach (T value in values)
        {
            if (T.Abs(value - values[0]) * (T.One + T.One) > Scale)
                return false;
        }

        return true;
    }

    private Series<T> ValuesOfCoefficientsFrom(int start) => coefficients.Map(count, (c, values) =>
    {
        c.AsSpan(start).CopyTo(values.AsSpan(start));
        CosineTransform<T>.ToValues(values, Execution.Default);
    });
}
