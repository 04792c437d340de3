using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Transforms;

/// <summary>
/// Turns entry k of n by e^(−iπk/2n), which moves the other side of a Fourier transform by a quarter of a step. Real
/// transforms and cosine transforms are complex ones with this shift.
/// </summary>
internal sealed class QuarterShift<T>
    where T : INumber<T>
{
    private const int Block = 256;

    private static readonly PlanCache<T, QuarterShift<T>> Plans =
        new(length => new(length), length => 2 * (Block + length / Block));

    private readonly ComplexBuffer<T> withinBlock, ofBlock;

    private QuarterShift(int length)
    {
        var circle = Circle<T>.Sparse(length);
        withinBlock = ComplexBuffer<T>.Tabulate(Math.Min(length, Block), k => circle[k]);
        ofBlock = ComplexBuffer<T>.Tabulate((length + Block - 1) / Block, k => circle[k * Block]);
    }

    /// <summary>Turns the entries, and spoils any padding up to a whole load.</summary>
    public static void Apply(ComplexBuffer<T> data, LaneWidth width) =>
        Lanes.Run<T, Turns>(new(Plans[data.Length], data), width);

    private readonly struct Turns(QuarterShift<T> plan, ComplexBuffer<T> data) : ILaneKernel<T>
    {
        public void Run<TLanes>()
            where TLanes : struct, ILanes<TLanes, T>
        {
            for (int start = 0; start < data.Length; start += Block)
            {
                ComplexBuffer<T> block = data.Slice(start, Math.Min(Block, data.Length - start));
                block.MultiplyBy<TLanes>(plan.withinBlock);
                if (start > 0)
                    block.MultiplyBy<TLanes>(plan.ofBlock[start / Block]);
            }
        }
    }
}
