using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Operators.Samples;
using FastFred.Operators.Work;

namespace FastFred.Operators.Convolution.Tables;

/// <summary>The values of a table's convolution at the points that a caller names.</summary>
internal static class TableValues<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>Each value as a sum of its own, which keeps the digits of small ones.</summary>
    public static Sample<T>[] OneByOne(CellSums<T> sums, T[] points, bool countsRoundingOfX, Workers workers)
    {
        Sample<T> At(Place<T> x) => sums.At(x, workers.AllThreads.CancellationToken);

        // A point at a singular break is taken to be exactly where it is: there, one rounding changes everything.
        T[] singular = sums.Kernel.IsPolynomial ? [] : sums.Kernel.Segments.Breaks();
        T[] breaks = singular.Length == 0 ? [] : sums.Table.Breaks;
        Sample<T> Value(T x) => Partition<T>.IsSum(x, singular, breaks) ? At(Place<T>.Break(x))
            : countsRoundingOfX ? PieceValues<T>.WithRoundingOfX(At, x)
            : At(new(x));
        return workers.Run(points.Length, 0, 1, (i, _) => Value(points[i]));
    }

    /// <summary>The values all at once, or null unless the points fill much of a lattice of whole steps.</summary>
    public static Sample<T>[]? OnLattice(CellSums<T> sums, T[] points, bool countsRoundingOfX, Workers workers)
    {
        PieceTable<T> f = sums.Table;
        long oneByOne = points.Length * sums.Cost;
        if (!f.IsEven || points.Length < 2)
            return null;
        (T low, T high, T step) = (points.Min(), points.Max(), f.Step);
        T reach = T.Max(f.Domain.Reach, T.Max(T.Abs(low), T.Abs(high)));
        T tolerance = T.ScaleB(Rounding<T>.Slack(reach), 1);
        long count = 1 + long.CreateSaturating(T.Round(T.Min((high - low) / step, T.CreateChecked(oneByOne))));
        if (!(T.ScaleB(tolerance, 3) < step) || count > 2L * Limits.MaxPieces || 2 * (count + f.Count) > oneByOne)
            return null;

        // The step is known only as well as the table's ends, so its error grows with the distance.
        T drift = f.Domain.Tolerance / f.Domain.Length;
        T Offset(T x, out int index) =>
            x - low - step * T.CreateTruncating(index = int.CreateTruncating(T.Round((x - low) / step)));
        if (Array.Exists(points, x => T.Abs(Offset(x, out _)) > tolerance + drift * (x - low)))
            return null;

        // A neighbour on each side gives the slope, by which a point that misses the lattice adds to the error.
        (long first, T phase) = sums.Locate(low);
        (Series<T> values, T[] errors) = sums.OnLattice(first - 1, (int)count + 2, phase, workers);
        return Array.ConvertAll(points, x =>
        {
            T distance = T.Abs(Offset(x, out int i)) + (countsRoundingOfX ? Rounding<T>.Epsilon * reach : T.Zero);
            ComplexNumber<T> value = values[i + 1];
            T rise = (values[i + 2] - value).Magnitude + (value - values[i]).Magnitude;
            return new Sample<T>(value, errors[errors.Length == 1 ? 0 : i + 1] + rise * (distance / step));
        });
    }
}
