using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using static System.FormattableString;

namespace FastFred.Operators.Functions;

/// <summary>
/// A way to hold a function. <see cref="Fun{T}"/> checks its arguments and leaves the work to one of these, so a new
/// way is one new type.
/// </summary>
/// <param name="domain">The interval from the start of the first piece to the end of the last.</param>
/// <param name="endTolerance">See <see cref="EndTolerance"/>.</param>
internal abstract class Representation<T>(Interval<T> domain, T endTolerance)
    where T : struct, IFloatingPointIeee754<T>
{
    public Interval<T> Domain { get; } = domain;

    /// <summary>
    /// How far outside the domain a point may lie by rounding alone. An end that came from the difference of two large
    /// numbers is less certain than its own size suggests.
    /// </summary>
    public T EndTolerance { get; } = T.Max(endTolerance, domain.Tolerance);

    public abstract bool IsReal { get; }

    public abstract bool IsPolynomial { get; }

    /// <summary>No piece has a higher degree.</summary>
    public abstract int Degree { get; }

    public abstract T SamplingError { get; }

    /// <summary>The pieces, which may have to be made.</summary>
    public abstract IReadOnlyList<Piece<T>> Pieces { get; }

    /// <summary>What a summary of the function says after its interval.</summary>
    public abstract string Summary { get; }

    /// <summary>The pieces, each made once.</summary>
    public virtual Piece<T>[] Row => field ??= [.. Pieces];

    /// <summary>The same pieces with their way back to lost digits, if they have one.</summary>
    public virtual Refinable<T>? WayBack => this as Refinable<T>;

    /// <summary>The function in the form that every kind can take.</summary>
    public Segment<T>[] Segments => field ??= [.. Row.SelectMany(piece => piece.Segments)];

    /// <summary>The values at points that are in the domain up to rounding.</summary>
    public abstract Sample<T>[] Sample(ReadOnlySpan<T> points, bool countsRoundingOfX);

    public virtual ComplexNumber<T>[] Evaluate(ReadOnlySpan<T> points) =>
        Array.ConvertAll(Sample(points, countsRoundingOfX: false), sample => sample.Value);

    public virtual ComplexNumber<T> Evaluate(T x) => Evaluate([x])[0];

    /// <summary>The size of the values near a point, which tells a zero from a stretch of small values.</summary>
    public abstract T SizeNear(T x);

    /// <summary>∫ (x − centre)^power f(x) dx, for a power from 0 to 2.</summary>
    public abstract Sample<T> Moment(int power, T centre);

    /// <summary>The function on a part of the domain, which that may overhang by rounding.</summary>
    public abstract Fun<T> Restrict(Interval<T> part);

    public abstract Fun<T> Scale(Scaling<T> scaling);

    public abstract Fun<T> Reflect();

    /// <summary>The same values with each error changed.</summary>
    public abstract Fun<T> WithErrors(Func<T, T> change);

    public abstract Outcome<Fun<T>> Derivative();

    public abstract Outcome<Fun<T>> Antiderivative();

    public abstract Outcome<Fun<TOther>> ToPrecision<TOther>()
        where TOther : struct, IFloatingPointIeee754<TOther>;

    protected static string SummaryOf(int pieces, int degree) =>
        (pieces > 1 ? Invariant($"{pieces} pieces, ") : "") + Invariant($"degree {degree}");

    /// <summary>
    /// The largest value at this distance on each side of a point, and nearer, where a lone spike may be.
    /// </summary>
    protected T SizeBeside(T x, T distance) => Evaluate([.. new[] { distance, T.ScaleB(distance, -5) }
        .SelectMany(step => new[] { T.Max(x - step, Domain.Start), T.Min(x + step, Domain.End) })])
        .Max(value => value.Magnitude);
}

/// <summary>A map of coefficients or values that multiplies each one's modulus by the same factor.</summary>
/// <param name="Map">The map.</param>
/// <param name="Factor">The factor.</param>
/// <param name="IsExact">Whether it rounds nothing, as a change of sign does not.</param>
internal sealed record Scaling<T>(Func<Series<T>, Series<T>> Map, T Factor, bool IsExact)
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The error after the map. A real factor rounds each coefficient once, and a complex one twice.</summary>
    public T ErrorOf(T error, T size) => Factor * (IsExact ? error : error + Rounding<T>.Epsilon * size);

    public Sample<T> Of(Sample<T> sample) =>
        new(Map(Series<T>.From([sample.Value]))[0], ErrorOf(sample.Error, sample.Value.Magnitude));
}
