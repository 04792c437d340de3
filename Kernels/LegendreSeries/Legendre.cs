using FastFred.Kernels.ChebyshevSeries;
using FastFred.Kernels.Fast;
using FastFred.Kernels.LegendreSeries;
using FastFred.Kernels.Memory;
using FastFred.Kernels.Numbers;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels;

/// <summary>
/// Calculus on Legendre series Σ a_k P_k(x) over [−1, 1], given by their coefficients, lowest degree first.
/// </summary>
/// <remarks>
/// Each method throws <see cref="ArgumentException"/> for an empty or non-finite input and for a destination that has
/// the wrong length or overlaps an input, and <see cref="OverflowException"/> for a result out of range.
/// </remarks>
public static class Legendre
{
    /// <summary>The value of the series at one point.</summary>
    public static T Evaluate<T>(ReadOnlySpan<T> coefficients, T point)
        where T : INumber<T>
    {
        T value = T.Zero;
        Evaluate(coefficients, new ReadOnlySpan<T>(in point), new Span<T>(ref value));
        return value;
    }

    /// <summary>The values of the series at many points, one in the destination for each.</summary>
    public static void Evaluate<T>(ReadOnlySpan<T> coefficients, ReadOnlySpan<T> points, Span<T> destination)
        where T : INumber<T> =>
        Evaluate(coefficients, points, destination, new(points.Length == 1 ? LaneWidth.Scalar : Lanes.Widest, 1));

    /// <summary>
    /// The paper's U a: an indefinite integral, with one more coefficient. Adding a_0 to the first of them gives the
    /// integral from −1.
    /// </summary>
    public static void Integrate<T>(ReadOnlySpan<T> coefficients, Span<T> destination)
        where T : INumber<T>
    {
        Check(coefficients, destination, coefficients.Length + 1);
        Calculus.Integrate(coefficients, destination);
        NumberTraits<T>.RequireInRange(destination);
    }

    /// <summary>The paper's V a: the series times x, with one more coefficient.</summary>
    public static void MultiplyByX<T>(ReadOnlySpan<T> coefficients, Span<T> destination)
        where T : INumber<T>
    {
        Check(coefficients, destination, coefficients.Length + 1);
        Calculus.MultiplyByX(coefficients, destination);
        NumberTraits<T>.RequireInRange(destination);
    }

    /// <summary>The derivative, with one coefficient fewer, or a single zero for a constant.</summary>
    public static void Differentiate<T>(ReadOnlySpan<T> coefficients, Span<T> destination)
        where T : INumber<T>
    {
        Check(coefficients, destination, Math.Max(1, coefficients.Length - 1));
        Calculus.Differentiate(coefficients, destination);
        NumberTraits<T>.RequireInRange(destination);
    }

    /// <summary>
    /// The series on the part [start, end] of [−1, 1], stretched to [−1, 1] again, with as many coefficients.
    /// An end that lies outside by rounding alone is accepted.
    /// </summary>
    public static void Restrict<T>(ReadOnlySpan<T> coefficients, T start, T end, Span<T> destination)
        where T : INumber<T> =>
        Restrict(coefficients, start, end, destination, Execution.Default with { Threads = 1 });

    /// <summary>The Gauss–Legendre rule with as many ascending nodes as the spans are long.</summary>
    /// <exception cref="NotSupportedException">The type is exact, so it cannot hold the nodes.</exception>
    public static void GaussRule<T>(Span<T> nodes, Span<T> weights)
        where T : INumber<T>
    {
        Arguments.NotEmpty<T>(nodes);
        Arguments.Destination(weights, nodes.Length, nodes);
        GaussLegendre.Rule(nodes, weights);
    }

    /// <summary>The Legendre coefficients of a Chebyshev series, and as many.</summary>
    public static void FromChebyshev<T>(ReadOnlySpan<T> coefficients, Span<T> destination)
        where T : INumber<T>
    {
        Check(coefficients, destination, coefficients.Length);
        BasisConversion<T>.FromChebyshev(coefficients, destination, Execution.Default);
    }

    /// <summary>The Chebyshev coefficients of a Legendre series, and as many.</summary>
    public static void ToChebyshev<T>(ReadOnlySpan<T> coefficients, Span<T> destination)
        where T : INumber<T>
    {
        Check(coefficients, destination, coefficients.Length);
        BasisConversion<T>.ToChebyshev(coefficients, destination, Execution.Default);
    }

    internal static void Evaluate<T>(
        ReadOnlySpan<T> coefficients, ReadOnlySpan<T> points, Span<T> destination, Execution execution)
        where T : INumber<T>
    {
        Arguments.Series(coefficients);
        Arguments.Finite(points);
        Arguments.Destination(destination, points.Length, coefficients, points);
        Sum(coefficients, points, destination, execution);
    }

    /// <summary>The values, for arguments that have been checked.</summary>
    internal static void Sum<T>(
        ReadOnlySpan<T> coefficients, ReadOnlySpan<T> points, Span<T> destination, Execution execution)
        where T : INumber<T>
    {
        if (FastPath<T>.TryEvaluate(coefficients, points, destination, execution))
            Extrapolate(coefficients, points, destination, execution.Width);
        else
            Lanes.Run<T, Clenshaw<T>>(new(coefficients, points, destination), execution.Width);
        NumberTraits<T>.RequireInRange(destination);
    }

    internal static void Restrict<T>(
        ReadOnlySpan<T> coefficients, T start, T end, Span<T> destination, Execution execution)
        where T : INumber<T>
    {
        Check(coefficients, destination, coefficients.Length);
        if (!(start < end) || IsOutside(start) || IsOutside(end))
        {
            throw new ArgumentException(FormattableString.Invariant(
                $"The interval [{start}, {end}] is empty, reversed or not within [-1, 1]."));
        }

        if (!FastPath<T>.TryRestrict(coefficients, start, end, destination, execution))
            RestrictionSweep<T>.Restrict(coefficients, start, end, destination, execution);
    }

    // Sets the values at the points outside [−1, 1], which the fast path cannot reach.
    private static void Extrapolate<T>(
        ReadOnlySpan<T> coefficients, ReadOnlySpan<T> points, Span<T> destination, LaneWidth width)
        where T : INumber<T>
    {
        if (Scale<T>.Largest(points) <= T.One)
            return;
        using var indices = new PooledIndices(points.Length);
        int count = 0;
        for (int i = 0; i < points.Length; i++)
        {
            if (T.Abs(points[i]) > T.One)
                indices.Array[count++] = i;
        }

        using var scratch = new Scratch<T>(2, count);
        Span<T> outside = scratch[0].Span, values = scratch[1].Span;
        for (int i = 0; i < count; i++)
            outside[i] = points[indices.Array[i]];
        Lanes.Run<T, Clenshaw<T>>(new(coefficients, outside, values), width);
        for (int i = 0; i < count; i++)
            destination[indices.Array[i]] = values[i];
    }

    private static void Check<T>(ReadOnlySpan<T> coefficients, Span<T> destination, int length)
        where T : INumber<T>
    {
        Arguments.Series(coefficients);
        Arguments.Destination(destination, length, coefficients);
    }

    // An excess is rounding if a small part of it is lost beside 1.
    private static bool IsOutside<T>(T x)
        where T : INumber<T> =>
        T.Abs(x) > T.One
        && T.One + (T.Abs(x) - T.One) / T.CreateChecked(256) > T.One + NumberTraits<T>.Instance.Epsilon;
}
