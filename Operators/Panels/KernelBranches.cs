using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using static System.FormattableString;

namespace FastFred.Operators.Panels;

/// <summary>
/// A multiple of a kernel that is one polynomial on each side of 0, perhaps the same one. Such a kernel is smooth on
/// every pair of distinct panels, and on the two triangles x ≥ t and x ≤ t of a single panel.
/// </summary>
internal sealed class KernelBranches<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // A kernel of a higher degree takes minutes merely to be cut into halves, and its matrix is beyond any memory.
    private const int LongestKernel = 200_000;

    // LU of a band this wide takes about a second, which is what a mesh takes.
    private const int WideBand = 1200;

    // Null where the kernel is zero.
    private readonly Piece<T>? left, right;
    private readonly ComplexNumber<T> factor;

    private KernelBranches(Piece<T>? left, Piece<T>? right, ComplexNumber<T> factor)
    {
        (this.left, this.right, this.factor) = (left, right, factor);
        Size = factor.Magnitude * T.Max(SizeOf(left), SizeOf(right));
        ErrorBeyondNoise =
            factor.Magnitude * T.Max(left?.ErrorBeyondNoise ?? T.Zero, right?.ErrorBeyondNoise ?? T.Zero);
    }

    /// <summary>Whether the kernel vanishes for t > x.</summary>
    public bool IsCausal => left is null;

    public int Degree => Math.Max(left?.Degree ?? 0, right?.Degree ?? 0);

    /// <summary>The error that <see cref="Size"/> does not account for.</summary>
    public T ErrorBeyondNoise { get; }

    public bool IsSmooth => left == right;

    /// <summary>
    /// The root mean square of the kernel's larger piece, raised if its samples were noisy. The kernel is known to
    /// ε times this, however small it is on the part that is used.
    /// </summary>
    public T Size { get; }

    /// <summary>Whether a kernel is of this kind on the range of x − t, with x in the target.</summary>
    public static bool Suits(Fun<T> kernel, Interval<T> needed, Interval<T> target) =>
        kernel.IsPolynomial && BreakpointOf(kernel, needed, target) is null;

    /// <exception cref="ArgumentException">The kernel does not cover the range of x − t.</exception>
    public static void RequireCover(Fun<T> kernel, Interval<T> needed, Interval<T> target)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        T slack = SlackOf(needed, target);
        if (kernel.Domain.Start > needed.Start + slack || kernel.Domain.End < needed.End - slack)
        {
            throw new ArgumentException(
                $"The kernel is given on {kernel.Domain}, but x - t ranges over {needed}. "
                + "Widen the kernel's interval, or add a piece that is 0 where it vanishes.");
        }
    }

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
            : series.WithoutNoise(piece.Series.Rms) * factor;
    }

    /// <summary>
    /// Whether the kernel is a peak at 0, so narrow that a mesh solves an equation sooner than a band.
    /// </summary>
    /// <exception cref="ArgumentException">The degree is beyond either.</exception>
    public bool IsNarrow(Interval<T> interval)
    {
        if (Degree > LongestKernel)
        {
            throw new ArgumentException(
                $"The kernel has degree {Degree}, and an equation takes at most {LongestKernel}. "
                + "Leave out its stated degree, or give a lower one.");
        }

        // A peak in the middle of a polynomial of degree M has a degree of about 4√M on each side.
        int band = IsSmooth ? 4 * (int)Math.Sqrt(Degree) : Degree;

        // A kernel that oscillates would need as fine a mesh everywhere. Where one has died away, a long series holds
        // only the noise of its peak.
        bool IsPlain(Series<T> far) => 8 * far.Length <= band || far.Rms <= Rounding<T>.HalfDigits * Size;
        return band > WideBand && IsPlain(Between(interval.HalfLength, interval.Length))
            && IsPlain(Between(-interval.Length, -interval.HalfLength));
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

    /// <summary>
    /// The part of a function's root mean square that the kernel's noise acts on. That has the kernel's degree M, so
    /// by parts its integral against a polynomial of degree n ≫ M falls like M/n.
    /// </summary>
    public T SmoothPartSize(Series<T> function)
    {
        int smooth = 2 * Degree + 2;
        T Damp(T x, int n) => n <= smooth ? x : x * (T.CreateChecked(smooth) / T.CreateChecked(n));
        return (function.Length <= smooth ? function : function.Select(Damp)).Rms;
    }

    // An integral averages the independent errors of the samples.
    private static T SizeOf(Piece<T>? piece) => piece is null ? T.Zero : T.Max(
        piece.Series.Rms,
        T.Max(piece.SamplingError, T.ScaleB(piece.Error - piece.ErrorBeyondNoise, -2))
            / T.Sqrt(T.CreateChecked(piece.Degree + 1)) / Rounding<T>.Epsilon);

    // A stated degree can be far above what the kernel needs, and the work goes with its square or its cube.
    // Coefficients that have only just sunk below the noise still add up at a peak, so as many again are kept.
    private static Piece<T> Shortened(Piece<T> piece)
    {
        int length = piece.Degree < 1024 ? int.MaxValue : 2 * piece.Series.WithoutNoise(piece.Series.Rms).Length;
        return length > piece.Degree
            ? piece
            : new(piece.Interval, piece.Series.Slice(0, length), piece.Sampling, piece.Error);
    }

    private static Piece<T>? PieceAt(Piece<T>[] pieces, T x) =>
        Array.Find(pieces, piece => piece.Interval.Start < x && x < piece.Interval.End);

    // The ends of the needed interval are differences, as uncertain as the numbers they came from.
    private static T SlackOf(Interval<T> needed, Interval<T> target) =>
        T.Max(needed.Tolerance, T.Min(target.Tolerance, Rounding<T>.HalfDigits * needed.Length));

    private static Piece<T>[] PiecesOn(Fun<T> kernel, Interval<T> needed, Interval<T> target)
    {
        RequireCover(kernel, needed, target);
        if (BreakpointOf(kernel, needed, target) is not { } x)
            return [.. kernel.Pieces.Where(piece => !piece.Series.IsZero).Select(Shortened)];
        throw new ArgumentException(
            Invariant($"The kernel has a breakpoint (a kink or a jump) at {x}, inside {needed} where it is ")
            + "needed. Only a kink or a jump at 0 is within the method: use a kernel that is one smooth "
            + "piece on each side of 0, or an interval so short that x - t does not reach the breakpoint.");
    }

    private static T? BreakpointOf(Fun<T> kernel, Interval<T> needed, Interval<T> target)
    {
        foreach (Interval<T> part in kernel.Pieces.Where(piece => !piece.Series.IsZero).Select(piece => piece.Interval))
        {
            // A breakpoint may miss its place by rounding, but never by so much that a narrow piece is lost.
            T margin = T.Min(SlackOf(needed, target), T.ScaleB(part.Length, -2));
            foreach (T x in new[] { part.Start, part.End })
            {
                if (x > needed.Start + margin && x < needed.End - margin && T.Abs(x) > T.Min(margin, needed.Tolerance))
                    return x;
            }
        }

        return null;
    }
}
