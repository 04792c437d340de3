using FastFred.Precision;

namespace FastFred.Kernels.Gridding;

/// <summary>The map x → Centre + Radius·x, and so also the interval to which it takes [−1, 1].</summary>
internal readonly record struct Affine(DoubleDouble Centre, DoubleDouble Radius)
{
    public static Affine Identity => new(0, 1);

    public DoubleDouble Start => Centre - Radius;

    public DoubleDouble End => Centre + Radius;

    public Affine Inverse => new(-Centre / Radius, 1 / Radius);

    public DoubleDouble this[DoubleDouble x] => Centre + Radius * x;

    public static Affine Onto(DoubleDouble start, DoubleDouble end) => new(0.5 * (start + end), 0.5 * (end - start));

    /// <summary>This map followed by another.</summary>
    public Affine Then(Affine next) => new(next[Centre], next.Radius * Radius);

    /// <summary>The θ at which −cos θ maps to x. It is accurate near the ends too.</summary>
    public double Angle(DoubleDouble x) =>
        2 * Math.Atan2(Math.Sqrt(Math.Max(0, (x - Start).High)), Math.Sqrt(Math.Max(0, (End - x).High)));
}
