using FastFred.Kernels.FredholmMatrices;
using FastFred.Kernels.Memory;
using FastFred.Kernels.Numbers;
using FastFred.Kernels.Simd;
using FastFred.Kernels.Sweeps;

namespace FastFred.Kernels.Batches;

/// <summary>
/// The <see cref="FredholmSweeps"/> with a convolution in each lane. Each has its own ratio and so its own border: a
/// step covers the entries that any lane needs, and a comparison masks the others.
/// </summary>
internal ref struct FredholmAbreast<T, TLanes>(int size, Scratch<T> lines)
    where T : INumber<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    // A border is drawn at a whole slope of this many to a row, so lanes and loop limits agree on it exactly.
    private const int Fineness = 256;

    private readonly ref T memory = ref lines[0][0];
    private readonly ref T inverseOdd = ref SeriesBatch<T>.InverseOdd.Take<TLanes>((size + 2) * TLanes.Count)[0];
    private readonly int stride = lines.Stride;
    private int leastSlope, greatestSlope;
    private bool isFlipped;

    private enum Line
    {
        Kernel,
        Operand,
        Product,
        Even,
        Odd,
        EvenWork,
        OddWork,
        Factors,
        Positions,
        Values,
        Count,
    }

    // The entries of the line of values.
    private enum Value
    {
        Ratio,
        Alpha,
        Beta,
        RowRatio,
        Slope,
        KernelProbe,
        OtherProbe,
    }

    /// <summary>Index 0 of the lines that take the inputs and give the results.</summary>
    public readonly ref T Kernels => ref First(Line.Kernel);

    public readonly ref T Functions => ref First(Line.Operand);

    public readonly ref T Results => ref First(Line.Product);

    /// <summary>Lines that serve any number of runs.</summary>
    public static Scratch<T> Lines(int size) =>
        SeriesBatch<T>.Lines((int)Line.Count, Math.Max(size + 1, (int)Value.OtherProbe));

    /// <summary>Gives each lane its item's ratio, or the only one. Either all are below 1 or none is.</summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void SetRatios(scoped ReadOnlySpan<T> ratios, scoped ReadOnlySpan<int> items)
    {
        (leastSlope, greatestSlope) = (int.MaxValue, 0);
        for (int lane = 0; lane < items.Length; lane++)
        {
            T given = ratios[ratios.Length == 1 ? 0 : items[lane]], most = T.CreateChecked(size);
            T ratio = Border<T>.Reduce(given).Ratio, span = ratio + T.One;
            int slope = int.CreateTruncating(T.Min(ratio, most) * T.CreateChecked(Fineness));

            // Without branches, which unlike ratios would defeat.
            leastSlope -= (leastSlope - slope) & ((slope - leastSlope) >> 31);
            greatestSlope += (slope - greatestSlope) & ((greatestSlope - slope) >> 31);
            isFlipped = given < T.One;
            Set(Value.Ratio, lane, ratio);
            Set(Value.Alpha, lane, ratio / span);
            Set(Value.Beta, lane, T.One / span);
            Set(Value.RowRatio, lane, -(T.One / ratio));
            Set(Value.Slope, lane, T.CreateChecked(slope));
        }
    }

    public readonly void Run()
    {
        Begin();
        Shifts();
        FirstColumns();
        Columns();
        Rows();
        Finish();
    }

    /// <summary>Whether a lane's inputs were finite, and of sizes that needed no scaling.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly bool IsSound(int lane) =>
        T.IsNormal(Get(Value.KernelProbe, lane)) && T.IsNormal(Get(Value.OtherProbe, lane));

    [MethodImpl(AggressiveInlining)]
    private static TLanes At(ref T line, int index) => TLanes.Read(ref line, (nint)index * TLanes.Count);

    [MethodImpl(AggressiveInlining)]
    private static void Write(TLanes x, ref T line, int index) => TLanes.Write(x, ref line, (nint)index * TLanes.Count);

    [MethodImpl(AggressiveInlining)]
    private static TLanes Whole(int n) => TLanes.Broadcast(T.CreateChecked(n));

    [MethodImpl(AggressiveInlining)]
    private readonly ref T First(Line line) => ref Unsafe.Add(ref memory, (int)line * stride);

    [MethodImpl(AggressiveInlining)]
    private readonly TLanes All(Value value) => At(ref First(Line.Values), (int)value);

    [MethodImpl(AggressiveInlining)]
    private readonly T Get(Value value, int lane) =>
        TLanes.Get(ref First(Line.Values), (int)value * TLanes.Count + lane);

    [MethodImpl(AggressiveInlining)]
    private readonly void Set(Value value, int lane, T x) =>
        TLanes.Set(x, ref First(Line.Values), (int)value * TLanes.Count + lane);

    // Probes the sizes of the inputs, and replaces entry j of the kernel by (Ua)_{j+1}.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private readonly void Begin()
    {
        ref T a = ref First(Line.Kernel), b = ref First(Line.Operand);
        TLanes kernelNorm = TLanes.Zero, functionNorm = TLanes.Zero;
        for (int k = 0; k < size; k++)
        {
            TLanes x = At(ref a, k), y = At(ref b, k);
            kernelNorm = TLanes.MultiplyAdd(x, x, kernelNorm);
            functionNorm = TLanes.MultiplyAdd(y, y, functionNorm);
            Write(x * At(ref inverseOdd, k) - At(ref a, k + 2) * At(ref inverseOdd, k + 2), ref a, k);
            if (isFlipped && k % 2 == 1)
                Write(TLanes.Zero - y, ref b, k);
        }

        TLanes negligible = TLanes.Broadcast(NumberTraits<T>.Instance.Negligible);
        Write(kernelNorm * negligible, ref First(Line.Values), (int)Value.KernelProbe);
        Write(functionNorm * negligible, ref First(Line.Values), (int)Value.OtherProbe);
        Clear(Line.Product, Line.OddWork);
    }

    [MethodImpl(AggressiveInlining)]
    private readonly void Clear(Line from, Line to)
    {
        for (Line line = from; line <= to; line++)
        {
            ref T first = ref First(line);
            for (nint i = 0, end = (size + 1) * TLanes.Count; i < end; i += TLanes.Count)
                TLanes.Write(TLanes.Zero, ref first, i);
        }
    }

    // The sums over even and odd j, with the diagonal's part of them in the line of factors.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private readonly void Shifts()
    {
        TLanes alpha = All(Value.Alpha), power = Whole(1), span = All(Value.Ratio) + power;
        TLanes beside = TLanes.Zero, peak = Whole(-1);
        var stencil = new ShiftStencil<T, TLanes>(alpha, All(Value.Beta) + All(Value.Beta));
        ref T weights = ref First(Line.Kernel), diagonal = ref First(Line.Factors);
        Write(TLanes.Zero, ref diagonal, 0);
        for (int j = 0; j < size; j++)
        {
            ref T next = ref First(Line.EvenWork + (j & 1)), current = ref First(Line.OddWork - (j & 1));
            Write(beside, ref next, j - 1);
            Write(peak, ref next, j);
            TLanes weight = At(ref weights, j);
            var sink = new AddScaled<T, TLanes>(weight, ref First(Line.Odd - (j & 1)));
            SeriesBatch<T>.Step<TLanes, ShiftStencil<T, TLanes>, AddScaled<T, TLanes>>(
                ref current, ref next, 0, j + 1, stencil, sink);
            beside = power;
            power *= alpha;
            beside += power;
            peak = TLanes.Zero - (power + power);
            Write(span * weight * power, ref diagonal, j + 1);
        }
    }

    // Turns the sums into columns 0 and −1.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private readonly void FirstColumns()
    {
        ref T even = ref First(Line.Even), odd = ref First(Line.Odd);
        ref T diagonal = ref First(Line.Factors);
        for (int m = 0; m < size; m++)
        {
            TLanes factor = At(ref inverseOdd, m) + At(ref inverseOdd, m);
            TLanes difference = At(ref m % 2 == 0 ? ref odd : ref even, m);
            TLanes sum = At(ref m % 2 == 0 ? ref even : ref odd, m) + At(ref diagonal, m);
            Write(factor * difference, ref even, m);
            Write(TLanes.Zero - factor * sum, ref odd, m);
        }

        Clear(Line.EvenWork, Line.OddWork);
    }

    // The stencil's factors, and each entry's place against the border.
    [MethodImpl(AggressiveInlining)]
    private readonly void Tabulate(TLanes ratio, TLanes spacing)
    {
        ref T factors = ref First(Line.Factors), positions = ref First(Line.Positions);
        TLanes position = TLanes.Zero;
        for (int k = 0; k < size; k++, position += spacing)
        {
            Write(ratio * At(ref inverseOdd, k), ref factors, k);
            Write(position, ref positions, k);
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private readonly void Columns()
    {
        Tabulate(All(Value.Ratio), Whole(Fineness));
        TLanes border = Whole(-1), slope = All(Value.Slope);
        for (int n = 0, start = 0; start < size - n; start = (leastSlope * ++n + Fineness - 1) / Fineness)
        {
            Step(n, start, border, isRow: false);
            border += slope;
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private readonly void Rows()
    {
        Tabulate(All(Value.RowRatio), All(Value.Slope));
        for (int m = size - 1, n = Fineness * m / greatestSlope; m >= 0; m--)
        {
            n -= greatestSlope * n > Fineness * m ? 1 : 0;
            if (n - 1 < size - m)
                Step(m, Math.Max(n - 1, 0), Whole(Fineness * m), isRow: true);
        }
    }

    // Makes a column or row from this entry on, and adds it to the product.
    [MethodImpl(AggressiveInlining)]
    private readonly void Step(int line, int start, TLanes border, bool isRow)
    {
        ref T operand = ref First(Line.Operand), product = ref First(Line.Product);
        if (isRow == isFlipped)
        {
            var sink = new AddScaled<T, TLanes>(At(ref operand, line), ref product);
            Step(line, start, border, isRow, ref sink);
        }
        else
        {
            var sink = new Dot<T, TLanes>(ref operand);
            Step(line, start, border, isRow, ref sink);
            Write(sink.Totals() + At(ref product, line), ref product, line);
        }
    }

    // Before its border a column keeps its old entries, and a row takes the last two that the columns have left.
    [MethodImpl(AggressiveInlining)]
    private readonly void Step<TSink>(int line, int start, TLanes border, bool isRow, scoped ref TSink sink)
        where TSink : ISink<TLanes>, allows ref struct
    {
        Line even = isRow ? Line.EvenWork : Line.Even;
        ref T next = ref First(even + (line & 1)), current = ref First(even + (~line & 1));
        ref T positions = ref First(Line.Positions);
        int odd = isRow ? 2 * line + 3 : Math.Max(2 * line - 1, 0);
        var stencil = new FourTermStencil<T, TLanes>(odd, ref First(Line.Factors));
        TLanes margin = At(ref First(Line.Even + (start & 1)), line);
        TLanes nextMargin = At(ref First(Line.Even + (~start & 1)), line);
        TLanes left = At(ref current, start - 1), middle = At(ref current, start);
        for (nint i = start * TLanes.Count, end = (size - line) * TLanes.Count; i < end; i += TLanes.Count)
        {
            TLanes right = TLanes.Read(ref current, i + TLanes.Count), previous = TLanes.Read(ref next, i);
            TLanes entry = stencil.Next(left, middle, right, previous, i), position = TLanes.Read(ref positions, i);
            TLanes.Write(TLanes.IfLess(border, position, entry, isRow ? margin : previous), ref next, i);
            sink.Add(TLanes.IfLess(border, position, entry, TLanes.Zero), i);
            (left, middle, margin, nextMargin) = (middle, right, nextMargin, margin);
        }
    }

    // From ρ to R. An overflow spoils the probe.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private readonly void Finish()
    {
        ref T product = ref First(Line.Product);
        TLanes probe = All(Value.OtherProbe);
        for (int m = 0; m < size; m++)
        {
            TLanes c = TLanes.MultiplyAdd(
                Whole(isFlipped && m % 2 == 1 ? -2 * m - 1 : 2 * m + 1), At(ref product, m), TLanes.Zero);
            Write(c, ref product, m);
            probe += c * TLanes.Zero;
        }

        Write(probe, ref First(Line.Values), (int)Value.OtherProbe);
    }
}
