using FastFred.Operators.Approximation;
using FastFred.Operators.Approximation.Segments;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Functions;

/// <summary>The functions whose value at each x follows from the values of others there.</summary>
internal static class Pointwise<T>
    where T : struct, IFloatingPointIeee754<T>
{
    public static Outcome<Fun<T>> Sum(Fun<T> f, Fun<T> g) => Combine(f, g, Sum, static two => two[0] + two[1]);

    public static Outcome<Fun<T>> Product(Fun<T> f, Fun<T> g) => Combine(f, g, Product, static two => two[0] * two[1]);

    /// <summary>x ↦ map(f(x)), for a smooth map that gives the error of its result from that of its argument.</summary>
    public static Outcome<Fun<T>> Map(Fun<T> f, Func<Sample<T>, Sample<T>> map, T[] checkPoints) =>
        Refit([f], values => map(values[0]), checkPoints).Select(PolynomialForm<T>.Of);

    private static Piece<T>? Sum(Piece<T>? a, Piece<T>? b)
    {
        if (a is null || b is null)
            return a ?? b;
        T rounding = a.Series.SumOfSizes(Rounding<T>.Epsilon) + b.Series.SumOfSizes(Rounding<T>.Epsilon);
        return new(a.Interval, (a.Series + b.Series).Trim(), default, a.Error + b.Error + rounding);
    }

    private static Piece<T>? Product(Piece<T>? a, Piece<T>? b)
    {
        if (a is null || b is null)
            return null;
        T error = a.ValueError * (b.Profile.Peak + b.Error) + b.ValueError * a.Profile.Peak;
        return new(a.Interval, SeriesProduct.Multiply(a.Series, b.Series), default, error);
    }

    /// <summary>Combines two functions between each pair of neighbouring breakpoints. Null stands for a gap.</summary>
    private static Outcome<Fun<T>> Combine(
        Fun<T> f, Fun<T> g, Func<Piece<T>?, Piece<T>?, Piece<T>?> ofPieces, Func<Sample<T>[], Sample<T>> ofValues)
    {
        ArgumentNullException.ThrowIfNull(f);
        ArgumentNullException.ThrowIfNull(g);
        if (!f.HasDomain(g.Domain, g.EndTolerance))
        {
            throw new ArgumentException(
                $"The functions are on different intervals, {f.Domain} and {g.Domain}. Restrict them to a common one.");
        }

        Outcome<Fun<T>> Sharp() => Refit([f.Sharpen(), WithBreaksOf(f.Sharpen(), g.Sharpen())], ofValues);
        if (!f.IsPolynomial || !g.IsPolynomial)
            return Sharp().Select(PolynomialForm<T>.Of);

        T[] first = f.Breaks(), second = Partition<T>.Snap(g.Breaks(), first);
        if (first[0] < second[1] && second[^2] < first[^1])
            (second[0], second[^1]) = (first[0], first[^1]);
        PiecewisePolynomial<T> one = new(f.Row, T.Zero);
        PiecewisePolynomial<T> other = new PiecewisePolynomial<T>(g.Row, T.Zero).MoveBreaks(second);
        T[] cuts = [.. first.Union(second).Order()];
        Limits.RequirePieces(cuts.Length - 1);
        Piece<T>[] pieces = Partition<T>.Assemble(cuts, (_, cell) => ofPieces(one.PieceOn(cell), other.PieceOn(cell)));
        return Refinable<T>.OfPointwise(
            new(pieces, T.Max(f.EndTolerance, g.EndTolerance)), [f, g], ofValues, () => Sharp().Value);
    }

    /// <summary>Fits segments to a function of the values of some functions on one domain.</summary>
    private static Outcome<Fun<T>> Refit(Fun<T>[] inputs, Func<Sample<T>[], Sample<T>> combine, T[]? checkPoints = null)
    {
        Interval<T> domain = inputs[0].Domain;
        Segment<T>[][] all = Array.ConvertAll(inputs, input => input.Segments);
        IEnumerable<(T, T)> features = all.SelectMany(row => row.Features());
        Sampler<T> Combined(Segment<T>[][] rows) =>
            Sampler<T>.OfPlace(
                x => combine(Array.ConvertAll(rows, row => row.At(x))), domain) with
            { Features = features };
        return DerivedFit<T>.Of(all, Combined, domain.CutAt(all.SelectMany(row => row.Breaks())), checkPoints)
            .Then(Integrability<T>.CheckPowers)
            .Select(row => new Fun<T>(row, inputs.Max(input => input.EndTolerance)));
    }

    /// <summary>A function with each break that differs by rounding alone from the other's moved onto it.</summary>
    private static Fun<T> WithBreaksOf(Fun<T> other, Fun<T> f)
    {
        T[] own = f.Segments.Breaks(), targets = other.Segments.Breaks();
        T Move(T x)
        {
            if (x == f.Domain.Start || x == f.Domain.End)
                return x == f.Domain.Start ? other.Domain.Start : other.Domain.End;
            T target = targets.Length > 0 && Array.BinarySearch(own, x) >= 0 ? Partition<T>.Nearest(targets, x) : x;
            return T.Abs(target - x) <= Rounding<T>.Slack(x) && Array.BinarySearch(own, target) < 0 ? target : x;
        }

        return new(f.Segments.Select(segment => segment.Moved(Move)), f.EndTolerance);
    }
}
