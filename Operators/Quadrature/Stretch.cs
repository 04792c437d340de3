using System.Runtime.CompilerServices;
using FastFred.Kernels.Numbers;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Quadrature;

/// <summary>A part of a walk through two segments, over which their product is to be integrated.</summary>
/// <remarks>
/// The lead is the factor that is nearest to the anchor it leaves, at distance u. Where u more than doubles, the
/// stretch is graded: its nodes are Gauss's in ln u. The other factor changes where u is near one scale and ever more
/// slowly away from it, so graded stretches may be 4, 16, 64, … octaves wide as they recede from there. Once that
/// factor is constant to rounding, the rest of a tail is a pure power and has a closed form.
/// <code>
///   closed form |-----------|-----|--|--|-----|-----------|   ln u
///                                  scale
/// </code>
/// </remarks>
internal sealed class Stretch<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The bits that a bound adds for the factors which it takes by their exponents alone.</summary>
    public const int Margin = 5;

    private static readonly T Ln2 = T.Log(T.One + T.One);

    // The weight may change by 2^(bits) over one rule, and beyond bits + 12 octaves the other factor has settled.
    private static readonly T WidestGrowth = Ln2 * T.CreateChecked(Rounding<T>.Bits);
    private static readonly int Settled = Rounding<T>.Bits + 12;

    private readonly bool firstLeads, hasLead;
    private readonly T from, to, distance, scale, width, growthRange;
    private readonly (T From, T To) firstEnds, secondEnds;

    public Stretch(Multiplicand<T> first, Multiplicand<T> second, T length)
        : this(first, second, T.Zero, length, null)
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Stretch(Multiplicand<T> first, Multiplicand<T> second, T from, T to, Stretch<T>? whole)
    {
        (First, Second, this.from, this.to, Level) = (first, second, from, to, whole?.Level + 1 ?? 0);
        firstLeads = !second.LeavesAnchor || (first.LeavesAnchor && T.Abs(first.Offset) <= T.Abs(second.Offset));
        (Multiplicand<T> lead, Multiplicand<T> other) = firstLeads ? (first, second) : (second, first);
        (hasLead, distance) = (lead.LeavesAnchor, T.Abs(lead.Offset));
        scale = whole?.scale
            ?? (other.IsConstant ? T.Zero
            : other.LeavesAnchor ? T.Abs(other.Offset) - distance
            : other.Segment.Chart.IsLogarithmic ? T.Max(distance + to, T.ScaleB(T.Abs(other.Offset), -1))
            : distance + to);
        if (IsEndless)
        {
            Bound = long.MaxValue;
            return;
        }

        width = IsGraded ? new Chart<T>(default, Near, T.Zero).Coordinate(Far) : T.Zero;
        firstEnds = (first.Coordinate(from), first.Coordinate(to));
        secondEnds = (second.Coordinate(from), second.Coordinate(to));
        (T a, T b) = (first.Segment.Growth(firstEnds.From), first.Segment.Growth(firstEnds.To));
        (T c, T d) = (second.Segment.Growth(secondEnds.From), second.Segment.Growth(secondEnds.To));
        (a, c) = firstLeads ? (a - width, c) : (a, c - width);
        (T top, growthRange) = IsLinear
            ? (T.Max(a + c, b + d), T.Abs(b - a + (d - c)))
            : (T.Max(a, b) + T.Max(c, d), T.Abs(b - a) + T.Abs(d - c));
        Bound = int.CreateSaturating(top / Ln2) + (long)Margin + first.Exponent + second.Exponent + T.ILogB(Measure);
    }

    public Multiplicand<T> First { get; }

    public Multiplicand<T> Second { get; }

    /// <summary>How often the walk has been cut to give this stretch.</summary>
    public int Level { get; }

    /// <summary>A power of two that bounds the integral of the product's modulus and error.</summary>
    public long Bound { get; }

    /// <summary>Whether the stretch reaches the lead's anchor or infinity.</summary>
    public bool IsEndless => hasLead && (T.IsZero(Near) || T.IsInfinity(Far));

    public bool IsOutward => T.IsInfinity(to);

    /// <summary>Whether the product is a polynomial in the distance walked.</summary>
    public bool IsPolynomial => IsLinear && T.IsZero(First.Segment.Rate) && T.IsZero(Second.Segment.Rate);

    /// <summary>The power of u that an endless stretch's integral follows.</summary>
    public T Power => T.One + (firstLeads ? First : Second).Segment.Rate
        + (IsOutward || T.IsZero(scale) ? (firstLeads ? Second : First).Segment.Rate : T.Zero);

    private bool IsLinear => !First.Segment.Chart.IsLogarithmic && !Second.Segment.Chart.IsLogarithmic;

    private T Near => distance + from;

    private T Far => distance + to;

    private bool IsGraded => hasLead && Far > Near + Near;

    private T Measure => IsGraded ? Far * width : to - from;

    /// <summary>
    /// The two parts of a stretch that is too wide for one rule or for the closed form, or else null.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Stretch<T>[]? CutIfWide(bool isRough)
    {
        // A few digits need no grading, except on the way to a closed form.
        if (IsGraded && scale > T.Zero && (IsEndless || !isRough) && GradedCut() is { } u
            && u > Rounding<T>.Floor && u > Near && u < Far)
            return CutAt(u - distance);
        return !IsEndless && growthRange > WidestGrowth ? Halves() : null;
    }

    public Stretch<T>[]? Halves() => CutAt(IsGraded ? T.Sqrt(Near) * T.Sqrt(Far) - distance : T.ScaleB(from + to, -1));

    /// <summary>About the degree of the product in the variable of the nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Degree()
    {
        int first = First.DegreeBetween(firstEnds.From, firstEnds.To);
        int second = Second.DegreeBetween(secondEnds.From, secondEnds.To);

        // exp(Rt/2) on [-1, 1] has about this degree, and a product has far less than the sum of its factors' degrees.
        int weight = int.CreateSaturating(
            T.Sqrt(growthRange * WidestGrowth)) + (IsPolynomial ? 0 : Rounding<T>.Bits / 6);
        if (!IsLinear)
            weight = Math.Max(weight, GaussRule<T>.Standard * (IsGraded ? 4 : 3) / 3);
        int largest = Math.Max(weight, Math.Max(first, second));
        return largest + (first + second + weight - largest) / 3;
    }

    /// <summary>Places the nodes of a rule, and evaluates the factors there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Place(GaussRule<T> rule, Nodes<T> nodes)
    {
        nodes.Count = rule.Count;
        Span<T> first = nodes.First, second = nodes.Second, jacobians = nodes.Weights;
        ReadOnlySpan<T> fractions = rule.Nodes;
        if (IsGraded)
        {
            Span<T> lead = firstLeads ? first : second, other = firstLeads ? second : first;
            T end = firstLeads ? firstEnds.To : secondEnds.To, far = Far;
            for (int j = 0; j < fractions.Length; j++)
                lead[j] = end + (jacobians[j] = fractions[j] * -width);
            jacobians.CopyTo(other);
            RowFunctions.Exp(other, T.Zero);
            foreach (ref T w in other)
                w = far * w - distance;
            (firstLeads ? Second : First).ToCoordinates(other);
        }
        else
        {
            for (int j = 0; j < fractions.Length; j++)
                (first[j], jacobians[j]) = (second[j] = from + (to - from) * fractions[j], T.Zero);
            First.ToCoordinates(first);
            Second.ToCoordinates(second);
        }

        nodes.Evaluate(this, Measure);
    }

    /// <summary>Places the one node of an endless stretch, at its finite end. Its weight is 1/|Power|.</summary>
    public void PlaceEnd(Nodes<T> nodes)
    {
        T w = IsOutward ? from : to;
        nodes.Count = 1;
        (nodes.First[0], nodes.Second[0], nodes.Weights[0]) = (First.Coordinate(w), Second.Coordinate(w), T.Zero);
        nodes.Evaluate(this, distance + w);
    }

    /// <summary>
    /// Whether the other factor has settled on an endless stretch, as it has unless u ran out of range.
    /// </summary>
    public bool HasSettled() => T.IsZero(scale) || GradedCut() is null;

    private T? GradedCut()
    {
        long OctavesFromScale(T u) => T.IsZero(u) ? int.MinValue
            : T.IsInfinity(u) ? int.MaxValue
            : (long)T.ILogB(u) - T.ILogB(scale);
        (long low, long high) = (OctavesFromScale(Near), OctavesFromScale(Far));
        if (low < -2 && high > 2)
            return scale;

        bool isBelow = high <= 2 && -low > high;
        long away = Math.Max(0, isBelow ? -high : low), octaves = 4 + 3 * away;
        if (IsEndless)
            octaves = Math.Min(octaves, Settled - away);
        if (octaves <= 0 || high - low <= octaves + 1)
            return null;
        return isBelow ? T.ScaleB(Far, (int)-octaves) : T.ScaleB(Near, (int)octaves);
    }

    private Stretch<T>[]? CutAt(T w) =>
        from < w && w < to ? [new(First, Second, from, w, this), new(First, Second, w, to, this)] : null;
}
