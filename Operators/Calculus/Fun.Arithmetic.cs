namespace FastFred.Operators;

public sealed partial class Fun<T>
{
    /// <summary>The negation.</summary>
    public static Fun<T> operator -(Fun<T> f)
    {
        ArgumentNullException.ThrowIfNull(f);
        return f.Scale(static series => -series, T.One, isExact: true);
    }

    /// <summary>The sum of two functions on the same domain, with the breakpoints of both.</summary>
    /// <exception cref="ArgumentException">The domains differ by more than rounding.</exception>
    public static Fun<T> operator +(Fun<T> f, Fun<T> g) => Combine(f, g, Sum, static (a, b) => a + b);

    /// <summary>The difference of two functions on the same domain, with the breakpoints of both.</summary>
    /// <exception cref="ArgumentException">The domains differ by more than rounding.</exception>
    public static Fun<T> operator -(Fun<T> f, Fun<T> g) => f + -g;

    /// <summary>The pointwise product of two functions on the same domain, with the breakpoints of both.</summary>
    /// <exception cref="ArgumentException">The domains differ by more than rounding.</exception>
    public static Fun<T> operator *(Fun<T> f, Fun<T> g) => Combine(f, g, Product, static (a, b) => a * b);

    /// <summary>The sum with a constant, which also fills any gaps.</summary>
    public static Fun<T> operator +(Fun<T> f, ComplexNumber<T> constant)
    {
        ArgumentNullException.ThrowIfNull(f);
        return f + Fun.Constant(Finite(constant), f.Domain);
    }

    /// <summary>The sum with a constant, which also fills any gaps.</summary>
    public static Fun<T> operator +(ComplexNumber<T> constant, Fun<T> f) => f + constant;

    /// <summary>The difference from a constant.</summary>
    public static Fun<T> operator -(Fun<T> f, ComplexNumber<T> constant) => f + -constant;

    /// <summary>The difference from a constant.</summary>
    public static Fun<T> operator -(ComplexNumber<T> constant, Fun<T> f) => -f + constant;

    /// <summary>The product with a constant.</summary>
    public static Fun<T> operator *(Fun<T> f, ComplexNumber<T> factor)
    {
        ArgumentNullException.ThrowIfNull(f);
        return f.Scale(series => series * factor, Finite(factor).Magnitude, isExact: false);
    }

    /// <summary>The product with a constant.</summary>
    public static Fun<T> operator *(ComplexNumber<T> factor, Fun<T> f) => f * factor;

    /// <summary>The quotient by a constant.</summary>
    /// <exception cref="DivideByZeroException">The constant is zero.</exception>
    public static Fun<T> operator /(Fun<T> f, ComplexNumber<T> divisor)
    {
        ArgumentNullException.ThrowIfNull(f);
        if (T.IsZero(Finite(divisor).Magnitude))
            throw new DivideByZeroException("A function cannot be divided by zero.");
        return f.Scale(
            series => Series<T>.From([.. Enumerable.Range(0, series.Length).Select(k => series[k] / divisor)]),
            T.One / divisor.Magnitude,
            isExact: false);
    }

    /// <summary>
    /// The function x ↦ map(f(x)), for a smooth map that gives the error of its result from that of its argument.
    /// </summary>
    internal Fun<T> Map(Func<Sample<T>, Sample<T>> map) => Refit([this], values => map(values[0]));

    private static ComplexNumber<T> Finite(ComplexNumber<T> constant) =>
        constant.IsFinite ? constant : throw new ArgumentException("The constant is NaN or infinite.");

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
    private static Fun<T> Combine(
        Fun<T> f,
        Fun<T> g,
        Func<Piece<T>?, Piece<T>?, Piece<T>?> ofPieces,
        Func<Sample<T>, Sample<T>, Sample<T>> ofValues)
    {
        ArgumentNullException.ThrowIfNull(f);
        ArgumentNullException.ThrowIfNull(g);
        if (!f.HasDomain(g.Domain, g.endTolerance))
        {
            throw new ArgumentException(
                $"The functions are on different intervals, {f.Domain} and {g.Domain}. Restrict them to a common one.");
        }

        if (!f.IsPolynomial || !g.IsPolynomial)
            return Refit([f.Sharpen(), g.Sharpen().WithBreaksOf(f.Sharpen())], two => ofValues(two[0], two[1]));

        T[] first = f.Breaks(), second = Partition<T>.Snap(g.Breaks(), first);
        if (first[0] < second[1] && second[^2] < first[^1])
            (second[0], second[^1]) = (first[0], first[^1]);
        Fun<T> moved = g.MoveBreaks(second);
        T[] cuts = [.. first.Union(second).Order()];
        Limits.RequirePieces(cuts.Length - 1);
        return Partition<T>.Assemble(
            cuts, (_, cell) => ofPieces(f.PieceOn(cell), moved.PieceOn(cell)), T.Max(f.endTolerance, g.endTolerance));
    }

