using System.Runtime.CompilerServices;
using FastFred.Kernels;
using FastFred.Kernels.Memory;
using FastFred.Operators.Convolution.Layout;
using FastFred.Operators.Pieces;
using FastFred.Operators.Samples;

namespace FastFred.Operators.Convolution.Tables;

/// <summary>The convolution of two tables whose cells all have one width, in O(n log n).</summary>
/// <remarks>
/// Cells j and k put their left Volterra piece in cell j + k, and their right one in the next. So with B the left piece
/// of P_p and P_q, and C the discrete convolution of f's terms p with g's terms q, each p and q add
/// <code>B[m] (C[i] + (−1)^(m+p+q) C[i−1])</code>
/// to term m of cell i.
/// </remarks>
internal static class GridConvolution<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // Entries that stay in the cache while they are added to every term.
    private const int Block = 2048;

    /// <summary>The common width of the cells, or null if they have none that the result can hold.</summary>
    public static T? CommonStep(PieceTable<T> f, PieceTable<T> g)
    {
        if (!f.IsEven || !g.IsEven)
            return null;

        // The step is best known from the table that is longer beside the rounding of its ends.
        static T Doubt(PieceTable<T> table) => table.Domain.Tolerance / T.CreateChecked(table.Count);
        T step = Doubt(f) <= Doubt(g) ? f.Step : g.Step;
        bool isResolved = T.ScaleB(f.Domain.Tolerance + g.Domain.Tolerance, 4) < step;
        return isResolved && T.Abs(f.Step - g.Step) <= T.Max(Doubt(f), Doubt(g)) ? step : null;
    }

    public static PieceTable<T> Of(PieceTable<T> f, PieceTable<T> g, T step, ConvolutionOptions options)
    {
        int cells = f.Count + g.Count;
        Limits.RequirePieces(cells);
        TableSizes<T> first = TableSizes<T>.Of(f), second = TableSizes<T>.Of(g);
        RangeChecks<T>.RequireNoUnderflow(first.Largest, second.Largest, f.Domain, g.Domain);
        Series<T>[] terms = PieceTable<T>.NewTerms(f.Degree + g.Degree + 2, cells, f.IsReal && g.IsReal);
        T[][] a = [.. f.Terms.SelectMany(term => term.Parts)], b = [.. g.Terms.SelectMany(term => term.Parts)];
        var sequences = new Sequences<T>(f.Count, g.Count, options.CancellationToken);
        sequences.Convolve(a, first.Factor, b, second.Factor, (i, j, product) =>
        {
            (int p, int aPart) = Math.DivRem(i, f.IsReal ? 1 : 2);
            (int q, int bPart) = Math.DivRem(j, g.IsReal ? 1 : 2);
            T[] weights = LeftPiece(p, q, aPart + bPart == 2 ? -T.One : T.One);
            Spread(product, weights, p + q, Array.ConvertAll(terms, term => term.Parts[aPart ^ bPart]));
            options.Progress?.Report((i * b.Length + j + 1.0) / (a.Length * b.Length));
        });

        T[] errors = sequences.Errors(first.Cells, second.Cells);
        errors = sequences.IsDirect ? [.. errors.Append(T.Zero).Zip(errors.Prepend(T.Zero), T.Max)] : errors;
        bool[]? unreached = sequences.Unreached(first.Cells, second.Cells);
        errors = unreached is null ? errors : [.. Enumerable.Repeat(errors[0], cells)];
        foreach (T[] entries in terms.SelectMany(term => term.Parts).Append(errors))
        {
            first.Restore(second, step, entries);
            for (int i = 0; unreached is not null && i < cells; i++)
                entries[i] = (i == 0 || unreached[i - 1]) && (i == cells - 1 || unreached[i]) ? T.Zero : entries[i];
        }

        (Knot<T> start, Knot<T> end) = OutputRange<T>.Of(f.Domain, g.Domain, ConvolutionMode.Full);
        return new(PieceTable<T>.EvenBreaks(new(start.Value, end.Value), cells), terms, errors) { IsEven = true };
    }

    /// <summary>The left piece of P_p and P_q on cells of width 1, times a sign.</summary>
    public static T[] LeftPiece(int p, int q, T sign)
    {
        var piece = new T[p + q + 2];
        Volterra.Convolve<T>([.. new T[p], T.ScaleB(sign, -1)], [.. new T[q], T.One], piece);
        return piece;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Spread(ReadOnlySpan<T> product, T[] weights, int parity, T[][] terms)
    {
        using var scratch = new Scratch<T>(2, Block);
        Span<T> sums = scratch[0].Span, differences = scratch[1].Span;
        T before = T.Zero;
        for (int start = 0; start <= product.Length; start += Block)
        {
            int count = Math.Min(Block, product.Length + 1 - start);
            for (int i = 0; i < count; i++)
            {
                T here = start + i < product.Length ? product[start + i] : T.Zero;
                (sums[i], differences[i], before) = (here + before, here - before, here);
            }

            for (int m = 0; m < weights.Length; m++)
            {
                Span<T> source = (m + parity) % 2 == 0 ? sums : differences;
                if (!T.IsZero(weights[m]))
                    Sequences<T>.AddScaled(weights[m], source[..count], terms[m].AsSpan(start, count));
            }
        }
    }
}
