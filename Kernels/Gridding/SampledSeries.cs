using System.Runtime.InteropServices;
using FastFred.Kernels.ChebyshevSeries;
using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;
using FastFred.Kernels.Transforms;

namespace FastFred.Kernels.Gridding;

/// <summary>
/// A Legendre series that takes O(1) operations to evaluate. In the angle θ of x = −cos θ it is a cosine series, which
/// is sampled on a uniform grid and interpolated by <see cref="KaiserBessel"/>.
/// </summary>
internal readonly struct SampledSeries : IDisposable
{
    private const int Margin = KaiserBessel.Width / 2;

    private static readonly PlanCache<double, (double[], double[])> Cosines = new(TabulateCosines, steps => steps);

    // Cell c lies round the angle πc/steps. The tables hold its cosine in two parts, as far as the middle.
    private readonly int steps;
    private readonly Scratch<double> grid;
    private readonly (double[] High, double[] Low) cosines;

    /// <summary>Samples the terms of a series from the first degree on.</summary>
    public SampledSeries(ReadOnlySpan<double> legendre, int firstDegree, Execution execution)
    {
        Degree = legendre.Length - 1;
        steps = Fourier<double>.FastLength(Math.Max(Batch.Size, 2L * legendre.Length));
        (grid, cosines) = (new(1, steps + 2 * Margin), Cosines[steps]);
        Buffer<double> samples = grid[0].Slice(Margin, steps);
        Span<double> terms = samples.Span[..legendre.Length];
        legendre[firstDegree..].CopyTo(terms[firstDegree..]);
        BasisConversion<double>.ToChebyshev(terms, terms, execution);
        Sharpen(samples.Span[..Lanes.RoundUp(legendre.Length)]);
        CosineTransform<double>.ToValues(samples.Span, execution);
        for (int j = 0; j < Margin; j++)
            (samples[-1 - j], samples[steps + j]) = (samples[j], samples[steps - 1 - j]);
    }

    public int Degree { get; }

    /// <summary>The values at a batch's points, given the map that takes them into [−1, 1].</summary>
    public void Evaluate(Batch batch, Affine toCanonical, Span<double> values, Execution execution)
    {
        ReadOnlySpan<Positions> points = batch.Map(toCanonical);
        ChooseCells(points, batch.Cells);
        FindOffsets(points, batch.Cells, batch.Offsets);
        KaiserBessel.Interpolate(grid[0].Span, batch, values, execution);
    }

    public void Dispose() => grid.Dispose();

    // Taylor's series, which is good to 1e-11 as far as tan(π/8).
    [MethodImpl(AggressiveInlining)]
    private static Vector<double> RoughArctangent(Vector<double> t)
    {
        [MethodImpl(AggressiveInlining)]
        static Vector<double> Pair(Vector<double> square, int power) =>
            Vector.MultiplyAddEstimate(square, Vector.Create(-1.0 / (power + 2)), Vector.Create(1.0 / power));

        Vector<double> square = t * t, fourth = square * square, eighth = fourth * fourth;
        Vector<double> sum = Pair(square, 17) + fourth * Pair(square, 21);
        sum = Pair(square, 9) + fourth * Pair(square, 13) + eighth * sum;
        return t * (Pair(square, 1) + fourth * Pair(square, 5) + eighth * sum);
    }

    // 1 − x, or 0 for a point beyond the end.
    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Gap(Positions x) => Vector.MaxNative(Vector<double>.One - x.High - x.Low, default);

    // sin θ, from 1 − cos θ
    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Sine(Vector<double> gap) => Vector.SquareRoot(gap * (Vector.Create(2.0) - gap));

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static (double[], double[]) TabulateCosines(int steps)
    {
        Batch batch = Batch.OfThisThread;
        int count = steps / 2 + 1;
        (double[] high, double[] low) = (new double[Lanes.RoundUp(count)], new double[Lanes.RoundUp(count)]);
        for (int cell = 0; cell < count;)
        {
            batch.TakeCosines(cell, count, steps, shift: 0);
            foreach (Positions minusCosine in batch.Points)
            {
                (-minusCosine.High).CopyTo(high, cell);
                (-minusCosine.Low).CopyTo(low, cell);
                cell += Vector<double>.Count;
            }
        }

        return (high, low);
    }

    // Undoes beforehand the smoothing that interpolation will do.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Sharpen(Span<double> chebyshev)
    {
        Span<Vector<double>> terms = MemoryMarshal.Cast<double, Vector<double>>(chebyshev);
        for (int i = 0; i < terms.Length; i++)
            terms[i] /= KaiserBessel.Transform(i * Vector<double>.Count, Math.PI / steps);
    }

    // Sets each cell by a rough angle from the nearer end.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void ChooseCells(ReadOnlySpan<Positions> points, Span<Vector<double>> cells)
    {
        Vector<double> one = Vector<double>.One, scale = Vector.Create(4.0 * steps / Math.PI);
        for (int i = 0; i < points.Length; i++)
        {
            Vector<double> half = 0.5 * Gap(points[i].Abs());
            cells[i] = Vector.SquareRoot(half) / (one + Vector.SquareRoot(one - half));
        }

        for (int i = 0; i < points.Length; i++)
            cells[i] = Vector.Round(scale * RoughArctangent(cells[i]));
    }

    // A point at angle φ from the nearer end, in the cell at ψ, has tan((φ − ψ)/2) = (cos ψ − cos φ)/(sin φ + sin ψ).
    // Only the difference needs double-double.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void FindOffsets(ReadOnlySpan<Positions> points, Span<Vector<double>> cells, Span<Vector<double>> offsets)
    {
        Span<Vector<double>> lows = stackalloc Vector<double>[points.Length];
        Span<double> flatCells = Batch.Flat(cells), flatHighs = Batch.Flat(offsets), flatLows = Batch.Flat(lows);
        Span<double> tableHigh = cosines.High, tableLow = cosines.Low;
        for (int i = 0; i < flatLows.Length; i++)
        {
            int cell = double.ConvertToIntegerNative<int>(flatCells[i]);
            (flatHighs[i], flatLows[i]) = (tableHigh[cell], tableLow[cell]);
        }

        Vector<double> last = Vector.Create<double>(steps), scale = Vector.Create(2.0 * steps / Math.PI);
        for (int i = 0; i < points.Length; i++)
        {
            Positions point = points[i].Abs(), centre = new(offsets[i], lows[i]);
            Vector<double> gap = Gap(point), difference = centre.High - point.High + (centre.Low - point.Low);
            Vector<double> isInside = Vector.GreaterThan<double>(gap, default);
            Vector<double> tangent = isInside & (difference / (Sine(gap) + Sine(Gap(centre))));
            Vector<double> square = tangent * tangent, isLeft = Vector.IsNegative(points[i].High);
            Vector<double> offset = scale * (tangent + tangent * square * (0.2 * square - Vector.Create(1 / 3.0)));
            cells[i] = Vector.ConditionalSelect(isLeft, cells[i], last - cells[i]);
            offsets[i] = Vector.ConditionalSelect(isLeft, offset, -offset);
        }
    }
}
