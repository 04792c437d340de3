using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Transforms;

/// <summary>
/// The transform of a length with small factors, in Bailey's four steps: see the data as a nearly square matrix,
/// transform its columns, turn entry (k, c) by e^(−2πikc/N), transpose, and transform the columns again. Columns go
/// through a <see cref="Panel{T}"/> at a time, so the lanes need no shuffles and the data leaves the cache only twice.
/// </summary>
internal sealed class MixedRadix<T> : Fourier<T>
    where T : INumber<T>
{
    private const int Width = Panel<T>.Width;

    private readonly Panel<T> first, second;

    // The turn of entry (k, c) is that of (k, c mod Width) times that of row k in the panel's first column.
    private readonly ComplexBuffer<T> withinPanel, ofPanel;

    public MixedRadix(int length)
    {
        int rows = Rows(length), columns = length / rows;
        var circle = Circle<T>.Sparse(length);
        (first, second) = (new(rows, k => circle[4L * k * columns]), new(columns, k => circle[4L * k * rows]));
        withinPanel = ComplexBuffer<T>.Tabulate(rows * Width, i => circle[4L * (i / Width) * (i % Width)]);
        ofPanel = ComplexBuffer<T>.Tabulate(rows * Panels(columns), i => circle[4L * (i % rows) * (i / rows) * Width]);
    }

    public override void Transform(ComplexBuffer<T> data, Execution execution) =>
        Lanes.Run<T, Steps>(new(this, data, execution.Cancellation), execution.Width);

    private static int Panels(int columns) => (columns + Width - 1) / Width;

    // The divisor that keeps the sides short and wastes fewest of eight lanes.
    private static int Rows(int length)
    {
        static long Step(long rows, long columns) => rows * (((columns + 7) & -8) + Width);
        long Cost(int rows) => Step(rows, length / rows) + Step(length / rows, rows);
        int best = 1;
        for (int rows = 2; rows <= length / rows; rows++)
            best = length % rows == 0 && Cost(rows) < Cost(best) ? rows : best;
        return best;
    }

    [MethodImpl(AggressiveInlining)]
    private static void Copy<TLanes>(ref T source, ref T destination, nint count)
        where TLanes : struct, ILanes<TLanes, T>
    {
        nint i = 0;
        for (; i + TLanes.Count <= count; i += TLanes.Count)
            TLanes.Load(ref source, i).Store(ref destination, i);
        for (; i < count; i++)
            Unsafe.Add(ref destination, i) = Unsafe.Add(ref source, i);
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Gather<TLanes>(ComplexBuffer<T> data, int column, int count, ref T panel)
        where TLanes : struct, ILanes<TLanes, T>
    {
        ref T re = ref data.Re[column], im = ref data.Im[column];
        for (nint j = 0, stride = second.Length; j < first.Length; j++)
        {
            ref T row = ref first.Input(ref panel, (int)j);
            Copy<TLanes>(ref Unsafe.Add(ref re, j * stride), ref row, count);
            Copy<TLanes>(ref Unsafe.Add(ref im, j * stride), ref Unsafe.Add(ref row, Width), count);
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Turn<TLanes>(int column, int count, ref T panel)
        where TLanes : struct, ILanes<TLanes, T>
    {
        ref T turnRe = ref withinPanel.Re[0], turnIm = ref withinPanel.Im[0];
        for (int k = 1; k < first.Length; k++)
        {
            ref T re = ref Panel<T>.Output(ref panel, k), im = ref Unsafe.Add(ref re, Width);
            var common = ComplexLanes<TLanes, T>.Broadcast(ofPanel[column / Width * first.Length + k]);
            for (nint c = 0; c < count; c += TLanes.Count)
            {
                var turn = ComplexLanes<TLanes, T>.Load(ref turnRe, ref turnIm, k * Width + c);
                if (column > 0)
                    turn *= common;
                (ComplexLanes<TLanes, T>.Load(ref re, ref im, c) * turn).Store(ref re, ref im, c);
            }
        }
    }

    // Each Width rows of the panel become columns of one of the second step's panels.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Transpose(int column, int count, ref T panel, Buffer<T> panels)
    {
        for (int top = 0; top < first.Length; top += Width)
        {
            nint height = Math.Min(Width, first.Length - top);
            ref T target = ref panels[top / Width * second.Size];
            for (int c = 0; c < count; c++)
            {
                ref T source = ref Unsafe.Add(ref Panel<T>.Output(ref panel, top), c);
                ref T row = ref second.Input(ref target, column + c);
                for (nint k = 0; k < height; k++, source = ref Unsafe.Add(ref source, 2 * Width))
                    (Unsafe.Add(ref row, k), Unsafe.Add(ref row, k + Width)) = (source, Unsafe.Add(ref source, Width));
            }
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Scatter<TLanes>(ref T panel, int column, int count, ComplexBuffer<T> data)
        where TLanes : struct, ILanes<TLanes, T>
    {
        ref T re = ref data.Re[column], im = ref data.Im[column];
        for (nint k = 0, stride = first.Length; k < second.Length; k++)
        {
            ref T row = ref Panel<T>.Output(ref panel, (int)k);
            Copy<TLanes>(ref row, ref Unsafe.Add(ref re, k * stride), count);
            Copy<TLanes>(ref Unsafe.Add(ref row, Width), ref Unsafe.Add(ref im, k * stride), count);
        }
    }

    private readonly struct Steps(MixedRadix<T> plan, ComplexBuffer<T> data, CancellationToken cancellation)
        : ILaneKernel<T>
    {
        public void Run<TLanes>()
            where TLanes : struct, ILanes<TLanes, T>
        {
            (Panel<T> first, Panel<T> second) = (plan.first, plan.second);
            int size = Buffer<T>.CheckedLength((long)Panels(first.Length) * second.Size + first.Size);

            // Whole panels are written before they are read.
            using var scratch = new Scratch<T>(1, size, isZeroed: (first.Length | second.Length) % Width != 0);
            Buffer<T> panels = scratch[0];
            ref T panel = ref panels[size - first.Size];
            for (int column = 0; column < second.Length; column += Width)
            {
                cancellation.ThrowIfCancellationRequested();
                int count = Math.Min(Width, second.Length - column);
                plan.Gather<TLanes>(data, column, count, ref panel);
                first.Transform<TLanes>(ref panel, count);
                plan.Turn<TLanes>(column, count, ref panel);
                plan.Transpose(column, count, ref panel, panels);
            }

            for (int column = 0; column < first.Length; column += Width)
            {
                cancellation.ThrowIfCancellationRequested();
                int count = Math.Min(Width, first.Length - column);
                panel = ref panels[column / Width * second.Size];
                second.Transform<TLanes>(ref panel, count);
                plan.Scatter<TLanes>(ref panel, column, count, data);
            }
        }
    }
}
