using FastFred.Kernels.LegendreSeries;
using FastFred.Kernels.Memory;
using FastFred.Kernels.Numbers;
using FastFred.Kernels.Simd;
using FastFred.Kernels.Sweeps;

namespace FastFred.Kernels.FredholmMatrices;

/// <summary>
/// The <see cref="FredholmSweeps"/> for a series of doubles that fits four registers. A step on so short a line is
/// over before its stores could be read back, and to set up a general sweep costs more than to run it.
/// </summary>
internal static class SweepsInRegisters
{
    /// <summary>Returns false, and does nothing, for a longer series or another type.</summary>
    [MethodImpl(AggressiveInlining)]
    public static bool TryMultiply<T>(
        ReadOnlySpan<T> a, ReadOnlySpan<T> b, T ratio, Span<T> c, bool transposed, LaneWidth width)
        where T : INumber<T> =>
        typeof(T) == typeof(double) && width != LaneWidth.Scalar && Lanes.Widest != LaneWidth.Scalar
        && (width == LaneWidth.Vector512 && Lanes.Widest == LaneWidth.Vector512
            ? TryMultiply<T, Vector512Lanes<T>>(a, b, ratio, c, transposed)
            : TryMultiply<T, VectorLanes<T>>(a, b, ratio, c, transposed));

    private static bool TryMultiply<T, TLanes>(
        ReadOnlySpan<T> a, ReadOnlySpan<T> b, T ratio, Span<T> c, bool transposed)
        where T : INumber<T>
        where TLanes : struct, IMaskedLanes<TLanes, T>
    {
        if (a.Length > 4 * TLanes.Count)
            return false;
        SweepsInRegisters<T, DoubledLanes<T, DoubledLanes<T, TLanes>>>.Multiply(a, b, ratio, c, transposed);
        return true;
    }
}

