using static System.FormattableString;

namespace FastFred.Operators;

/// <summary>
/// A multiple of a kernel that is one polynomial on each side of 0, perhaps the same one. Such a kernel is smooth on
/// every pair of distinct panels, and on the two triangles x ≥ t and x ≤ t of a single panel.
/// </summary>
internal sealed class KernelBranches<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // Null where the kernel is zero.
    private readonly Piece<T>? left, right;
    private readonly ComplexNumber<T> factor;

    private KernelBranches(Piece<T>? left, Piece<T>? right, ComplexNumber<T> factor)
    {
        (this.left, this.right, this.factor) = (left, right, factor);
        Size = factor.Magnitude * T.Max(SizeOf(left), SizeOf(right));
    }

    public bool IsSmooth => left == right;

    /// <summary>
    /// The root mean square of the kernel's larger piece, raised if its samples were noisy. The kernel is known to
    /// ε times this, however small it is on the part that is used.
    /// </summary>
    public T Size { get; }

    /// <summary>
    /// The kernel of x ↦ factor ∫ k(x − t) y(t) dt, with x in the target and t in the source within it.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The kernel does not cover x − t, or has a breakpoint other than 0.
    /// </exception>
    public static KernelBranches<T> Fredholm(
        Fun<T> kernel, Interval<T> target, Interval<T> source, ComplexNumber<T> factor)
    {
        var needed = new Interval<T>(target.Start - source.End, target.End - source.Start);
        Piece<T>[] pieces = PiecesOn(kernel, needed, target);
        return new(PieceAt(pieces, T.ScaleB(needed.Start, -1)), PieceAt(pieces, T.ScaleB(needed.End, -1)), factor);
    }

    /// <summary>The kernel of x ↦ factor ∫ k(x − t) y(t) dt, with t from the start of the interval to x.</summary>
    /// <exception cref="ArgumentException">The kernel does not cover x − t, or has a breakpoint there.</exception>
    public static KernelBranches<T> Volterra(Fun<T> kernel, Interval<T> interval, ComplexNumber<T> factor) =>
        new(null, PieceAt(PiecesOn(kernel, new(T.Zero, interval.Length), interval), interval.HalfLength), factor);

    /// <summary>The kernel on [start, end], which lies on one side of 0 unless the kernel is smooth.</summary>
    public Series<T> Between(T start, T end)
    {
        if ((end > -start ? right : left) is not { } piece)
            return Series<T>.Zero;
        Series<T> series = piece.Series.Restrict(piece.Interval.ToCanonical(start), piece.Interval.ToCanonical(end));
        return series.Length == 1 || (start <= piece.Interval.Start && end >= piece.Interval.End)
            ? series * factor
            : WithoutNoise(series, T.ScaleB(OrthonormalBasis<T>.RootMeanSquare(piece.Series), -2)) * factor;
    }

    /// <summary>The operator from one panel to another that is the same, or apart from it if there is a kink.</summary>
    public KernelBlock<T> Block(Interval<T> target, Interval<T> source) => target == source && !IsSmooth
        ? Triangles(source.Length)
        : new FredholmBlock<T>(
            Between(target.Start - source.End, target.End - source.Start), target.Length, source.Length);

    /// <summary>The operator on one panel as the sum of its parts with t ≤ x and with t ≥ x.</summary>
    public VolterraBlock<T> Triangles(T length, bool isEven = false)
    {
        Series<T> forward = Between(T.Zero, length);
        return new(forward, isEven ? forward : Between(-length, T.Zero).Reflect(), length);
    }

    /// <summary>The operator's image of some pieces on a panel, under the conditions of <see cref="Block"/>.</summary>
    public Series<T> Apply(IEnumerable<Piece<T>> sources, Interval<T> target, CancellationToken cancellation) =>
        sources.Aggregate(
            Series<T>.Zero, (sum, source) => sum + Block(target, source.Interval).Apply(source.Series, cancellation));

    /// <summary>
    /// The part of a function's root mean square that the kernel's errors act on. They have the kernel's degree M, so
    /// by parts their integral against a polynomial of degree n ≫ M falls like M/n.
    /// </summary>
    public T SmoothPartSize(IEnumerable<Piece<T>> pieces, Interval<T> interval)
    {
        int smooth = 2 * Math.Max(left?.Degree ?? 0, right?.Degree ?? 0) + 2;
        T Damp(T x, int n) => n <= smooth ? x : x * (T.CreateChecked(smooth) / T.CreateChecked(n));
        return PanelSeries<T>.RootMeanSquare(
            pieces.Select(p => new Piece<T>(p.Interval, p.Series.Select(Damp))), interval);
    }

    private static T SizeOf(Piece<T>? piece)
    {
        if (piece is null)
            return T.Zero;

        // An integral averages the independent errors of the samples.
        T noise = piece.SamplingError / T.Sqrt(T.CreateChecked(piece.Degree + 1));
        return T.Max(OrthonormalBasis<T>.RootMeanSquare(piece.Series), noise / Rounding<T>.Epsilon);
    }

    // A restriction inherits a long tail of rounding errors. They oscillate, so each is judged alone. By parts, the
    // integral of Pₙ against degree m falls like m/n; the heuristic 128 stands for the m of an ordinary solution.
    private static Series<T> WithoutNoise(Series<T> series, T size)
    {
        T Noise(int n) =>
            Rounding<T>.Epsilon * size * OrthonormalBasis<T>.Weight(n) * T.CreateChecked(Math.Max(1, n / 128));
        int length = series.Length;
        while (length > 1 && series.SizeAt(length - 1) <= Noise(length - 1))
            length--;
        return series.Slice(0, length);
    }

    private static Piece<T>? PieceAt(Piece<T>[] pieces, T x) =>
        Array.Find(pieces, piece => piece.Interval.Start < x && x < piece.Interval.End);

    private static Piece<T>[] PiecesOn(Fun<T> kernel, Interval<T> needed, Interval<T> target)
    {
        ArgumentNullException.ThrowIfNull(kernel);

        // The ends of the needed interval are differences, as uncertain as the numbers they came from.
        T slack = T.Max(needed.Tolerance, T.Min(target.Tolerance, Rounding<T>.HalfDigits * needed.Length));
        if (kernel.Domain.Start > needed.Start + slack || kernel.Domain.End < needed.End - slack)
        {
            throw new ArgumentException(
                $"The kernel is given on {kernel.Domain}, but x - t ranges over {needed}. "
                + "Widen the kernel's interval, or add a piece that is 0 where it vanishes.");
        }

        Piece<T>[] pieces = [.. kernel.Pieces.Where(piece => !T.IsZero(piece.Series.Largest()))];
        foreach ((T x, T length) in pieces.Select(piece => piece.Interval)
            .SelectMany(part => new[] { (part.Start, part.Length), (part.End, part.Length) }))
        {
            // A breakpoint may miss its place by rounding, but never by so much that a narrow piece is lost.
            T margin = T.Min(slack, T.ScaleB(length, -2));
            if (x > needed.Start + margin && x < needed.End - margin && T.Abs(x) > T.Min(margin, needed.Tolerance))
            {
                throw new ArgumentException(
                    Invariant($"The kernel has a breakpoint (a kink or a jump) at {x}, inside {needed} where it is ")
                    + "needed. Only a kink or a jump at 0 is within the method: use a kernel that is one smooth "
                    + "piece on each side of 0, or an interval so short that x - t does not reach the breakpoint.");
            }
        }

        return pieces;
    }
}
