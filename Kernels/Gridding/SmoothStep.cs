using FastFred.Kernels.Simd;
using FastFred.Precision;

namespace FastFred.Kernels.Gridding;

/// <summary>
/// A step that is 0 on one side of <paramref name="Zero"/> and 1 on the other side of <paramref name="One"/>. It is a
/// jump on a grid, smoothed by <see cref="KaiserBessel"/>, so it and its <see cref="Complement"/> sum to 1.
/// </summary>
internal readonly record struct SmoothStep(DoubleDouble Zero, DoubleDouble One)
{
    /// <summary>The step's bandwidth times its width.</summary>
    public const double Radians = KaiserBessel.Bandwidth * (Width - 1);

    private const int Width = KaiserBessel.Width;

    // Interpolation is 0 up to cell 1, and 1 from cell Width on.
    private static readonly double[] Jump = [.. Enumerable.Repeat(0.0, Width), .. Enumerable.Repeat(1.0, Width)];

    public SmoothStep Complement => new(One, Zero);

    /// <summary>What multiplying by the step adds to the highest frequency of a function.</summary>
    public double Bandwidth => Radians / Math.Abs((One - Zero).High);

    /// <summary>The map from a batch's points to the cells of the jump, given the map to the step's own axis.</summary>
    public Affine ToCells(Affine toAxis) => toAxis.Then(Affine.Onto(Zero, One).Inverse).Then(Affine.Onto(1, Width));

    /// <summary>Multiplies the values at points in order by the step with this <see cref="ToCells"/>.</summary>
    public static void Multiply(Affine toCells, Batch batch, Span<double> values, Execution execution)
    {
        batch.Locate(toCells, Jump.Length);
        Span<double> cells = Batch.Flat(batch.Cells), heights = stackalloc double[batch.Count];
        if (cells[0] == Width && cells[batch.Count - 1] == Width)
            return;
        KaiserBessel.Interpolate(Jump, batch, heights, execution);
        for (int i = 0; i < heights.Length; i++)
            values[i] *= heights[i];
    }
}
