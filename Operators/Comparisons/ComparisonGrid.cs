using FastFred.Kernels;
using FastFred.Operators.Numbers;
using FastFred.Precision;

namespace FastFred.Operators.Comparisons;

/// <summary>
/// The points at which two functions are compared: Chebyshev points of the first kind on each piece. With 2n of them, a
/// polynomial of degree n nowhere exceeds √2 times its largest sample. They avoid the ends, where a
/// jump that rounding has moved would show as an error of the jump's full height.
/// </summary>
internal static class ComparisonGrid
{
    // Enough points to draw the error curve, and few enough that the samples cost no more than the rerun.
    private const int LeastInAll = 256, LeastOnAPiece = 4, MostOnAPiece = 4096;

    // At this fraction of its own size from a pole, a rounding of the pole costs no more than as many roundings.
    private const int PoleDistance = 16;

    /// <summary>Ascending points that are numbers of type <typeparamref name="T"/>.</summary>
    public static Octuple[] For<T>(Fun<T> computed, Fun<Octuple> reference)
        where T : struct, IFloatingPointIeee754<T>
    {
        RequireSameDomain(computed.Domain, reference.Domain);
        List<Octuple> points = [];
        int least = LeastOnAPiece + LeastInAll / computed.Pieces.Count;
        foreach (Piece<T> piece in computed.Pieces)
            AddPiece(points, piece.Interval.Start, piece.Interval.End, Math.Max(least, 2 * piece.Degree + 2));

        // The reference may have a piece, or a feature of higher degree, that the result has missed.
        foreach (Piece<Octuple> piece in reference.Pieces)
        {
            T start = T.Max(T.CreateSaturating(piece.Interval.Start), computed.Domain.Start);
            T end = T.Min(T.CreateSaturating(piece.Interval.End), computed.Domain.End);
            AddPiece(points, start, end, Math.Max(LeastOnAPiece, piece.Degree + 1 - computed.Degree));
        }

        // A pole that rounding has moved would show as an error without bound, so the points keep away from it.
        foreach (T pole in Poles(computed))
        {
            Octuple place = Octuple.CreateChecked(pole), length = Octuple.CreateChecked(computed.Domain.Length);
            if (!reference.Contains(place) || reference.Evaluate(place).IsFinite)
                points.RemoveAll(x => Octuple.Abs(x - place) < Octuple.Min(Octuple.Abs(place), length) / PoleDistance);
        }

        if (points.Count == 0)
            points.Add(Octuple.CreateChecked(T.Clamp(T.Zero, computed.Domain.Start, computed.Domain.End)));
        points.Sort();
        return [.. points];
    }

    /// <summary>The points at which a function is infinite on either side.</summary>
    public static T[] Poles<T>(Fun<T> function)
        where T : struct, IFloatingPointIeee754<T> => function.IsPolynomial ? [] :
    [
        .. from piece in function.Pieces
           from end in (T[])[piece.Interval.Start, piece.Interval.End]
           where T.IsFinite(end) && !piece.ValueAt(end).IsFinite
           select end,
    ];

    // The ends of a short domain may be differences of far larger numbers, so the test is a loose one.
    private static void RequireSameDomain<T>(Interval<T> computed, Interval<Octuple> reference)
        where T : struct, IFloatingPointIeee754<T>
    {
        T start = T.CreateSaturating(reference.Start), end = T.CreateSaturating(reference.End);
        T slack = T.ScaleB(computed.Length, -4) + T.Sqrt(Rounding<T>.Epsilon) * computed.Reach;
        bool agree = computed.IsBounded
            ? T.Abs(computed.Start - start) + T.Abs(computed.End - end) <= slack
            : T.IsFinite(computed.Start) == T.IsFinite(start) && T.IsFinite(computed.End) == T.IsFinite(end);
        if (!agree)
            throw new ArgumentException($"The result is on {computed} but its reference is on [{start}, {end}].");
    }

    private static void AddPiece<T>(List<Octuple> points, T start, T end, int count)
        where T : struct, IFloatingPointIeee754<T>
    {
        if (!T.IsFinite(end - start))
            return;
        var nodes = new T[Math.Min(count, MostOnAPiece)];
        Chebyshev.Points<T>(ChebyshevKind.First, nodes);
        T radius = T.ScaleB(end - start, -1);
        T margin = T.ScaleB(Rounding<T>.Epsilon, 3) * T.Max(T.Abs(start), T.Abs(end));
        foreach (T node in nodes)
        {
            T x = start + radius * (node + T.One);
            if (x - start > margin && end - x > margin)
                points.Add(Octuple.CreateChecked(x));
        }
    }
}
