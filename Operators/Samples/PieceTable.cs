using System.Collections;
using System.Runtime.CompilerServices;
using FastFred.Kernels.LegendreSeries;
using FastFred.Kernels.Memory;
using FastFred.Operators.Functions;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Samples;

/// <summary>Polynomial pieces of one low degree with no gaps between them, in flat arrays.</summary>
/// <param name="breaks">The ends of the cells, ascending.</param>
/// <param name="terms">For each degree, that Legendre coefficient of every cell. All are real, or none.</param>
/// <param name="errors">The <see cref="Piece{T}.Error"/> of each cell, or one for them all.</param>
/// <param name="endTolerance">How far outside them a point may lie by rounding alone.</param>
internal sealed class PieceTable<T>(T[] breaks, Series<T>[] terms, T[] errors, T endTolerance = default)
    : Representation<T>(new(breaks[0], breaks[^1]), endTolerance), IReadOnlyList<Piece<T>>
    where T : struct, IFloatingPointIeee754<T>
{
    // What is left of a value's digits is 2ε times the sum of its terms' sizes, as for any piece.
    private static readonly T Roundings = Rounding<T>.Epsilon + Rounding<T>.Epsilon;

    private readonly Buffer<T> lag = LegendreTables<T>.Lag.Take(terms.Length);

    public T[] Breaks => breaks;

    public Series<T>[] Terms => terms;

    /// <summary>Whether the cells stand for equal ones, whose ends are the breaks before they were rounded.</summary>
    public bool IsEven { get; init; }

    /// <summary>The samples that it interpolates, if it was made from any.</summary>
    public SampleSet<T>? Samples { get; init; }

    public int Count => breaks.Length - 1;

    /// <summary>The mean width of a cell.</summary>
    public T Step => Domain.Length / T.CreateChecked(Count);

    public override bool IsReal => terms[0].IsReal;

    public override bool IsPolynomial => true;

    public override int Degree => terms.Length - 1;

    public override IReadOnlyList<Piece<T>> Pieces => this;

    public override string Summary => SummaryOf(Count, Degree);

    public override T SamplingError => T.Zero;

    private PiecewisePolynomial<T> AsPieces => new(Row, EndTolerance);

    public Piece<T> this[int cell] => (uint)cell < (uint)Count
        ? new(Partition<T>.Cell(breaks, cell), SeriesOn(cell), default, ErrorOn(cell))
        : throw new ArgumentOutOfRangeException(nameof(cell), $"There are {Count} pieces, numbered from 0.");

    /// <summary>Whether points are evenly spaced up to rounding, and that is small beside their step.</summary>
    public static bool AreEven(T[] points)
    {
        var whole = new Interval<T>(points[0], points[^1]);
        T steps = T.CreateChecked(points.Length - 1), length = whole.Length, tolerance = whole.Tolerance;
        for (int k = 1; k < points.Length - 1; k++)
        {
            if (T.Abs(points[k] - (whole.Start + length * (T.CreateChecked(k) / steps))) > tolerance)
                return false;
        }

        return T.ScaleB(tolerance, 4) < length / steps;
    }

    /// <summary>Arrays for the terms of a table, all zero.</summary>
    public static Series<T>[] NewTerms(int length, int cells, bool isReal)
    {
        Limits.RequireBytes<T>((isReal ? 1.0 : 2.0) * length * cells, "The pieces of this function");
        return [.. Enumerable.Range(0, length).Select(_ => new Series<T>(new T[cells], isReal ? [] : new T[cells]))];
    }

    public static T[] EvenBreaks(Interval<T> whole, int cells)
    {
        var breaks = new T[cells + 1];
        (T start, T length, T steps) = (whole.Start, whole.Length, T.CreateChecked(cells));
        for (int k = 0; k < cells; k++)
            breaks[k] = start + length * (T.CreateTruncating(k) / steps);
        breaks[cells] = whole.End;
        return breaks;
    }

    public static void Store(ComplexNumber<T> value, Series<T> term, int cell)
    {
        term.Real[cell] = value.Real;
        if (!term.IsReal)
            term.Imaginary[cell] = value.Imaginary;
    }

    /// <summary>
    /// The table on another interval, with zero where it has no cells. An end within the tolerance of a break moves it.
    /// </summary>
    public PieceTable<T> On(Interval<T> part, T tolerance, T newEndTolerance)
    {
        if (part == Domain && newEndTolerance <= EndTolerance)
            return this;
        if (part == Domain)
            return new(breaks, terms, errors, newEndTolerance) { IsEven = IsEven };
        tolerance = T.Min(tolerance, T.ScaleB(part.Length, -2));
        int first = breaks.CountWhile(x => x <= part.Start + tolerance) - 1;
        int end = breaks.CountWhile(x => x < part.End - tolerance), cells = end - first;
        T[] cut = [part.Start, .. breaks.AsSpan((first + 1)..end), part.End];
        bool Exists(int cell) => cell >= 0 && cell < Count;
        T[] own = [.. Enumerable.Range(first, cells).Select(cell => Exists(cell) ? ErrorOn(cell) : T.Zero)];
        Series<T>[] kept = NewTerms(terms.Length, cells, IsReal);
        (int from, int to) = (Math.Max(first, 0), Math.Min(end, Count));
        foreach ((T[] source, T[] target) in terms.SelectMany(t => t.Parts).Zip(kept.SelectMany(t => t.Parts)))
            source.AsSpan(from..Math.Max(from, to)).CopyTo(target.AsSpan(from - first));

        bool IsAt(int index, T x) => index >= 0 && index <= Count && T.Abs(breaks[index] - x) <= tolerance;
        foreach (int cell in new[] { first, end - 1 }.Distinct().Where(Exists))
        {
            (T start, T stop) = (cut[cell - first], cut[cell - first + 1]);
            Interval<T> whole = Partition<T>.Cell(breaks, cell);
            Series<T> series = SeriesOn(cell).Restrict(
                IsAt(cell, start) ? -T.One : whole.ToCanonical(start),
                IsAt(cell + 1, stop) ? T.One : whole.ToCanonical(stop));
            for (int k = 0; k < terms.Length; k++)
                Store(k < series.Length ? series[k] : T.Zero, kept[k], cell - first);
            own[cell - first] = ValueErrorOn(cell, SizeOn(cell));
        }

        bool isEven = IsEven && IsAt(first, part.Start) && IsAt(end, part.End);
        return new(cut, kept, own, newEndTolerance) { IsEven = isEven };
    }

    public T Largest() => terms.Max(term => term.Largest());

    public T ErrorOn(int cell) => errors[errors.Length == 1 ? 0 : cell];

    /// <summary>The sum of a cell's terms' sizes, which bounds its values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T SizeOn(int cell)
    {
        T size = T.Zero;
        foreach (Series<T> term in terms)
            size += term.SizeAt(cell);
        return size;
    }

    /// <summary>The error of a value on a cell of this size.</summary>
    public T ValueErrorOn(int cell, T size) => ErrorOn(cell) + Roundings * size;

    public Series<T> SeriesOn(int cell)
    {
        var series = new Series<T>(new T[terms.Length], IsReal ? [] : new T[terms.Length]);
        for (int k = 0; k < terms.Length; k++)
            Store(terms[k][cell], series, k);
        return series.Trim();
    }

    /// <summary>The last cell that starts at or before the point, or else 0. A good guess saves a search.</summary>
    public int CellAt(T x, int guess = 0)
    {
        for (int cell = guess; cell < Math.Min(guess + 2, Count) && breaks[cell] <= x; cell++)
        {
            if (x < breaks[cell + 1])
                return cell;
        }

        int index = breaks.AsSpan().BinarySearch(x);
        return Math.Clamp(index >= 0 ? index : ~index - 1, 0, Count - 1);
    }

    /// <summary>The value of a cell's polynomial at t in [-1, 1].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexNumber<T> ValueOn(int cell, T t)
    {
        T real = T.Zero, imaginary = T.Zero, current = T.One, previous = T.Zero;
        for (int k = 0; k < terms.Length; k++)
        {
            real += current * terms[k].Real[cell];
            if (!terms[k].IsReal)
                imaginary += current * terms[k].Imaginary[cell];
            (current, previous) = (t * current + lag[k] * (t * current - previous), current);
        }

        return new(real, imaginary);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ComplexNumber<T>[] Evaluate(ReadOnlySpan<T> points)
    {
        var values = new ComplexNumber<T>[points.Length];
        for (int i = 0, cell = 0; i < points.Length; i++)
            values[i] = ValueAt(points[i], cell = CellAt(points[i], cell));
        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Sample<T>[] Sample(ReadOnlySpan<T> points, bool countsRoundingOfX)
    {
        var samples = new Sample<T>[points.Length];
        for (int i = 0, cell = 0; i < points.Length; i++)
        {
            cell = CellAt(points[i], cell);
            T error = ValueErrorOn(cell, SizeOn(cell));
            samples[i] = new(ValueAt(points[i], cell), countsRoundingOfX ? error + EffectOfRoundingX(cell) : error);
        }

        return samples;
    }

    /// <summary>Some ten cells, but no whole number of them, since samples may vanish in a pattern.</summary>
    public T NearnessAt(T x) => T.Pi * T.Pi * Partition<T>.Cell(breaks, CellAt(x)).Length;

    public override T SizeNear(T x) => SizeBeside(x, NearnessAt(x));

    public override Sample<T> Moment(int power, T centre) => PolynomialMoments<T>.Of(this, power, centre);

    public override Fun<T> Restrict(Interval<T> part) => new(On(part, EndTolerance, EndTolerance));

    public override Fun<T> Scale(Scaling<T> scaling)
    {
        Series<T>[] scaled = Array.ConvertAll(terms, term => scaling.Map(term).RealIfPossible());
        if (!Array.TrueForAll(scaled, term => term.IsFinite))
            throw Piece<T>.Overflow(Domain);
        if (!Array.TrueForAll(scaled, term => term.IsReal))
            scaled = Array.ConvertAll(scaled, term => term.IsReal ? new(term.Real, new T[Count]) : term);
        T[] own = [.. Enumerable.Range(0, Count).Select(cell => scaling.ErrorOf(ErrorOn(cell), SizeOn(cell)))];
        return new(new PieceTable<T>(breaks, scaled, own, EndTolerance) { IsEven = IsEven });
    }

    public override Fun<T> Reflect()
    {
        Series<T>[] turned = [.. terms.Select((term, k) => (k % 2 == 0 ? term : -term).Map(
            Count, static (cells, reversed) => cells.Reverse().ToArray().CopyTo(reversed, 0)))];
        T[] mirrored = [.. breaks.Reverse().Select(x => T.Zero - x)];
        return new(new PieceTable<T>(mirrored, turned, [.. errors.Reverse()], EndTolerance) { IsEven = IsEven });
    }

    public override Fun<T> WithErrors(Func<T, T> change) => AsPieces.WithErrors(change);

    public override Outcome<Fun<T>> Derivative() => AsPieces.Derivative();

    public override Outcome<Fun<T>> Antiderivative() => AsPieces.Antiderivative();

    public override Outcome<Fun<TOther>> ToPrecision<TOther>() => AsPieces.ToPrecision<TOther>();

    public IEnumerator<Piece<T>> GetEnumerator() =>
        Enumerable.Range(0, Count).Select(cell => this[cell]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ComplexNumber<T> ValueAt(T x, int cell)
    {
        // A sample is given back exactly.
        (T start, T end) = (breaks[cell], breaks[cell + 1]);
        if (Samples is { Interpolation: not SampleInterpolation.Steps } samples && (x <= start || x >= end))
            return samples.Values[x <= start ? cell : cell + 1];
        return ValueOn(cell, x <= start ? -T.One : x >= end ? T.One : (x - start - (end - x)) / (end - start));
    }

    // The slope of P_k is at most k(k+1)/2. The breaks of a computed grid carry the rounding of its ends.
    private T EffectOfRoundingX(int cell)
    {
        (T start, T end) = (breaks[cell], breaks[cell + 1]);
        T reach = IsEven && Samples is null ? Domain.Reach : T.Max(T.Abs(start), T.Abs(end)), slope = T.Zero;
        T shift = Rounding<T>.Epsilon * reach / (end - start);
        for (int k = 1; k < terms.Length; k++)
            slope += shift * T.CreateChecked(k * (k + 1)) * terms[k].SizeAt(cell);
        return slope;
    }
}
