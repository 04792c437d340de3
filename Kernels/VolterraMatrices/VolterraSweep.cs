using FastFred.Kernels.LegendreSeries;
using FastFred.Kernels.Memory;
using FastFred.Kernels.Numbers;
using FastFred.Kernels.Simd;
using FastFred.Kernels.Sweeps;

namespace FastFred.Kernels.VolterraMatrices;

/// <summary>
/// Makes ρ[m,n] = B[m,n]/(2m+1) for the Volterra matrix B, column by column. With S integrating from the left end,
/// <code>B_0 = S a,    B_{−1} = −B_0,    B_{n+1} = (2n+1) S B_n + B_{n−1}</code>
/// which is the four-term recurrence at r = 1. It is stable on and below the diagonal, so only that half is made;
/// the rest is ρ[m,n] = (−1)^(m+n) ρ[n,m].
/// </summary>
internal readonly struct VolterraSweep(int kernelLength, int columns) : IColumnRange
{
    public static bool Narrows => false;

    public int Columns => columns;

    public int LongestColumn => kernelLength + 1;

    public int Rows => kernelLength + columns;

    public int Start(int column) => column;

    public int Limit(int column) => column + LongestColumn;

    /// <summary>Makes columns 0 and −1 in zeroed lines, for the kernel divided by the scale that is returned.</summary>
    [MethodImpl(NoInlining)]
    public static Scale<T> FirstColumns<T>(ReadOnlySpan<T> kernel, Span<T> first, Span<T> before)
        where T : INumber<T>
    {
        Span<T> inverseOdd = LegendreTables<T>.InverseOdd.Take(kernel.Length + 1).Span;
        var scale = Scale<T>.Extract(kernel, before);
        Calculus.Integrate<T>(before[..kernel.Length], first[..(kernel.Length + 1)]);
        first[0] += before[0];
        int whole = Lanes.InVectors<T>(kernel.Length);
        for (nint m = 0; m < whole; m += Vector<T>.Count)
        {
            Vector<T> column = first.VectorAt(m) * inverseOdd.VectorAt(m);
            column.StoreAt(first, m);
            (-column).StoreAt(before, m);
        }

        for (int m = whole; m <= kernel.Length; m++)
            before[m] = -(first[m] *= inverseOdd[m]);
        return scale;
    }

    /// <summary>Makes ρ for the kernel divided by the scale that is returned.</summary>
    [MethodImpl(NoInlining)]
    public Scale<T> Run<T, TOutput>(ReadOnlySpan<T> kernel, TOutput output, Execution execution)
        where T : INumber<T>
        where TOutput : struct, IOutput<T>
    {
        using var scratch = new Scratch<T>(2, Rows);
        (Buffer<T> even, Buffer<T> odd) = (scratch[0], scratch[1]);
        Scale<T> scale = FirstColumns(kernel, even.Span, odd.Span);
        var lines = new Lines<T>(even, odd, LongestColumn);
        var sweep = new ColumnSweep<T, VolterraSweep>(this, T.One, LegendreTables<T>.InverseOdd, room: default);
        Sweep.Run(sweep, lines, output, execution);
        return scale;
    }
}
