using FastFred.Kernels.Gridding;
using FastFred.Kernels.Simd;
using FastFred.Precision;

namespace FastFred.Kernels.Fast;

/// <summary>
/// Cuts a convolution into <see cref="WindowedPart"/>s. A polynomial oscillates ever faster towards the ends of its
/// interval, so the kernel's windows shrink fourfold towards them, until they reach none of the result's points:
/// <code>
///     _ ____ ________________ ____ _
///    / X    X                X    X \
/// |_/_/_\__/_\______________/_\__/_\_\_|
/// </code>
/// Near an end, positions are measured from it, so that the shortest windows keep their relative accuracy.
/// </summary>
/// <param name="degree">The kernel's.</param>
/// <param name="kernelRadius">Half the length of its interval.</param>
/// <param name="points">How many Chebyshev points of the first kind the result has.</param>
/// <param name="outputRadius">Half the length of their interval.</param>
internal ref struct PartitionOfUnity(int degree, DoubleDouble kernelRadius, int points, DoubleDouble outputRadius)
{
    private const int Left = -1, Middle = 0, Right = 1;

    private PartSum parts = new();

    // From an end to where the middle window reaches 1.
    private readonly double Outermost => kernelRadius.High / 2;

    /// <summary>Adds the values of the convolution of f on [−(r+1), r+1] with g on [−1, 1].</summary>
    public static void Fredholm(
        SampledSeries f, SampledSeries g, DoubleDouble ratio, Span<double> values, Execution execution)
    {
        using var partition = new PartitionOfUnity(f.Degree, ratio + 1, values.Length, ratio);
        partition.Add(Middle, f, partition.MiddleWindow(Middle), new(g, Affine.Identity), cut: null);
        partition.AddEnd(Left, f, g, cut: null);
        partition.AddEnd(Right, f, g, cut: null);
        partition.parts.AddTo(values, execution);
    }

    /// <summary>Adds the values of the left piece of f and g, with all three on [0, 2].</summary>
    public static void Volterra(SampledSeries f, SampledSeries g, Span<double> values, Execution execution)
    {
        // Both jump at 0, so of any two windows there, the one farther out serves as the kernel. Steps cut the other.
        using var partition = new PartitionOfUnity(Math.Max(f.Degree, g.Degree), 1, values.Length, 1);
        Affine whole = From(Left, 1);
        Taper middle = partition.MiddleWindow(Left);
        partition.Add(Left, f, middle, new(g, whole), cut: null);
        partition.Add(Left, g, middle, new(f, whole), middle.Rise.Complement);
        partition.AddEnd(Right, f, g, cut: null);
        partition.AddEnd(Right, g, f, middle.Rise.Complement);
        for (double distance = partition.Outermost; partition.Reaches(2 * distance); distance /= 4)
        {
            Taper window = partition.EndWindow(Left, distance);
            partition.Add(Left, f, window, new(g, whole), window.Fall);
            partition.Add(Left, g, window, new(f, whole), window.Rise.Complement);
        }

        partition.parts.AddTo(values, execution);
    }

    public readonly void Dispose() => parts.Dispose();

    // An interval in the coordinate that is 0 at one of its ends, or in its middle.
    private static Affine From(int origin, DoubleDouble radius) => new(-origin * radius, radius);

    // The step that rises away from an end, and reaches 1 at this distance. A sharp step has a wide band of its own,
    // and a long one takes in higher frequencies of the kernel; this width makes their sum least.
    private readonly SmoothStep Inward(int end, double distance, int origin)
    {
        double radians = degree * Math.Sqrt(distance / (2 * kernelRadius.High));
        double width = Math.Min(0.5, Math.Sqrt(2 * SmoothStep.Radians / radians)) * distance;
        DoubleDouble edge = From(origin, kernelRadius)[end];
        return new(edge - end * (distance - width), edge - end * distance);
    }

    private readonly Taper MiddleWindow(int origin) =>
        new(Inward(Left, Outermost, origin), Inward(Right, Outermost, origin));

    private readonly Taper EndWindow(int end, double distance)
    {
        SmoothStep near = Inward(end, distance / 4, end), far = Inward(end, distance, end).Complement;
        return end == Left ? new(near, far) : new(far, near);
    }

    // Whether a point of the result lies within this distance of an end.
    private readonly bool Reaches(double distance) =>
        distance > outputRadius.High * 2 * Math.Pow(double.SinPi(0.25 / points), 2);

    // x − t is near one end of f's interval only if x is near that end of its own, and t is near the other.
    private void AddEnd(int end, SampledSeries f, SampledSeries g, SmoothStep? cut)
    {
        for (double distance = Outermost; Reaches(distance); distance /= 4)
            Add(end, f, EndWindow(end, distance), new(g, From(-end, 1)), cut);
    }

    private void Add(int origin, SampledSeries f, Taper window, Operand g, SmoothStep? cut) =>
        parts.Add(new(new(f, From(origin, kernelRadius)), window, g, cut, From(origin, outputRadius), points));
}
