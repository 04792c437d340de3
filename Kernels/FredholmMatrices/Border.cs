using System.Runtime.InteropServices;
using FastFred.Kernels.Numbers;
using FastFred.Kernels.Sweeps;

namespace FastFred.Kernels.FredholmMatrices;

/// <summary>
/// The line m = rn, for r ≥ 1, that parts the two stable regions of the triangle m + n ≤ M.
/// <code>
///        n →
///   m   +---------------+
///   ↓   |\   rows,    /
///       | \  upward /
///       |  \      /
///       |   \   /
///       | →  \/      columns, rightward, for m ≥ rn
///       |   /
///       | /
///       +
/// </code>
/// A ratio below 1 is served by its reciprocal, since ρ_r[m,n] = (−1)^(m+n) ρ_{1/r}[n,m].
/// </summary>
internal readonly struct Border<T> : IColumnRange
    where T : INumber<T>
{
    private readonly int[] indices;

    /// <summary>Traces the border into an array of <see cref="IndexCount"/> entries.</summary>
    public Border(int size, T ratio, int[] indices)
    {
        (Size, this.indices, (Ratio, IsFlipped)) = (size, indices, Reduce(ratio));

        // Comparisons alone, as the number type may have no floor.
        int m = 0, n = 0;
        T step = Ratio, nextStart = step, row = T.Zero;
        indices[size] = 0;
        for (; m < size; m++, row += T.One)
        {
            if (row >= nextStart)
            {
                indices[size + ++n] = m;
                nextStart = step * T.CreateChecked(n + 1);
            }

            if (m + n >= size)
                break;
            indices[m] = n;
        }

        indices.AsSpan(m..size).Fill(n);
        (Columns, Rows) = (indices[m - 1] + 1, m);
    }

    public static bool Narrows => true;

    /// <summary>M + 1</summary>
    public int Size { get; }

    /// <summary>Whether <see cref="Ratio"/> is the reciprocal of the one asked for.</summary>
    public bool IsFlipped { get; }

    /// <summary>Whether r = 1, where ρ is its own flipped image, so that the columns give the rows too.</summary>
    public bool IsDiagonal => Ratio == T.One;

    public T Ratio { get; }

    /// <summary>The number of columns that reach below the border.</summary>
    public int Columns { get; }

    /// <summary>The number of rows in which the border lies within the triangle.</summary>
    public int Rows { get; }

    public int LongestColumn => Size;

    public static int IndexCount(int size) => 2 * size;

    /// <summary>The <see cref="Ratio"/> and <see cref="IsFlipped"/> that serve any positive r.</summary>
    [MethodImpl(AggressiveInlining)]
    public static (T Ratio, bool IsFlipped) Reduce(T ratio)
    {
        T reduced = NumberTraits<T>.Instance.Cap(ratio < T.One ? T.One / ratio : ratio);
        return (reduced, ratio < T.One && reduced > T.One);
    }

    /// <summary>⌈rn⌉</summary>
    [MethodImpl(AggressiveInlining)]
    public int Start(int column) => Index(Size + column);

    [MethodImpl(AggressiveInlining)]
    public int Limit(int column) => Size - column;

    /// <summary>
    /// ⌊m/r⌋, the last column that the rightward sweep makes in the row. Below the <see cref="Rows"/>
    /// it is only some column outside the triangle.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public int LastColumn(int row) => Index(row);

    [MethodImpl(AggressiveInlining)]
    private int Index(int i) => Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(indices), i);
}
