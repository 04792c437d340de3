using System.Runtime.CompilerServices;

namespace FastFred.Operators;

/// <summary>A function that is known only through its samples on an interval.</summary>
internal sealed record Sampler<T>(Func<T, Sample<T>> Function, Interval<T> Interval, CancellationToken Cancellation)
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The same function without its wrapping, if it is real and declares no errors.</summary>
    public Func<T, T>? Real { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Sample<T> At(T x)
    {
        Cancellation.ThrowIfCancellationRequested();
        return Real is { } real ? real(x) : Function(x);
    }

    public Sample<T>[] At(T[] points)
    {
        Sample<T>[] samples = GC.AllocateUninitializedArray<Sample<T>>(points.Length);
        for (int j = 0; j < points.Length; j++)
            samples[j] = At(points[j]);
        return samples;
    }

    /// <summary>The values at some points, and their errors unless the function can have none.</summary>
    public (Series<T> Values, T[] Errors) Read(T[] points)
    {
        var real = new T[points.Length];
        T[] imaginary = Real is null ? new T[points.Length] : [], errors = Real is null ? new T[points.Length] : [];
        for (int j = 0; j < points.Length; j++)
        {
            Sample<T> sample = At(points[j]);
            real[j] = sample.Value.Real;
            if (errors.Length > 0)
                (imaginary[j], errors[j]) = (sample.Value.Imaginary, sample.Error);
        }

        return (new Series<T>(real, imaginary).RealIfPossible(), errors);
    }

    /// <summary>Whether the function can be evaluated on both sides of a point, as it can around a 0/0.</summary>
    public bool IsUsableAround(T x)
    {
        // A millionth of the interval clears the stretch over which a divisor such as 1 - cos x rounds to zero.
        T step = T.Max(T.ScaleB(Interval.Length, -20), Rounding<T>.Slack(x));
        return (x - step <= Interval.Start || At(x - step).IsUsable)
            && (x + step >= Interval.End || At(x + step).IsUsable);
    }

    public bool IsInside(T x) => Interval.Contains(x);

    /// <summary>The point itself or, if it rounded onto an end, the nearest number inside the interval.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Inside(T x) => IsInside(x) ? x : MovedInside(x);

    private T MovedInside(T x)
    {
        T moved = x <= Interval.Start ? T.BitIncrement(Interval.Start) : T.BitDecrement(Interval.End);
        return IsInside(moved) ? moved : x;
    }
}
