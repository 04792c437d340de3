using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Operators.Samples;

namespace FastFred.Operators.Convolution.Tables;

/// <summary>Puts the pieces of a function in a table.</summary>
internal static class Tabulation<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>A grid costs the cube of the degree for each cell, and the square in discrete convolutions.</summary>
    public const int HighestDegree = 64;

    /// <summary>
    /// The pieces in a table, if they are fit for one. Given pieces are exact, so treating them as even, if they are so
    /// only up to rounding, adds to their errors.
    /// </summary>
    public static PieceTable<T>? Of(Fun<T> f, bool allowsRounding)
    {
        if (f.Table is not null || !f.IsPolynomial || f.Degree > HighestDegree)
            return f.Table;
        IReadOnlyList<Piece<T>> pieces = f.Pieces;
        T[] breaks = [f.Domain.Start, .. pieces.Select(piece => piece.Interval.End)];
        if (Enumerable.Range(0, pieces.Count).Any(cell => pieces[cell].Interval.Start != breaks[cell]))
            return null;

        T step = f.Domain.Length / T.CreateChecked(pieces.Count);
        T Miss(int k) => T.Abs(
            T.FusedMultiplyAdd(T.CreateChecked(-k), step, Rounding<T>.Add(breaks[k], -breaks[0], out T lost)) + lost);
        bool isEven = PieceTable<T>.AreEven(breaks);
        T[] misses = isEven ? [.. Enumerable.Range(0, breaks.Length).Select(Miss)] : [];
        isEven &= allowsRounding || Array.TrueForAll(misses, T.IsZero);

        Series<T>[] terms = PieceTable<T>.NewTerms(f.Degree + 1, pieces.Count, f.IsReal);
        var errors = new T[pieces.Count];
        for (int cell = 0; cell < pieces.Count; cell++)
        {
            Series<T> series = pieces[cell].Series;
            T shift = isEven ? (misses[cell] + misses[cell + 1]) / step : T.Zero;
            for (int k = 0; k < series.Length; k++)
            {
                PieceTable<T>.Store(series[k], terms[k], cell);
                errors[cell] += shift * T.CreateChecked(k + 1) * series.SizeAt(k);
            }

            errors[cell] += pieces[cell].Error;
        }

        return new(breaks, terms, errors) { IsEven = isEven };
    }
}
