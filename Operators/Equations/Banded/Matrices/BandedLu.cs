using System.Runtime.CompilerServices;
using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Scalars;

namespace FastFred.Operators.Equations.Banded.Matrices;

/// <summary>
/// Adaptive LU of an infinite banded matrix, with partial pivoting. Columns are factored as right sides come to need
/// them. After n eliminations the rest of L⁻¹ b is exactly the residual of the solution with n entries, which tells
/// when to stop. With bandwidth w a column costs from 2w² to 4w² operations once, and up to 6w for each right side.
/// It is safe to share between threads.
/// </summary>
internal sealed class BandedLu<TScalar, T>(int bandwidth, BandedLu<TScalar, T>.ColumnWriter writeColumn)
    : IFactors<TScalar, T>
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    // How far a solution may outgrow its right side before it counts as unresolved. The work takes tens of seconds.
    private const double MostExtraColumns = 1 << 21, MostExtraBytes = 1 << 30, MostExtraWork = 1L << 35;

    private readonly Lock gate = new();

    // Entries are never changed, so a reader needs no lock for those that it has seen counted.
    private Column[] columns = new Column[64];
    private volatile int count;
    private int longestExchange;

    /// <summary>Adds to zeros the entries of a column from <paramref name="firstRow"/> down.</summary>
    public delegate void ColumnWriter(int column, int firstRow, Span<TScalar> destination);

    public bool IsExhausted { get; private set; }

    private int ColumnLength => 3 * bandwidth + 1;

    /// <inheritdoc/>
    public TScalar[] Solve(ReadOnlySpan<TScalar> b, T tolerance, CancellationToken cancellation)
    {
        MatrixMemory.Require<TScalar>(ColumnLength, b.Length);
        long extra = ExtraColumns();
        var x = new TScalar[b.Length + bandwidth + 1];
        b.CopyTo(x);
        int n = 0;
        for (; n + bandwidth < b.Length || Exceeds(x.AsSpan(n, bandwidth), tolerance); n++)
        {
            if (n >= b.Length + extra)
            {
                IsExhausted = true;
                return [T.PositiveInfinity];
            }

            if (n + bandwidth >= x.Length)
                Array.Resize(ref x, 2 * x.Length);
            if (n >= count)
                Extend(n, cancellation);
            if (IsZero(columns[n].Diagonal))
                return [T.PositiveInfinity];
            columns[n].Eliminate(x.AsSpan(n));
        }

        Array.Resize(ref x, n);
        SolveUpper(x);
        return x;
    }

    public void SolveSection(Span<TScalar> x)
    {
        var padded = new TScalar[x.Length + bandwidth];
        x.CopyTo(padded);
        for (int j = 0; j < x.Length; j++)
            columns[j].Eliminate(padded.AsSpan(j));
        padded.AsSpan(0, x.Length).CopyTo(x);
        SolveUpper(x);
    }

    public void SolveSectionAdjoint(Span<TScalar> x)
    {
        var padded = new TScalar[x.Length + bandwidth];
        for (int j = 0; j < x.Length; j++)
        {
            TScalar known = Vectors<TScalar, T>.Dot(columns[j].Above, padded.AsSpan(j - columns[j].Height));
            padded[j] = (x[j] - known) / columns[j].Diagonal.Conjugate();
        }

        for (int j = x.Length - 1; j >= 0; j--)
            columns[j].EliminateAdjoint(padded.AsSpan(j));
        padded.AsSpan(0, x.Length).CopyTo(x);
    }

    // The first entry usually settles it.
    private static bool Exceeds(ReadOnlySpan<TScalar> residual, T tolerance) =>
        T.Abs(residual[0].Real) > tolerance || Vectors<TScalar, T>.Norm(residual) > tolerance;

    private static bool IsZero(TScalar x) => T.IsZero(x.Real) && T.IsZero(x.Imaginary);

    private long ExtraColumns()
    {
        // Wider numbers also lose the vector units, so their cost grows roughly as the fourth power of their size.
        double work = Math.Pow(bandwidth + 8, 2) * Math.Pow(Math.Max(1, Unsafe.SizeOf<T>() / 8), 4);
        double affordable = Math.Min(Math.Max(MostExtraWork / work, 4.0 * bandwidth), MostExtraColumns);
        return (long)Math.Min(affordable, MostExtraBytes / Unsafe.SizeOf<TScalar>() / ColumnLength);
    }

    private void SolveUpper(Span<TScalar> x)
    {
        for (int j = x.Length - 1; j >= 0; j--)
        {
            x[j] /= columns[j].Diagonal;
            Vectors<TScalar, T>.AddScaled(-x[j], columns[j].Above, x[(j - columns[j].Height)..]);
        }
    }

    private void Extend(int j, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        lock (gate)
        {
            if (j < count)
                return;
            if (j == columns.Length)
                Array.Resize(ref columns, 2 * j);
            columns[j] = Factor(j);
            count = j + 1;
        }
    }

    private Column Factor(int j)
    {
        // An exchange fills in as many rows above the band as it reached down.
        int top = Math.Max(0, j - bandwidth - longestExchange), first = Math.Max(0, j - bandwidth);
        var entries = new TScalar[j + bandwidth + 1 - top];
        writeColumn(j, first, entries.AsSpan(first - top));
        for (int i = top; i < j; i++)
            columns[i].Eliminate(entries.AsSpan(i - top));

        Span<TScalar> lower = entries.AsSpan(j - top);
        int pivot = Vectors<TScalar, T>.IndexOfLargest(lower);
        (lower[0], lower[pivot], longestExchange) = (lower[pivot], lower[0], Math.Max(longestExchange, pivot));
        if (!IsZero(lower[0]))
            Vectors<TScalar, T>.Divide(lower[1..], lower[0]);
        int start = 0;
        while (start < j - top && IsZero(entries[start]))
            start++;
        return new(entries, start, j - top, pivot);
    }

    /// <summary>A column of U from its first nonzero entry to the diagonal, followed by the multipliers.</summary>
    private readonly record struct Column(TScalar[] Entries, int Start, int Middle, int Pivot)
    {
        public int Height => Middle - Start;

        public ReadOnlySpan<TScalar> Above => Entries.AsSpan(Start, Height);

        public TScalar Diagonal => Entries[Middle];

        public void Eliminate(Span<TScalar> x)
        {
            (x[0], x[Pivot]) = (x[Pivot], x[0]);
            if (!IsZero(x[0]))
                Vectors<TScalar, T>.AddScaled(-x[0], Entries.AsSpan(Middle + 1), x[1..]);
        }

        public void EliminateAdjoint(Span<TScalar> x)
        {
            x[0] -= Vectors<TScalar, T>.Dot(Entries.AsSpan(Middle + 1), x[1..]);
            (x[0], x[Pivot]) = (x[Pivot], x[0]);
        }
    }
}
