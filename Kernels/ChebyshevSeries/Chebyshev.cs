using FastFred.Kernels.ChebyshevSeries;
using FastFred.Kernels.Numbers;
using FastFred.Kernels.Simd;
using FastFred.Kernels.Transforms;

namespace FastFred.Kernels;

/// <summary>
/// Chebyshev points, and the O(n log n) transforms between values there and the coefficients of Σ c_k T_k(x). Any
/// count works. It is fastest if it has no prime factor above 5, or for the second kind is one more than such a number.
/// </summary>
/// <remarks>
/// Arguments are checked as in <see cref="Legendre"/>. An exact number type cannot hold the points, and gets
/// <see cref="NotSupportedException"/>.
/// </remarks>
public static class Chebyshev
{
    /// <summary>Fills the destination with Chebyshev points in ascending order.</summary>
    public static void Points<T>(ChebyshevKind kind, Span<T> destination)
        where T : INumber<T>
    {
        Arguments.NotEmpty<T>(destination);
        int n = destination.Length;
        var circle = Circle<T>.Whole(HasEnds(kind, n) ? n - 1 : n);
        for (int j = n / 2; j < n; j++)
        {
            T point = circle.Sine(2 * j + 1 - n);
            (destination[n - 1 - j], destination[j]) = (-point, point);
        }
    }

    /// <summary>The coefficients of the polynomial that takes these values at the ascending points.</summary>
    public static void ValuesToCoefficients<T>(ChebyshevKind kind, ReadOnlySpan<T> values, Span<T> destination)
        where T : INumber<T>
    {
        Arguments.Series(values);
        Arguments.Destination(destination, values.Length, values);
        bool hasEnds = HasEnds(kind, values.Length);
        Span<T> work = destination;
        var scale = Scale<T>.Extract(values, work);
        if (hasEnds)
        {
            work.Reverse();
            CosineTransform<T>.SumOverPeriod(work, Execution.Default);
            T steps = T.CreateChecked(work.Length - 1);
            for (int k = 0; k < work.Length; k++)
                work[k] /= k == 0 || k == work.Length - 1 ? steps + steps : steps;
        }
        else
        {
            CosineTransform<T>.ToCoefficients(work, Execution.Default);
        }

        scale.Restore(work, destination);
    }

    /// <summary>The values of a Chebyshev series at as many ascending points as it has coefficients.</summary>
    public static void CoefficientsToValues<T>(ChebyshevKind kind, ReadOnlySpan<T> coefficients, Span<T> destination)
        where T : INumber<T>
    {
        Arguments.Series(coefficients);
        Arguments.Destination(destination, coefficients.Length, coefficients);
        bool hasEnds = HasEnds(kind, coefficients.Length);
        Span<T> work = destination;
        var scale = Scale<T>.Extract(coefficients, work);
        if (hasEnds)
        {
            // A period meets each inner term twice.
            T half = T.One / (T.One + T.One);
            foreach (ref T inner in work[1..^1])
                inner *= half;
            CosineTransform<T>.SumOverPeriod(work, Execution.Default);
            work.Reverse();
        }
        else
        {
            CosineTransform<T>.ToValues(work, Execution.Default);
        }

        scale.Restore(work, destination);
    }

    private static bool HasEnds(ChebyshevKind kind, int count) => kind switch
    {
        ChebyshevKind.First => false,
        ChebyshevKind.Second => count > 1,
        _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "The kind must be First or Second."),
    };
}