/// <inheritdoc cref="SweepsInRegisters"/>
internal readonly ref struct SweepsInRegisters<T, TLine>(int size, T ratio, bool isUpright, ref T memory)
    where T : INumber<T>
    where TLine : struct, IMaskedLanes<TLine, T>
{
    private readonly ref T memory = ref memory;

    // The lines in memory. The first two end as the last two entries that the columns leave in each row.
    private enum Line
    {
        Even,
        Odd,
        Diagonal,
        ColumnFactors,
        RowFactors,
        Operand,
        Product,
        Count,
    }

    [MethodImpl(NoInlining)]
    public static void Multiply(
        ReadOnlySpan<T> kernel, ReadOnlySpan<T> function, T ratio, Span<T> destination, bool transposed)
    {
        using var scratch = new Scratch<T>(1, (int)Line.Count * TLine.Count);
        Buffer<T> lines = scratch[0];
        (T reduced, bool isFlipped) = Border<T>.Reduce(ratio);
        var orientation = new Orientation(isFlipped, transposed);
        var sweeps = new SweepsInRegisters<T, TLine>(kernel.Length, reduced, orientation.IsUpright, ref lines[0]);
        ref T inverseOdd = ref LegendreTables<T>.InverseOdd.Take(TLine.Count)[0];
        var scale = Scale<T>.Extract(kernel, lines.Span);
        sweeps.Shifts(ref inverseOdd);
        scale *= orientation.Prepare(function, lines.Slice((int)Line.Operand * TLine.Count, kernel.Length));
        sweeps.FirstColumns(ref inverseOdd);
        sweeps.Rows(sweeps.Columns());
        orientation.Finish(lines.Slice((int)Line.Product * TLine.Count, kernel.Length), scale, destination);
    }

    [MethodImpl(AggressiveInlining)]
    private static TLine Next<TStencil>(TStencil stencil, TLine left, TLine current, TLine previous)
        where TStencil : IStencil<TLine>, allows ref struct =>
        stencil.Next(left, current, TLine.Following(current, default), previous, 0);

    [MethodImpl(AggressiveInlining)]
    private ref T Entry(Line line, int index = 0) => ref Unsafe.Add(ref memory, (int)line * TLine.Count + index);

    [MethodImpl(AggressiveInlining)]
    private TLine Load(Line line) => TLine.Load(ref Entry(line), 0);

    // From the kernel in the even line to the sums over even and odd j, and the diagonal's part of them.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Shifts(ref T inverseOdd)
    {
        // Entry j of the weights is (Ua)_{j+1}.
        TLine terms = Load(Line.Even) * TLine.Load(ref inverseOdd, 0);
        (terms - TLine.Following(TLine.Following(terms, default), default)).Store(ref Entry(Line.Even), 0);

        T span = ratio + T.One, alpha = ratio / span, beta = T.One / span;
        T power = T.One, beside = T.Zero, peak = -T.One;
        var stencil = new ShiftStencil<T, TLine>(TLine.Broadcast(alpha), TLine.Broadcast(beta + beta));
        TLine current = default, previous = default, sum = default, otherSum = default;
        for (int j = 0; j < size; j++)
        {
            previous = TLine.MultiplyAdd(Masks<T, TLine>.Unit(j - 1), TLine.Broadcast(beside), previous);
            previous = TLine.MultiplyAdd(Masks<T, TLine>.Unit(j), TLine.Broadcast(peak), previous);
            TLine next = Next(stencil, TLine.Preceding(TLine.Broadcast(current.First), current), current, previous);
            previous = current;
            current = next;

            T weight = Entry(Line.Even, j), nextPower = power * alpha;
            next = TLine.MultiplyAdd(TLine.Broadcast(weight), current, otherSum);
            otherSum = sum;
            sum = next;
            (beside, peak, power) = (power + nextPower, -(nextPower + nextPower), nextPower);
            Entry(Line.Diagonal, j) = span * weight * power;
        }

        sum.Store(ref Entry((Line)(size & 1)), 0);
        otherSum.Store(ref Entry((Line)(~size & 1)), 0);
    }

    // Turns the sums into columns 0 and −1.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void FirstColumns(ref T inverseOdd)
    {
        TLine even = Load(Line.Even), odd = Load(Line.Odd), inverse = TLine.Load(ref inverseOdd, 0);
        TLine isOdd = Masks<T, TLine>.Odd, factor = inverse + inverse;
        TLine sum = TLine.Blend(isOdd, odd, even) + TLine.Preceding(default, Load(Line.Diagonal));
        (factor * TLine.Blend(isOdd, even, odd)).Store(ref Entry(Line.Even), 0);
        (default(TLine) - factor * sum).Store(ref Entry(Line.Odd), 0);
        (TLine.Broadcast(ratio) * inverse).Store(ref Entry(Line.ColumnFactors), 0);
        (TLine.Broadcast(-T.One / ratio) * inverse).Store(ref Entry(Line.RowFactors), 0);
    }

    // Returns how many there are.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private int Columns()
    {
        TLine previous = Load(Line.Even), current = Load(Line.Odd);
        int n = 0;
        for (int start = 0; start < size - n; start = Start(++n))
        {
            var stencil = new FourTermStencil<T, TLine>(Math.Max(2 * n - 1, 0), ref Entry(Line.ColumnFactors));
            TLine next = Next(stencil, TLine.Preceding(default, current), current, previous);
            TLine inside = TLine.Blend(Masks<T, TLine>.From(size - n), default, Masks<T, TLine>.From(start));
            TLine column = TLine.Blend(inside, next, previous);
            previous = current;
            current = column;
            Take(n, TLine.Blend(inside, next, default), asColumn: isUpright);
        }

        previous.Store(ref Entry((Line)(n & 1)), 0);
        current.Store(ref Entry((Line)(~n & 1)), 0);
        return n;
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Rows(int columns)
    {
        // Below the last row that the border crosses, only one entry of the last column can matter.
        int n = columns - 1, below = Start(columns), start = Start(n);
        TLine previous = default, current = default, isOdd = Masks<T, TLine>.Odd;
        if (below + n < size)
            current = Masks<T, TLine>.Unit(n) * TLine.Broadcast(Entry((Line)(n & 1), below));
        for (int m = Math.Min(below, size - n) - 1; m >= 0; m--)
        {
            if (m < start)
                start = Start(--n);
            var stencil = new FourTermStencil<T, TLine>(2 * m + 3, ref Entry(Line.RowFactors));
            TLine next = Next(stencil, TLine.Preceding(default, current), current, previous);
            TLine inside = Masks<T, TLine>.From(n + 1);
            TLine fromColumns =
                TLine.Blend(isOdd, TLine.Broadcast(Entry(Line.Odd, m)), TLine.Broadcast(Entry(Line.Even, m)));
            previous = current;
            current = TLine.Blend(inside, next, fromColumns);
            Take(m, TLine.Blend(inside, next, default), asColumn: !isUpright);
        }
    }

    // ⌈rn⌉, or the size if that is less.
    [MethodImpl(AggressiveInlining)]
    private int Start(int n) =>
        double.ConvertToIntegerNative<int>(double.MinNative(Math.Ceiling(double.CreateChecked(ratio) * n), size));

    [MethodImpl(AggressiveInlining)]
    private void Take(int line, TLine entries, bool asColumn)
    {
        ref T product = ref Entry(Line.Product);
        if (asColumn)
            new AddScaled<T, TLine>(TLine.Broadcast(Entry(Line.Operand, line)), ref product).Add(entries, 0);
        else
            Unsafe.Add(ref product, line) += (entries * Load(Line.Operand)).Sum();
    }
}
