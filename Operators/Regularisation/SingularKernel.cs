using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Regularisation;

/// <summary>
/// Replaces a singular kernel by polynomial pieces that shrink towards each singular point, of which the last keeps
/// only its integral. A function that is smooth on a far larger scale cannot tell the two apart, and its convolution
/// with the pieces is many times quicker.
/// </summary>
internal static class SingularKernel<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <param name="kernel">A kernel on a bounded interval.</param>
    /// <param name="scale">The length over which the other function changes.</param>
    public static Fun<T> AsPolynomials(Fun<T> kernel, T scale)
    {
        if (kernel.IsPolynomial)
            return Fun.FromPieces(kernel.Pieces);

        Interval<T> domain = kernel.Domain;
        HashSet<T> singular = [.. kernel.Segments.Where(segment => T.IsNegativeInfinity(segment.Chart.Span))
            .Select(segment => segment.Chart.Origin.Value)];
        SortedSet<T> cuts = [domain.Start, domain.End, .. singular];
        foreach (T point in singular)
        {
            T shortest = T.Max(T.ScaleB(scale, -3 * Rounding<T>.Bits / 4), T.ScaleB(Rounding<T>.Slack(point), 12));
            for (T distance = shortest; distance < domain.Length; distance = T.ScaleB(distance, 2))
                cuts.UnionWith([point - distance, point + distance]);
        }

        T[] ends = [.. cuts.GetViewBetween(domain.Start, domain.End)];
        return Fun.FromPieces(ends.Zip(ends.Skip(1), (a, b) => new Interval<T>(a, b)).SelectMany(cell =>
            singular.Contains(cell.Start) || singular.Contains(cell.End)
                ? [new Piece<T>(cell, Series<T>.From([kernel.Restrict(cell).Integral() / cell.Length]))]
                : kernel.Restrict(cell).Pieces));
    }
}
