using FastFred.Kernels;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using static System.FormattableString;

namespace FastFred.Operators.Functions;

/// <summary>A Legendre series on each piece, accurate beside its largest value there.</summary>
internal sealed class PiecewisePolynomial<T>(Piece<T>[] pieces, T endTolerance) : PieceList<T>(pieces, endTolerance)
    where T : struct, IFloatingPointIeee754<T>
{
    public override bool IsPolynomial => true;

    public override Sample<T> Moment(int power, T centre) => PolynomialMoments<T>.Of(Row, power, centre);

    public override Fun<T> Restrict(Interval<T> part)
    {
        T[] own = Partition<T>.Snap(Partition<T>.Ends(Row), [part.Start, part.End]);
        (own[0], own[^1]) = (T.Min(own[0], part.Start), T.Max(own[^1], part.End));
        PiecewisePolynomial<T> moved = MoveBreaks(own);
        static Piece<T>? Trimmed(Piece<T>? piece) =>
            piece is null ? null : new(piece.Interval, piece.Series.Trim(), default, piece.Error);
        return new(Partition<T>.Assemble(part.CutAt(own), (_, cell) => Trimmed(moved.PieceOn(cell))), EndTolerance);
    }

    public override Fun<T> Scale(Scaling<T> scaling) => Select(piece => new(
        piece.Interval,
        scaling.Map(piece.Series),
        new(piece.Sampling.Error * scaling.Factor, piece.Sampling.Size * scaling.Factor),
        scaling.Factor * (scaling.IsExact ? piece.Error : piece.Error + piece.Series.SumOfSizes(Rounding<T>.Epsilon))));

    public override Fun<T> Reflect()
    {
        static Piece<T> Reflected(Piece<T> piece) =>
            new(piece.Interval.Reflect(), piece.Series.Reflect(), piece.Sampling, piece.Error);
        return new([.. Row.Reverse().Select(Reflected)], EndTolerance);
    }

    public override Fun<T> WithErrors(Func<T, T> change) => Select(piece => piece.WithError(change(piece.Error)));

    public override Outcome<Fun<T>> Derivative() => Select(piece =>
    {
        T half = piece.Interval.HalfLength;
        Series<T> slope = piece.Series.Differentiate().Select((x, _) => x / half);
        return new(piece.Interval, slope, default, piece.Error / half * piece.Series.SlopeGain);
    });

    public override Outcome<Fun<T>> Antiderivative()
    {
        List<Piece<T>> result = [];
        Sample<T> total = default;
        foreach (Piece<T> piece in Row)
        {
            var start = Series<T>.From([total.Value]);
            if (result.Count > 0 && result[^1].Interval.End < piece.Interval.Start)
                result.Add(new(new(result[^1].Interval.End, piece.Interval.Start), start, default, total.Error));

            Series<T> rise = piece.Series.Map(piece.Degree + 2, static (a, b) => Legendre.Integrate<T>(a, b));
            rise += Series<T>.From([-rise.Evaluate(-T.One)]);
            T length = piece.Interval.Length;
            total += new Sample<T>(
                piece.Series[0] * length, (piece.Error + rise.SumOfSizes(Rounding<T>.Epsilon)) * length);
            result.Add(new(piece.Interval, rise * piece.Interval.HalfLength + start, default, total.Error));
        }

        return new Fun<T>([.. result], EndTolerance);
    }

    public override Outcome<Fun<TOther>> ToPrecision<TOther>()
    {
        static TOther Round(T x) => TOther.CreateSaturating(x);
        bool narrows = Rounding<TOther>.Bits < Rounding<T>.Bits;
        T size = Row.Max(piece => piece.Series.Largest());
        if (narrows && !T.IsZero(size) && !TOther.IsNormal(Round(size)))
        {
            return new NumericalException(Invariant($"A function of size {size:E1} overflows or underflows in the new ")
                + "precision. Scale it, or keep the present precision.");
        }

        T rounding = narrows ? T.CreateChecked(Rounding<TOther>.Epsilon) : T.Zero;
        Piece<TOther>[] rounded = [.. Row
            .Where(piece => Round(piece.Interval.Start) < Round(piece.Interval.End))
            .Select(piece => new Piece<TOther>(
                piece.Interval.ToPrecision<TOther>(),
                piece.Series.ToPrecision<TOther>(),
                new(Round(piece.Sampling.Error), Round(piece.Sampling.Size)),
                Round(piece.Error + piece.Series.SumOfSizes(rounding))))];
        return rounded.Length > 0
            ? new Fun<TOther>(rounded, Round(EndTolerance))
            : new ArgumentException("Every piece is too short for the new precision: keep the present one.");
    }

    /// <summary>The same series between other breakpoints, one for each of its own.</summary>
    public PiecewisePolynomial<T> MoveBreaks(T[] moved)
    {
        T[] breaks = Partition<T>.Ends(Row);
        T Move(T x) => moved[Array.BinarySearch(breaks, x)];
        return new(
            Array.ConvertAll(Row, piece => piece.MovedTo(new(Move(piece.Interval.Start), Move(piece.Interval.End)))),
            T.Zero);
    }

    /// <summary>The polynomial on a cell with no breakpoint inside, or null if no piece covers it.</summary>
    public Piece<T>? PieceOn(Interval<T> cell)
    {
        Piece<T> piece = Row[LastPieceFrom(cell.Start)];
        return piece.Interval.Start <= cell.Start && cell.End <= piece.Interval.End ? piece.On(cell) : null;
    }

    private Fun<T> Select(Converter<Piece<T>, Piece<T>> map) => new(Array.ConvertAll(Row, map), EndTolerance);
}
