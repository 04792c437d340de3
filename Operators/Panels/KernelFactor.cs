using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Panels;

/// <summary>Convolution with a kernel that is one polynomial on each side of 0.</summary>
internal sealed class KernelFactor<T>(KernelBranches<T> kernel) : PanelFactor<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // Up to this degree, LU of the whole block is as quick as looking for something better.
    private const int ShortKernel = 192;

    // A block depends only on the distance between its panels and on their lengths.
    private readonly BlockCache<(T, T, T), T> blocks = new();

    /// <summary>Whether every image is one polynomial, however the function breaks.</summary>
    public bool IsSmooth => kernel.IsSmooth;

    public override T Size(Interval<T> span) => kernel.Size * span.Length;

    public override KernelBlock<T>? Block(Interval<T>[] panels, int target, int source) =>
        target < source && kernel.IsCausal ? null : Block(panels[target], panels[source]);

    /// <remarks>
    /// The kernel is smooth between the two halves of a row of panels, so each half has one series as its image on
    /// the other. Halving again and again takes O(p log p) convolutions for p panels.
    /// </remarks>
    public override Series<T>[] Apply(Interval<T>[] panels, Series<T>[] v, int first, CancellationToken cancellation)
    {
        Series<T>[] image = [.. Enumerable.Repeat(Series<T>.Zero, panels.Length)];
        Within(0, panels.Length);
        return image;

        void Within(int start, int end)
        {
            if (end <= first)
                return;
            if (end - start == 1)
            {
                Across(start, end, start, end);
                return;
            }

            int middle = (start + end) / 2;
            Across(start, middle, middle, end);
            if (!kernel.IsCausal)
                Across(middle, end, start, middle);
            Within(start, middle);
            Within(middle, end);
        }

        void Across(int sourceStart, int sourceEnd, int targetStart, int targetEnd)
        {
            targetStart = Math.Max(targetStart, first);
            if (targetStart >= targetEnd)
                return;
            var span = new Interval<T>(panels[targetStart].Start, panels[targetEnd - 1].End);
            Series<T> sum = Apply(panels[sourceStart..sourceEnd], v[sourceStart..sourceEnd], span, cancellation);
            for (int p = targetStart; p < targetEnd; p++)
                image[p] += sum.Restrict(span.ToCanonical(panels[p].Start), span.ToCanonical(panels[p].End));
        }
    }

    /// <summary>The image on an interval that is the one panel, or that no kink of the kernel reaches.</summary>
    public Series<T> Apply(Interval<T>[] panels, Series<T>[] v, Interval<T> target, CancellationToken cancellation)
    {
        Series<T> sum = Series<T>.Zero;
        for (int p = 0; p < panels.Length; p++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!v[p].IsZero)
                sum += Block(target, panels[p]).Apply(v[p], cancellation);
        }

        return sum;
    }

    public override T[] Spread(Interval<T>[] panels, Series<T>[] v, T[] errors)
    {
        var spread = new T[panels.Length];
        T sum = T.Zero;
        for (int p = 0; p < panels.Length; p++)
        {
            T length = panels[p].Length;
            spread[p] = sum += Size(panels[p]) * (errors[p] + Rounding<T>.Slack(kernel.SmoothPartSize(v[p])))
                + kernel.ErrorBeyondNoise * length * v[p].Rms;
        }

        if (!kernel.IsCausal)
            Array.Fill(spread, sum);
        return spread;
    }

    private KernelBlock<T> Block(Interval<T> target, Interval<T> source) => blocks.Get(
        (target.Start - source.Start, target.Length, source.Length),
        _ => target == source ? CheaperBlock(target) : kernel.Block(target, source));

    // A narrow peak at 0 that takes degree M on [−L, L] takes a few √M on each half, where it lies at an end.
    private KernelBlock<T> CheaperBlock(Interval<T> panel)
    {
        KernelBlock<T> whole = kernel.Block(panel, panel);
        if (!kernel.IsSmooth || whole.Bandwidth <= ShortKernel)
            return whole;
        KernelBlock<T> halves = kernel.Triangles(panel.Length, whole.IsEven);
        return 3 * halves.Bandwidth < whole.Bandwidth ? halves : whole;
    }
}
