using System.Runtime.CompilerServices;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Approximation;

/// <summary>
/// A function that is known only through its samples on an interval. It is given as a function of a number or of
/// places, and every fitter can ask it for either.
/// </summary>
internal sealed record Sampler<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Func<T, Sample<T>>? ofNumber;
    private readonly Func<Place<T>[], Sample<T>[]>? ofPlaces;

    public Sampler(Func<T, Sample<T>> function, Interval<T> interval, CancellationToken cancellation = default) =>
        (ofNumber, Interval, Cancellation) = (function, interval, cancellation);

    private Sampler(Func<Place<T>[], Sample<T>[]> function, Interval<T> interval) =>
        (ofPlaces, Interval) = (function, interval);

    public Interval<T> Interval { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>The same function without its wrapping, if it is real and declares no errors.</summary>
    public Func<T, T>? Real { get; init; }

    /// <summary>The same function at many points together, if that is quicker.</summary>
    public Func<T[], Sample<T>[]>? Batch { get; init; }

    /// <summary>Whether the samples' errors can be trusted down to underflow, as a delegate's cannot.</summary>
    public bool DeclaresAllNoise { get; init; }

    /// <summary>Whether it is known without samples to have underflowed all over an interval.</summary>
    public Func<Interval<T>, bool>? HasUnderflowed { get; init; }

    /// <summary>Intervals that may each hold a bump, as far as the function's origin tells.</summary>
    public IEnumerable<(T Start, T End)> Features { get; init; } = [];

    /// <summary>A function that keeps the digits of a point's distance from a break.</summary>
    public static Sampler<T> OfPlace(Func<Place<T>, Sample<T>> function, Interval<T> interval) =>
        new(places => Array.ConvertAll(places, function.Invoke), interval);

    /// <summary>The same for one that is quicker at many places together.</summary>
    public static Sampler<T> OfPlaces(Func<Place<T>[], Sample<T>[]> function, Interval<T> interval) =>
        new(function, interval);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Sample<T> At(T x)
    {
        Cancellation.ThrowIfCancellationRequested();
        return Real is { } real ? real(x) : ofNumber is not null ? ofNumber(x) : ofPlaces!([new(x)])[0];
    }

    public Sample<T>[] At(T[] points)
    {
        Cancellation.ThrowIfCancellationRequested();
        if (Batch is not null)
            return Batch(points);
        if (ofPlaces is not null)
            return At(Array.ConvertAll(points, x => new Place<T>(x)));
        Sample<T>[] samples = GC.AllocateUninitializedArray<Sample<T>>(points.Length);
        for (int j = 0; j < points.Length; j++)
            samples[j] = At(points[j]);
        return samples;
    }

    public Sample<T>[] At(Place<T>[] places)
    {
        Cancellation.ThrowIfCancellationRequested();
        return ofPlaces?.Invoke(places) ?? Array.ConvertAll(places, AtNearestNumber);
    }

    /// <summary>The values at some points, and their errors unless the function can have none.</summary>
    public (Series<T> Values, T[] Errors) Read(T[] points)
    {
        var real = new T[points.Length];
        if (Real is not null)
        {
            for (int j = 0; j < points.Length; j++)
                real[j] = At(points[j]).Value.Real;
            return (new(real, []), []);
        }

        T[] imaginary = new T[points.Length], errors = new T[points.Length];
        Sample<T>[] samples = At(points);
        for (int j = 0; j < points.Length; j++)
            ((real[j], imaginary[j]), errors[j]) = samples[j];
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

    // The error is what the next number does to the value, which shows both the rounding of x and the function's noise.
    private Sample<T> AtNearestNumber(Place<T> place)
    {
        T Next(T x) => T.IsNegative(place.Offset) ? T.BitDecrement(x) : T.BitIncrement(x);
        T x = place.Value == place.Anchor && !T.IsZero(place.Offset) ? Next(place.Anchor) : place.Value;
        Sample<T> sample = At(x);
        T change = (At(Next(x)).Value - sample.Value).Magnitude;
        return sample with { Error = sample.Error + T.MaxNumber(change, T.Zero) };
    }
}
