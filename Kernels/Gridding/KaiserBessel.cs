using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;
using FastFred.Precision;

namespace FastFred.Kernels.Gridding;

/// <summary>
/// The bump φ(x) = I₀(β√(1 − (x/8)²)), scaled to area 1, that carries values between a uniform grid and points off it.
/// Its Fourier transform is below rounding from 3π/2 on. So on a grid twice as fine as a signal needs, smoothing by φ
/// makes no aliases, and dividing by <see cref="Transform"/> undoes it. This is the non-uniform FFT.
/// </summary>
internal static class KaiserBessel
{
    /// <summary>The grid points that meet each point. Cell c has those from c on.</summary>
    public const int Width = 16;

    /// <summary>The frequency, in radians a cell, at which the transform has died away.</summary>
    public const double Bandwidth = Beta / (Width / 2);

    private const double Beta = 37.25;

    // Of the polynomial in a point's offset that gives each weight to rounding.
    private const int Terms = 14;

    private static readonly Buffer<double> Polynomials = FitWeights();

    /// <summary>∫ φ(x) cos(ωx) dx at ω = k·step for a vector of k from the first, where |ω| ≤ π/2.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector<double> Transform(double first, double step)
    {
        // With s = √(1 − (ω/Bandwidth)²), it is sinh(βs)/(s sinh β).
        Vector<double> share = Vector.CreateSequence(first, 1) * (step / Bandwidth), square = share * share;
        Vector<double> s = Vector.SquareRoot(Vector<double>.One - square);
        return Vector.Exp(-Beta * square / (Vector<double>.One + s)) / s;
    }

    /// <summary>Sets each located point's value to the sum of the grid's values round it, weighted by φ.</summary>
    public static void Interpolate(Span<double> grid, Batch batch, Span<double> values, Execution execution) =>
        Run<Interpolation>(grid, batch, values, execution);

    /// <summary>The transpose: adds each located point's value to the grid round it.</summary>
    public static void Spread(Span<double> values, Batch batch, Span<double> grid, Execution execution) =>
        Run<Spreading>(grid, batch, values, execution);

    private static void Run<TDirection>(Span<double> grid, Batch batch, Span<double> values, Execution execution)
    {
        execution.Cancellation.ThrowIfCancellationRequested();
        Lanes.Run<double, Transfer<TDirection>>(new(grid, batch, values[..batch.Count]), execution.Width);
    }

    // Newton's interpolation at Chebyshev points, in double-double, multiplied out into powers.
    private static Buffer<double> FitWeights()
    {
        var table = Buffer<double>.Allocate(Terms * Width);
        double[] nodes = [.. Enumerable.Range(0, Terms).Select(j => double.CosPi((j + 0.5) / Terms) / 2)];
        DoubleDouble area = Width * DoubleDouble.Sinh(Beta) / Beta;
        for (int point = 0; point < Width; point++)
        {
            DoubleDouble[] c = Array.ConvertAll(nodes, u => Bump((DoubleDouble)u + (Width - 1) / 2.0 - point) / area);
            for (int order = 1; order < Terms; order++)
            {
                for (int j = Terms - 1; j >= order; j--)
                    c[j] = (c[j] - c[j - 1]) / ((DoubleDouble)nodes[j] - nodes[j - order]);
            }

            for (int order = Terms - 2; order >= 0; order--)
            {
                for (int j = order; j < Terms - 1; j++)
                    c[j] -= nodes[order] * c[j + 1];
            }

            for (int power = 0; power < Terms; power++)
                table[power * Width + point] = c[power].High;
        }

        return table;
    }

    private static DoubleDouble Bump(DoubleDouble x)
    {
        DoubleDouble quarterSquare = (Beta * Beta - Bandwidth * Bandwidth * x * x) / 4, term = 1, sum = 1;
        for (int k = 1; k < 2 * Beta; k++)
            sum += term *= quarterSquare / (k * k);
        return sum;
    }

    [MethodImpl(AggressiveInlining)]
    private static TLanes Weights<TLanes>(ref double polynomials, TLanes u, TLanes square)
        where TLanes : struct, ILanes<TLanes, double>
    {
        [MethodImpl(AggressiveInlining)]
        static TLanes Pair(ref double c, int power, TLanes u) =>
            TLanes.MultiplyAdd(TLanes.Load(ref c, (power + 1) * Width), u, TLanes.Load(ref c, power * Width));

        TLanes sum = TLanes.MultiplyAdd(Pair(ref polynomials, 12, u), square, Pair(ref polynomials, 10, u));
        sum = TLanes.MultiplyAdd(sum, square, Pair(ref polynomials, 8, u));
        sum = TLanes.MultiplyAdd(sum, square, Pair(ref polynomials, 6, u));
        sum = TLanes.MultiplyAdd(sum, square, Pair(ref polynomials, 4, u));
        sum = TLanes.MultiplyAdd(sum, square, Pair(ref polynomials, 2, u));
        return TLanes.MultiplyAdd(sum, square, Pair(ref polynomials, 0, u));
    }

    // Marks that let the JIT make a loop for each direction.
    private readonly struct Interpolation;

    private readonly struct Spreading;

    private readonly ref struct Transfer<TDirection>(Span<double> grid, Batch batch, Span<double> values)
        : ILaneKernel<double>
    {
        private readonly Span<double> grid = grid, values = values;
        private readonly ref double polynomials = ref Polynomials[0];

        [MethodImpl(NoInlining | AggressiveOptimization)]
        public void Run<TLanes>()
            where TLanes : struct, ILanes<TLanes, double>
        {
            Span<double> cells = Batch.Flat(batch.Cells), offsets = Batch.Flat(batch.Offsets);
            for (int i = 0; i < values.Length; i++)
            {
                ref double near = ref grid.Slice(double.ConvertToIntegerNative<int>(cells[i]), Width)[0];
                TLanes u = TLanes.Broadcast(offsets[i]), square = u * u, sum = TLanes.Zero;
                for (int k = 0; k < Width; k += TLanes.Count)
                {
                    TLanes weights = Weights(ref Unsafe.Add(ref polynomials, k), u, square);
                    TLanes x = TLanes.Load(ref near, k);
                    if (typeof(TDirection) == typeof(Spreading))
                        TLanes.MultiplyAdd(weights, TLanes.Broadcast(values[i]), x).Store(ref near, k);
                    else
                        sum = TLanes.MultiplyAdd(weights, x, sum);
                }

                if (typeof(TDirection) == typeof(Interpolation))
                    values[i] = sum.Sum();
            }
        }
    }
}
