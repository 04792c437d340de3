using System.Runtime.CompilerServices;
using FastFred.Kernels;
using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Approximation;

/// <summary>
/// Points, and the values that a series has there. The function's own values are compared as they come and never
/// stored, since a small job spends most of its time on them.
/// </summary>
internal readonly ref struct CheckValues<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private const int BatchSize = 64;

    // Point i is origin + scale · places[i].
    private readonly ReadOnlySpan<T> places;
    private readonly T origin, scale;
    private readonly Scratch<T> scratch;
    private readonly Span<T> real, imaginary;

    /// <summary>Takes points of [−1, 1], and the map from there to the function's interval.</summary>
    public CheckValues(Series<T> series, ReadOnlySpan<T> canonical, T middle, T halfLength)
    {
        places = canonical;
        (origin, scale, scratch) = (middle, halfLength, new(series.IsReal ? 1 : 2, canonical.Length, isZeroed: false));
        real = scratch[0].Span;
        imaginary = series.IsReal ? [] : scratch[1].Span;
        Legendre.Sum(series.Real, canonical, real, Execution.Default);
        if (!series.IsReal)
            Legendre.Sum(series.Imaginary, canonical, imaginary, Execution.Default);
    }

    /// <summary>Takes points of the function's interval.</summary>
    public CheckValues(Series<T> series, ReadOnlySpan<T> points, Interval<T> interval)
        : this(series, Canonical(points, interval), T.Zero, T.One) => places = points;

    public T Point(int i) => origin + scale * places[i];

    public ComplexNumber<T> Expected(int i) => new(real[i], imaginary.IsEmpty ? T.Zero : imaginary[i]);

    /// <summary>Moves on to the next point at which the function is farther than this from the series.</summary>
    public Sample<T>? NextBeyond(Sampler<T> sampler, T distance, ref int index, int end)
    {
        if (sampler.Real is { } function)
        {
            index += NextBeyond(function, distance, index, end, out T value, sampler.Cancellation);
            return index < end ? value : null;
        }

        // The first point often settles it.
        Sample<T>[]? batch = null;
        for (int first = index; index < end; index++)
        {
            if (sampler.Batch is not null && index - first is > 0 and int done && (done - 1) % BatchSize == 0)
                batch = sampler.At(Points(index, Math.Min(end, index + BatchSize)));
            Sample<T> sample = batch?[(index - first - 1) % BatchSize] ?? sampler.At(Point(index));
            (T along, T across) = sample.Value - Expected(index);
            if (!(T.Abs(along) + T.Abs(across) <= distance))
                return sample;
        }

        return null;
    }

    public void Dispose() => scratch.Dispose();

    private T[] Points(int start, int end)
    {
        var points = new T[end - start];
        for (int i = start; i < end; i++)
            points[i - start] = Point(i);
        return points;
    }

    private static T[] Canonical(ReadOnlySpan<T> points, Interval<T> interval)
    {
        var canonical = new T[points.Length];
        for (int i = 0; i < points.Length; i++)
            canonical[i] = interval.ToCanonical(points[i]);
        return canonical;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int NextBeyond(
        Func<T, T> function, T distance, int start, int end, out T value, CancellationToken cancellation)
    {
        ReadOnlySpan<T> rest = places[start..end], expected = real.Slice(start, rest.Length);
        for (int i = 0; i < rest.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            T y = function(origin + scale * rest[i]);
            if (!(T.Abs(y - expected[i]) <= distance))
            {
                value = y;
                return i;
            }
        }

        value = T.Zero;
        return rest.Length;
    }
}
