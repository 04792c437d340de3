using System.Runtime.CompilerServices;

namespace FastFred.Operators;

/// <summary>
/// Adaptive QR of an infinite banded matrix. Columns are factored as right sides come to need them. After n
/// reflections the rest of Qᴴ b is exactly the residual of the best solution with n entries, which tells when to
/// stop. With bandwidth w a column costs 8w² operations once, and 8w for each right side.
/// It is safe to share between threads.
/// </summary>
internal sealed class BandedQr<TScalar, T>(int bandwidth, BandedQr<TScalar, T>.ColumnWriter writeColumn)
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    // How far a solution may outgrow its right side before it counts as unresolved. The work takes tens of seconds.
    private const double MostExtraColumns = 1 << 21, MostExtraBytes = 1 << 30, MostExtraWork = 1L << 35;

    private readonly Lock gate = new();
    private readonly List<Column> columns = [];

    /// <summary>Writes the entries of a column from <paramref name="firstRow"/> down.</summary>
    public delegate void ColumnWriter(int column, int firstRow, Span<TScalar> destination);

    private int ColumnLength => 3 * bandwidth + 1;

    /// <summary>The shortest x for which ‖A x − b‖ is at most <paramref name="tolerance"/>.</summary>
    /// <exception cref="NumericalException">No x of a reasonable length exists.</exception>
    public TScalar[] Solve(ReadOnlySpan<TScalar> b, T tolerance, CancellationToken cancellation)
    {
        MatrixMemory.Require<TScalar>(ColumnLength, b.Length);
        long extra = ExtraColumns();
        var x = new TScalar[b.Length + bandwidth + 1];
        b.CopyTo(x);
        int n = 0;
        for (; n + bandwidth < b.Length || Vectors<TScalar, T>.Norm(x.AsSpan(n, bandwidth)) > tolerance; n++)
        {
            if (n >= b.Length + extra)
                throw Unresolved(n);
            if (n + bandwidth >= x.Length)
                Array.Resize(ref x, 2 * x.Length);
            Factored(n, cancellation).Reflect(x.AsSpan(n));
        }

        Array.Resize(ref x, n);
        SolveTriangle(x);
        return x;
    }

    /// <summary>x = R⁻¹ x, for no more columns than a solution has already needed.</summary>
    public void SolveTriangle(Span<TScalar> x)
    {
        Column[] r = Leading(x.Length);
        for (int j = x.Length - 1; j >= 0; j--)
        {
            x[j] /= r[j].Diagonal;
            Vectors<TScalar, T>.AddScaled(-x[j], r[j].Above, x[(j - r[j].Height)..]);
        }
    }

    /// <summary>x = R⁻ᴴ x, for no more columns than a solution has already needed.</summary>
    public void SolveTriangleAdjoint(Span<TScalar> x)
    {
        Column[] r = Leading(x.Length);
        for (int j = 0; j < x.Length; j++)
        {
            TScalar known = Vectors<TScalar, T>.Dot(r[j].Above, x[(j - r[j].Height)..]);
            x[j] = (x[j] - known) / r[j].Diagonal.Conjugate();
        }
    }

    private static NumericalException Unresolved(int length) => new(
        $"The solution is not resolved by {length} coefficients: it oscillates or decays too fast for its interval. "
        + "Use a shorter interval or a smaller lambda.");

    private long ExtraColumns()
    {
        // Wider numbers also lose the vector units, so their cost grows roughly as the fourth power of their size.
        double work = Math.Pow(bandwidth + 8, 2) * Math.Pow(Math.Max(1, Unsafe.SizeOf<T>() / 8), 4);
        double affordable = Math.Min(Math.Max(MostExtraWork / work, 4.0 * bandwidth), MostExtraColumns);
        return (long)Math.Min(affordable, MostExtraBytes / Unsafe.SizeOf<TScalar>() / ColumnLength);
    }

    private Column[] Leading(int count)
    {
        lock (gate)
            return [.. columns[..count]];
    }

    private Column Factored(int j, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        lock (gate)
        {
            if (j == columns.Count)
                columns.Add(Factor(j));
            return columns[j];
        }
    }

    private Column Factor(int j)
    {
        // Reflections fill in as many rows again above the band.
        int top = Math.Max(0, j - 2 * bandwidth), first = Math.Max(0, j - bandwidth);
        var entries = new TScalar[j + bandwidth + 1 - top];
        writeColumn(j, first, entries.AsSpan(first - top));
        for (int i = top; i < j; i++)
            columns[i].Reflect(entries.AsSpan(i - top));
        T tau = Householder<TScalar, T>.Create(entries.AsSpan(j - top), out TScalar diagonal);
        return new(entries, j - top, diagonal, tau);
    }

    /// <summary>A column of R above the diagonal, followed by the vector of its reflection.</summary>
    private readonly record struct Column(TScalar[] Entries, int Height, TScalar Diagonal, T Tau)
    {
        public ReadOnlySpan<TScalar> Above => Entries.AsSpan(0, Height);

        public void Reflect(Span<TScalar> x) => Householder<TScalar, T>.Apply(Entries.AsSpan(Height), Tau, x);
    }
}
