using static System.FormattableString;

namespace FastFred.Operators;

/// <summary>
/// ∫ₐˣ k(x − t) y(t) dt = f(x). Its derivative k(0) y(x) + ∫ₐˣ k′(x − t) y(t) dt = f′(x) is of the second kind, and
/// has the same solution provided that f is continuous and f(a) = 0.
/// </summary>
internal sealed class FirstKindVolterraEquation<T> : IntegralEquation<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly KernelBranches<T> kernel;
    private readonly ComplexNumber<T> atZero;
    private readonly VolterraEquation<T> differentiated;

    public FirstKindVolterraEquation(Fun<T> kernel, Interval<T> interval, CancellationToken cancellation)
        : base(interval)
    {
        this.kernel = KernelBranches<T>.Volterra(kernel, interval, T.One);
        Series<T> k = this.kernel.Between(T.Zero, interval.Length);
        T error = Rounding<T>.Epsilon * this.kernel.Size;
        atZero = k.Evaluate(-T.One);
        if (atZero.Magnitude <= ErrorAtEnd(k, error))
        {
            throw new ArgumentException(
                "The kernel is 0 at 0 (to within rounding), and a Volterra equation of the first kind needs k(0) to be "
                + "nonzero. Differentiate the equation, which replaces k by k' and f by f', until it is.");
        }

        Piece<T> slope = Derivative(new(new Interval<T>(T.Zero, interval.Length), k), error);
        differentiated = new(new([slope]), interval, -T.One, cancellation);
        Conditioning = differentiated.Conditioning;
    }

    internal override (Fun<T> Solution, T Residual, T Error) SolveScaled(Fun<T> f, CancellationToken cancellation)
    {
        VolterraEquation<T>.RequireDomain(f, Interval);
        Piece<T>[] pieces = PanelSeries<T>.Of(f, f.Domain);
        T size = PanelSeries<T>.Uncertainty(f), rounding = Rounding<T>.Epsilon * size;
        RequireContinuousFromZero(pieces, size);
        (Fun<T> y, _, T error) = differentiated.SolveScaled(
            new(Array.ConvertAll(pieces, piece => Derivative(piece, rounding))), cancellation);

        Fun<T> image = new([.. y.Pieces.Select((piece, p) =>
            new Piece<T>(piece.Interval, kernel.Apply(y.Pieces.Take(p + 1), piece.Interval, cancellation)))]);
        return (y, PanelSeries<T>.RootMeanSquare(image - f), error);
    }

    // The errors of the coefficients add up at an end.
    private static T ErrorAtEnd(Series<T> series, T error) =>
        series.SumOfSizes(Rounding<T>.Slack(T.One)) + error * T.CreateChecked(4 * series.Length);

    private static void RequireContinuousFromZero(Piece<T>[] pieces, T size)
    {
        (ComplexNumber<T> before, T doubt) = (T.Zero, T.Zero);
        foreach (Piece<T> piece in pieces)
        {
            // The ends of a piece are rounded too, which moves its values along its slope.
            Series<T> slope = piece.Series.Differentiate() * (piece.Interval.Tolerance / piece.Interval.HalfLength);
            T own = ErrorAtEnd(piece.Series, Rounding<T>.Epsilon * size);
            T jump = (piece.Series.Evaluate(-T.One) - before).Magnitude;
            if (jump > doubt + own + slope.Evaluate(-T.One).Magnitude)
                throw piece == pieces[0] ? NotZeroAtStart(piece, jump / size) : Jumps(piece, jump / size);
            (before, doubt) = (piece.Series.Evaluate(T.One), own + slope.Evaluate(T.One).Magnitude);
        }
    }

    private static ArgumentException NotZeroAtStart(Piece<T> piece, T share) => new(
        Invariant($"The right side must be 0 at the start, {piece.Interval.Start}, where the integral of a first-kind ")
        + Invariant($"Volterra equation is empty, but there it is {share:G2} times its overall size. No function ")
        + "solves this equation: subtract that value, or check the interval.");

    private static ArgumentException Jumps(Piece<T> piece, T share) => new(
        Invariant($"The right side jumps at {piece.Interval.Start}, by {share:G2} times its overall size, but the ")
        + "integral of a first-kind Volterra equation is continuous. No function solves it: make the pieces meet.");

    /// <summary>The derivative over k(0). By Markov's inequality, degree n magnifies an error by up to n².</summary>
    private Piece<T> Derivative(Piece<T> piece, T error)
    {
        T half = piece.Interval.HalfLength, degree = T.CreateChecked(piece.Degree);
        Series<T> slope = piece.Series.Differentiate();
        return new(
            piece.Interval,
            Series<T>.From([.. Enumerable.Range(0, slope.Length).Select(n => slope[n] / atZero / half)]),
            new Sampling<T>(error / atZero.Magnitude / half * degree * degree, T.Zero));
    }
}