    /// <summary>Fits segments to a function of the values of some functions on one domain.</summary>
    private static Fun<T> Refit(Fun<T>[] inputs, Func<Sample<T>[], Sample<T>> combine)
    {
        var source = new Source<T>(x => combine(Array.ConvertAll(inputs, input => input.Segments.At(x))))
        {
            Features = Source<T>.FeaturesOf(inputs.SelectMany(input => input.Segments)),
        };
        T[] breaks = inputs[0].Domain.CutAt(inputs.SelectMany(input => input.Segments.Breaks()));
        Fun<T> result = SegmentFitter<T>.Fit(source, breaks, inputs.Max(input => input.endTolerance));
        BlackBox<T>.RequireIntegrable(result.Segments);
        return PolynomialForm<T>.Of(result);
    }

    /// <summary>Applies to every series a map that multiplies its modulus by a factor.</summary>
    private Fun<T> Scale(Func<Series<T>, Series<T>> map, T factor, bool isExact)
    {
        if (!IsPolynomial)
            return Select(s => s with { Series = map(s.Series), Error = factor * (isExact ? s.Error : s.SumError) });

        // A real factor rounds each coefficient once, and a complex one twice.
        Piece<T> Scaled(Piece<T> piece) => new(
            piece.Interval,
            map(piece.Series),
            new(piece.Sampling.Error * factor, piece.Sampling.Size * factor),
            factor * (isExact ? piece.Error : piece.Error + piece.Series.SumOfSizes(Rounding<T>.Epsilon)));
        return new(Array.ConvertAll(Row, Scaled), endTolerance, Derive(sharp => sharp.Scale(map, factor, isExact)));
    }

    /// <summary>The origin of the result of an operation on this function alone.</summary>
    private Origin<T>? Derive(Func<Fun<T>, Fun<T>> operation) =>
        Origin is null
            ? null
            : Origin<T>.Of([this], Noise, () => operation(Origin.Sharp ?? WithOrigin(null)).Sharpen());

    /// <summary>
    /// The same function, with each break that differs by rounding alone from the other's moved onto it.
    /// </summary>
    private Fun<T> WithBreaksOf(Fun<T> other)
    {
        T[] own = Segments.Breaks(), targets = other.Segments.Breaks();
        T Move(T x)
        {
            if (x == Domain.Start || x == Domain.End)
                return x == Domain.Start ? other.Domain.Start : other.Domain.End;
            T target = targets.Length > 0 && Array.BinarySearch(own, x) >= 0 ? Partition<T>.Nearest(targets, x) : x;
            return T.Abs(target - x) <= Rounding<T>.Slack(x) && Array.BinarySearch(own, target) < 0 ? target : x;
        }

        return Select(segment => segment.Moved(Move));
    }

    /// <summary>The same series between other breakpoints, one for each of <see cref="Breaks"/>.</summary>
    private Fun<T> MoveBreaks(T[] moved)
    {
        T[] breaks = Breaks();
        T Move(T x) => moved[Array.BinarySearch(breaks, x)];
        return new(Array.ConvertAll(
            Row, piece => piece.MovedTo(new(Move(piece.Interval.Start), Move(piece.Interval.End)))));
    }

    /// <summary>The polynomial on a cell with no breakpoint inside, or null if no piece covers it.</summary>
    private Piece<T>? PieceOn(Interval<T> cell)
    {
        Piece<T> piece = Row[LastPieceFrom(cell.Start)];
        return piece.Interval.Start <= cell.Start && cell.End <= piece.Interval.End ? piece.On(cell) : null;
    }
}
