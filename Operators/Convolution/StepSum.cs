using FastFred.Operators.Approximation;
using FastFred.Operators.Approximation.Segments;
using FastFred.Operators.Convolution.Tables;
using FastFred.Operators.Functions;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Operators.Quadrature;

namespace FastFred.Operators.Convolution;

/// <summary>
/// ∫ S(x − t) df(t) over the past, plus another function if there is one: the response to f of a system whose response
/// to a step is S. It may be singular at every break of f, so its values are found when they are asked for, and a piece
/// between two breaks only if that one is needed.
/// </summary>
internal sealed class StepSum<T> : Representation<T>, IReadOnlyList<Piece<T>>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Fun<T> response;
    private readonly Differential df;
    private readonly Fun<T>? offset;
    private readonly CellSums<T>? sums;
    private readonly Lazy<Piece<T>>[] pieces;

    public StepSum(Fun<T> response, Differential df, Fun<T>? offset, Interval<T> domain)
        : base(domain, T.Zero)
    {
        (this.response, this.df, this.offset) = (response.Sharpen(), df, offset?.Sharpen());
        sums = Tabulation<T>.Of(df.Slope, allowsRounding: false) is { } table ? new(table, this.response) : null;
        pieces = [.. Enumerable.Range(0, df.Breaks.Length - 1).Select(cell => new Lazy<Piece<T>>(() => Fit(cell)))];
    }

    public override bool IsReal =>
        response.IsReal && df.Slope.IsReal && offset?.IsReal != false && df.Jumps.All(jump => jump.Size.IsReal);

    public override bool IsPolynomial => false;

    public override int Degree => CellSamples<T>.MostSteps;

    public override T SamplingError => T.Zero;

    public override IReadOnlyList<Piece<T>> Pieces => this;

    public override string Summary => FormattableString.Invariant($"the sum of {Count} responses");

    public int Count => pieces.Length;

    private SegmentedFunction<T> Whole => new(Row, EndTolerance);

    public Piece<T> this[int index] => pieces[index].Value;

    /// <summary>The jumps and the slope of a function, or null if it is unbounded.</summary>
    public static Differential? Increments(Fun<T> f)
    {
        Segment<T>[] row = f.IsPolynomial ? f.Plain.Segments : f.Segments;
        List<(T, Sample<T>)> jumps = [];
        for (int i = 0; i < row.Length; i++)
        {
            Sample<T> before = i == 0 ? default : row[i - 1].At(row[i - 1].End), after = row[i].At(row[i].Start);
            if (!before.IsUsable || !after.IsUsable)
                return null;

            // Pieces that meet to within their errors stand for a continuous function.
            Sample<T> jump = after - before;
            if (row[i].Start.IsBreak && jump.Value.Magnitude > T.ScaleB(jump.Error, 2))
                jumps.Add((row[i].Start.Anchor, jump));
        }

        return f.Plain.Representation.Derivative().Value is { } slope ? new([.. jumps], slope, row.Breaks()) : null;
    }

    public override Sample<T>[] Sample(ReadOnlySpan<T> points, bool countsRoundingOfX) => Array.ConvertAll(
        points.ToArray(),
        point => T.Clamp(point, Domain.Start, Domain.End) is var x && Array.BinarySearch(df.Breaks, x) >= 0
            ? At(Place<T>.Break(x))
            : countsRoundingOfX ? PieceValues<T>.WithRoundingOfX(At, x) : At(new(x)));

    public override T SizeNear(T x) => SizeBeside(x, Domain.Length / T.CreateChecked(Count + 32));

    public override Sample<T> Moment(int power, T centre) => Whole.Moment(power, centre);

    public override Fun<T> Restrict(Interval<T> part) => Whole.Restrict(part);

    public override Fun<T> Scale(Scaling<T> scaling) => Whole.Scale(scaling);

    public override Fun<T> Reflect() => Whole.Reflect();

    public override Fun<T> WithErrors(Func<T, T> change) => Whole.WithErrors(change);

    public override Outcome<Fun<T>> Derivative() => Whole.Derivative();

    public override Outcome<Fun<T>> Antiderivative() => Whole.Antiderivative();

    public override Outcome<Fun<TOther>> ToPrecision<TOther>() => Whole.ToPrecision<TOther>();

    public IEnumerator<Piece<T>> GetEnumerator() => pieces.Select(piece => piece.Value).GetEnumerator();

    System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();

    private Sample<T> At(Place<T> x)
    {
        Sample<T> sum = sums?.At(x) ?? ProductIntegral<T>.Convolution(response.Segments, df.Slope.Segments, x).Result;
        foreach ((T place, Sample<T> size) in df.Jumps.TakeWhile(jump => x - new Place<T>(jump.Place) >= T.Zero))
            sum += size * response.Segments.At(new Place<T>(T.Zero, x - new Place<T>(place), true));
        return offset is null ? sum : sum + offset.Segments.At(x);
    }

    private Piece<T> Fit(int cell)
    {
        Interval<T> span = Partition<T>.Cell(df.Breaks, cell);
        IEnumerable<T> echoes = response.Segments.Breaks().Where(lag => lag > T.Zero && lag < Domain.Length)
            .SelectMany(lag => df.Breaks.Select(x => x + lag));
        return new(SegmentFitter<T>.Fit(Sampler<T>.OfPlace(At, span), span.CutAt(echoes)).OrThrow());
    }

    /// <summary>The differential of a function that is zero before its domain.</summary>
    /// <param name="Jumps">Its jumps, ascending.</param>
    /// <param name="Slope">Its derivative between its breaks.</param>
    /// <param name="Breaks">Those, with its ends.</param>
    internal sealed record Differential((T Place, Sample<T> Size)[] Jumps, Fun<T> Slope, T[] Breaks);
}
