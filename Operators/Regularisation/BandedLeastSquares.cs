using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Operators.Numbers;

namespace FastFred.Operators.Regularisation;

/// <summary>
/// A least-squares problem reduced row by row to a banded triangle R c = z, by Givens rotations. Rows must come in
/// the order of their first columns, which keeps the band, and be scaled so that ε² is negligible. A row costs up to
/// half the square of the width.
/// </summary>
internal sealed class BandedLeastSquares<TScalar, T>(int count, int width)
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    private static readonly T Tiny = Rounding<T>.Epsilon * Rounding<T>.Epsilon;

    private readonly TScalar[] band = new TScalar[count * width], right = new TScalar[count], work = new TScalar[count];

    // No row so far reaches this column.
    private int end;

    /// <summary>The least sum of squares.</summary>
    public T Minimum { get; private set; }

    /// <summary>The sum of log₂ |R_jj|.</summary>
    public double Log2Determinant => Enumerable.Range(0, count)
        .Sum(j => Math.Log2(double.CreateChecked(band[j * width].Magnitude)));

    public void Add(int first, ReadOnlySpan<TScalar> entries, TScalar value)
    {
        end = Math.Max(end, first + entries.Length);
        entries.CopyTo(work.AsSpan(first));
        work.AsSpan((first + entries.Length)..Math.Max(end, first + entries.Length)).Clear();
        for (int j = first; j < end; j++)
        {
            if (work[j].Magnitude <= Tiny)
                continue;
            Span<TScalar> row = band.AsSpan(j * width, end - j);
            bool wasEmpty = T.IsZero(row[0].Magnitude);
            var rotation = PlaneRotation<TScalar, T>.Annihilating(row[0], work[j], out row[0]);
            rotation.Apply(row[1..], work.AsSpan(j + 1));
            rotation.Apply(ref right[j], ref value);
            if (wasEmpty)
                return;
        }
        Minimum += Square(value);
    }

    /// <summary>This problem with one more row for each column j, which begins there.</summary>
    public BandedLeastSquares<TScalar, T> With(
        Func<int, (TScalar[] Entries, TScalar Value)> extra, CancellationToken token)
    {
        var result = new BandedLeastSquares<TScalar, T>(count, width) { Minimum = Minimum };
        for (int j = 0; j < count; j++)
        {
            token.ThrowIfCancellationRequested();
            result.Add(j, Row(j), right[j]);
            (TScalar[] entries, TScalar value) = extra(j);
            result.Add(j, entries, value);
        }
        return result;
    }

    public TScalar[] Solve() => Solve(right);

    /// <summary>R⁻¹ b, for a triangle of full rank.</summary>
    public TScalar[] Solve(ReadOnlySpan<TScalar> b)
    {
        // The dot product conjugates its first factor, so the solution is built as its own conjugate.
        var conjugate = new TScalar[count];
        for (int j = count - 1; j >= 0; j--)
            conjugate[j] = ((b[j] - Product(j, conjugate)) / band[j * width]).Conjugate();
        return Array.ConvertAll(conjugate, entry => entry.Conjugate());
    }

    /// <summary>The sum of squares that these unknowns leave.</summary>
    public T Squares(TScalar[] unknowns)
    {
        TScalar[] conjugate = Array.ConvertAll(unknowns, entry => entry.Conjugate());
        T sum = Minimum;
        for (int j = 0; j < count; j++)
            sum += Square(Product(j, conjugate) - right[j]);
        return sum;
    }

    private static T Square(TScalar z) => z.Real * z.Real + z.Imaginary * z.Imaginary;

    private ReadOnlySpan<TScalar> Row(int j) => band.AsSpan(j * width, Math.Min(width, count - j));

    private TScalar Product(int j, TScalar[] conjugate) =>
        Vectors<TScalar, T>.Dot(conjugate.AsSpan(j, Row(j).Length), Row(j));
}
