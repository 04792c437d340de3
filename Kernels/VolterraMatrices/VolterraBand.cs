using FastFred.Kernels.LegendreSeries;
using FastFred.Kernels.Memory;
using FastFred.Kernels.Numbers;
using FastFred.Kernels.Simd;
using FastFred.Kernels.Sweeps;

namespace FastFred.Kernels.VolterraMatrices;

/// <summary>
/// The ρ of a <see cref="VolterraSweep"/> for a caller who cannot tell how many columns it will need. They are made
/// one by one, and kept from the diagonal down to the front. It is safe to share between threads.
/// </summary>
internal sealed class VolterraBand<T>
    where T : INumber<T>
{
    private readonly Lock gate = new();
    private readonly T[] before;

    // Entries are never changed, so a reader needs no lock for those that it has seen counted.
    private T[][] columns = new T[64][];
    private volatile int count = 1;

    public VolterraBand(ReadOnlySpan<T> kernel)
    {
        Arguments.Series(kernel);
        (columns[0], T[] line) = (new T[kernel.Length + 1], new T[kernel.Length + 1]);
        Scale = VolterraSweep.FirstColumns<T>(kernel, columns[0], line);
        before = [T.Zero, .. line];
    }

    /// <summary>What the entries are to be multiplied by.</summary>
    public Scale<T> Scale { get; }

    /// <summary>The columns up to this one.</summary>
    public Columns Through(int last)
    {
        if (last >= count)
            Extend(last);
        return new(columns);
    }

    private void Extend(int last)
    {
        lock (gate)
        {
            if (last >= columns.Length)
                Array.Resize(ref columns, 2 * last);
            for (int n = count; n <= last; count = ++n)
                columns[n] = Next(n, columns[n - 1], n == 1 ? before : columns[n - 2]);
        }
    }

    // Entry j of column n lies in row n + j, so the two columns before it are out of step by one and by two.
    private static T[] Next(int n, ReadOnlySpan<T> current, ReadOnlySpan<T> previous)
    {
        T negligible = NumberTraits<T>.Instance.Negligible;
        int length = Math.Max(current.Length, previous.Length - 2);
        var next = new T[length];
        Buffer<T> inverseOdd = LegendreTables<T>.InverseOdd.Take(n + length);
        var stencil = new FourTermStencil<T, ScalarLanes<T>>(2 * n - 1, ref inverseOdd[n]);
        for (int j = 0; j < next.Length; j++)
            next[j] = stencil.Next(At(current, j), default, At(current, j + 2), At(previous, j + 2), j).Sum();

        // Beyond the front, entries would go on to turn subnormal.
        while (length > 0 && T.Abs(next[length - 1]) <= negligible)
            length--;
        return length + Lanes.MaxCount > next.Length ? next : next[..length];

        [MethodImpl(AggressiveInlining)]
        static ScalarLanes<T> At(ReadOnlySpan<T> column, int j) =>
            new((uint)j < (uint)column.Length ? column[j] : T.Zero);
    }

    /// <summary>The leading columns.</summary>
    internal readonly struct Columns(T[][] lower)
    {
        public T this[int row, int column]
        {
            [MethodImpl(AggressiveInlining)]
            get
            {
                (T[] line, int j) = row >= column ? (lower[column], row - column) : (lower[row], column - row);
                return (uint)j >= (uint)line.Length ? T.Zero : row < column && (j & 1) == 1 ? -line[j] : line[j];
            }
        }
    }
}
