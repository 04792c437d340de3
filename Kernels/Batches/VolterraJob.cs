using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;
using FastFred.Kernels.Sweeps;
using FastFred.Kernels.VolterraMatrices;

namespace FastFred.Kernels.Batches;

/// <summary>Adds one end of the convolution of two series, times a sign, to a sum as long as both together.</summary>
/// <param name="Kernel">f, of which only the part at that end counts.</param>
/// <param name="Width">The length of that part, which is g's, when f's interval is [−1, 1].</param>
/// <param name="Function">g.</param>
/// <param name="IsRight">Whether it is the right end, which is the left one in a mirror.</param>
/// <param name="Sign">1 or −1.</param>
/// <param name="Sum">The sum.</param>
internal readonly record struct VolterraJob<T>(T[] Kernel, T Width, T[] Function, bool IsRight, T Sign, T[] Sum)
    : ILaneJob<VolterraJob<T>, T>
    where T : INumber<T>
{
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static void Run<TLanes>(ReadOnlySpan<VolterraJob<T>> jobs)
        where TLanes : struct, ILanes<TLanes, T>
    {
        (int length, int columns) = (0, 0);
        foreach (VolterraJob<T> job in jobs)
            (length, columns) = (Math.Max(length, job.Kernel.Length), Math.Max(columns, job.Function.Length));
        using Scratch<T> shortLines = SeriesBatch<T>.Lines(5, length + 2);
        using Scratch<T> lines = SeriesBatch<T>.Lines(4, length + columns);
        (Buffer<T> kernel, Buffer<T> ends, Buffer<T> part) = (shortLines[0], shortLines[1], shortLines[2]);
        (Buffer<T> signs, Buffer<T> function, Buffer<T> product) = (shortLines[3], lines[0], lines[1]);
        for (int lane = 0; lane < jobs.Length; lane++)
        {
            VolterraJob<T> job = jobs[lane];
            SeriesBatch<T>.Put<TLanes>(job.Kernel, kernel, lane);
            SeriesBatch<T>.Put<TLanes>(job.Function, function, lane);
            SeriesBatch<T>.Put<TLanes>([-T.One, job.Width - T.One], ends, lane);
            SeriesBatch<T>.Put<TLanes>([job.IsRight ? -T.One : T.One, job.Sign], signs, lane);
        }

        TLanes mirror = TLanes.Read(ref signs[0], 0), sign = TLanes.Read(ref signs[0], TLanes.Count);
        Reflect(ref kernel[0], length, mirror);
        Reflect(ref function[0], columns, mirror);
        RestrictionJob<T>.Restrict<TLanes>(kernel, ends, length, part, shortLines[4]);
        var sweep = new VolterraSweep(length, columns);
        FirstColumns<TLanes>(ref part[0], sweep.LongestColumn, ref lines[2][0], ref lines[3][0]);
        Multiply(sweep, ref lines[2][0], ref lines[3][0], ref function[0], sign, ref product[0]);
        Reflect(ref product[0], sweep.Rows, mirror);
        for (int lane = 0; lane < jobs.Length; lane++)
            SeriesBatch<T>.AddTo<TLanes>(jobs[lane].Sum, product, lane);
    }

    // In the lanes where the mirror is −1.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Reflect<TLanes>(ref T line, int length, TLanes mirror)
        where TLanes : struct, ILanes<TLanes, T>
    {
        for (nint i = TLanes.Count; i < length * TLanes.Count; i += 2 * TLanes.Count)
            TLanes.Write(mirror * TLanes.Read(ref line, i), ref line, i);
    }

    // Columns 0 and −1 of the sweep, from the integral of the series from −1.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void FirstColumns<TLanes>(ref T a, int length, ref T even, ref T odd)
        where TLanes : struct, ILanes<TLanes, T>
    {
        ref T inverseOdd = ref SeriesBatch<T>.InverseOdd.Take<TLanes>((length + 1) * TLanes.Count)[0];
        for (nint i = 0; i < length * TLanes.Count; i += TLanes.Count)
        {
            nint before = Math.Max(i - TLanes.Count, 0), after = i + TLanes.Count;
            TLanes integral = TLanes.Read(ref a, before) * TLanes.Read(ref inverseOdd, before)
                - TLanes.Read(ref a, after) * TLanes.Read(ref inverseOdd, after);
            TLanes entry = integral * TLanes.Read(ref inverseOdd, i);
            TLanes.Write(entry, ref even, i);
            TLanes.Write(TLanes.Zero - entry, ref odd, i);
        }
    }

    // Each column from the diagonal down is also, with alternating signs, a row from the diagonal on.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Multiply<TLanes>(
        VolterraSweep sweep, ref T even, ref T odd, ref T b, TLanes sign, ref T product)
        where TLanes : struct, ILanes<TLanes, T>
    {
        ref T inverseOdd = ref SeriesBatch<T>.InverseOdd.Take<TLanes>(sweep.Rows * TLanes.Count)[0];
        for (int n = 0; n < sweep.Columns; n++)
        {
            ref T column = ref (n & 1) == 0 ? ref even : ref odd, current = ref (n & 1) == 0 ? ref odd : ref even;
            SeriesBatch<T>.Step<TLanes, FourTermStencil<T, TLanes>>(
                ref current, ref column, n, sweep.Limit(n), new(Math.Max(2 * n - 1, 0), ref inverseOdd));

            nint diagonal = n * TLanes.Count, end = sweep.Limit(n) * TLanes.Count;
            TLanes weight = TLanes.Read(ref b, diagonal), row = TLanes.Zero;
            for (nint i = end - TLanes.Count; i > diagonal; i -= TLanes.Count)
            {
                TLanes entry = TLanes.Read(ref column, i);
                TLanes.Write(TLanes.MultiplyAdd(entry, weight, TLanes.Read(ref product, i)), ref product, i);
                row = TLanes.MultiplySubtract(entry, TLanes.Read(ref b, i), row);
            }

            row = TLanes.MultiplySubtract(TLanes.Read(ref column, diagonal), weight, row);
            TLanes.Write(row + TLanes.Read(ref product, diagonal), ref product, diagonal);
        }

        for (int m = 0; m < sweep.Rows; m++)
        {
            TLanes factor = sign * TLanes.Broadcast(T.CreateChecked(2 * m + 1));
            TLanes.Write(factor * TLanes.Read(ref product, m * TLanes.Count), ref product, m * TLanes.Count);
        }
    }
}
