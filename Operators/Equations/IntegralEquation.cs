namespace FastFred.Operators;

/// <summary>Creates convolution integral equations, each factored once for any number of right sides.</summary>
public static class IntegralEquation
{
    /// <summary>
    /// The Fredholm equation y(x) − λ ∫ k(x − t) y(t) dt = f(x), with the integral over <paramref name="interval"/>.
    /// A right side may be given on a larger interval, and the solution is then found on all of it.
    /// </summary>
    /// <param name="kernel">k, wherever x − t reaches. It may have a kink or a jump at 0, and nowhere else.</param>
    /// <param name="interval">The range of t.</param>
    /// <param name="lambda">λ.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">
    /// The kernel is too short or outside the method, or λ is not finite.
    /// </exception>
    /// <exception cref="NumericalException">λ is at or near a reciprocal eigenvalue, or too large.</exception>
    public static IntegralEquation<T> Fredholm<T>(
        Fun<T> kernel, Interval<T> interval, ComplexNumber<T> lambda, CancellationToken cancellationToken = default)
        where T : struct, IFloatingPointIeee754<T> =>
        new FredholmEquation<T>(kernel, interval, Finite(lambda), cancellationToken);

    /// <summary>
    /// The Volterra equation y(x) − λ ∫ₐˣ k(x − t) y(t) dt = f(x) on <paramref name="interval"/> = [a, b].
    /// </summary>
    /// <param name="kernel">k, which must be smooth on [0, b − a] and is not used elsewhere.</param>
    /// <param name="interval">The interval of the solution and of every right side.</param>
    /// <param name="lambda">λ.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">The kernel is too short or not smooth, or λ is not finite.</exception>
    /// <exception cref="NumericalException">Solutions grow, decay or oscillate too fast to be represented.</exception>
    public static IntegralEquation<T> Volterra<T>(
        Fun<T> kernel, Interval<T> interval, ComplexNumber<T> lambda, CancellationToken cancellationToken = default)
        where T : struct, IFloatingPointIeee754<T> =>
        new VolterraEquation<T>(kernel, interval, Finite(lambda), cancellationToken);

    /// <summary>
    /// The Volterra equation of the first kind, ∫ₐˣ k(x − t) y(t) dt = f(x) on <paramref name="interval"/> = [a, b].
    /// A right side must be continuous, with f(a) = 0.
    /// </summary>
    /// <param name="kernel">k, which must be smooth on [0, b − a], with k(0) ≠ 0.</param>
    /// <param name="interval">The interval of the solution and of every right side.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">The kernel is too short or not smooth, or k(0) = 0.</exception>
    /// <exception cref="NumericalException">Solutions grow, decay or oscillate too fast to be represented.</exception>
    public static IntegralEquation<T> VolterraFirstKind<T>(
        Fun<T> kernel, Interval<T> interval, CancellationToken cancellationToken = default)
        where T : struct, IFloatingPointIeee754<T> =>
        new FirstKindVolterraEquation<T>(kernel, interval, cancellationToken);

    private static ComplexNumber<T> Finite<T>(ComplexNumber<T> lambda)
        where T : struct, IFloatingPointIeee754<T> =>
        lambda.IsFinite ? lambda : throw new ArgumentException("Lambda is NaN or infinite: give a finite number.");
}

/// <summary>
/// A factored integral equation, which the methods of <see cref="IntegralEquation"/> create. It is safe to share
/// between threads, and a solution does not depend on which were found before it.
/// </summary>
/// <typeparam name="T">The working precision.</typeparam>
public abstract class IntegralEquation<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private protected IntegralEquation(Interval<T> interval) => Interval = new(interval.Start, interval.End);

    /// <summary>The interval of integration.</summary>
    public Interval<T> Interval { get; }

    internal Conditioning<T> Conditioning { get; private protected init; }

    /// <summary>Solves the equation to the working precision, or as near as its conditioning allows.</summary>
    /// <param name="rightSide">f, which may be piecewise.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentException">The right side does not suit the equation or its interval.</exception>
    /// <exception cref="NumericalException">
    /// The solution is unresolved, overflows or has no reliable digits.
    /// </exception>
    public EquationSolution<T> Solve(Fun<T> rightSide, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(rightSide);
        cancellationToken.ThrowIfCancellationRequested();

        // Tolerances and residuals lie far below f, so f is brought to the middle of the range.
        T largest = rightSide.Pieces.Max(piece => piece.Series.Largest());
        int exponent = T.IsZero(largest) ? 0 : T.ILogB(largest);
        Fun<T> f = PanelSeries<T>.ScaleB(rightSide, -exponent);
        (Fun<T> y, T residual, T error) = SolveScaled(f, cancellationToken);

        T size = PanelSeries<T>.RootMeanSquare(y);
        if (T.IsZero(largest))
            return new(y, T.Zero, Conditioning.Number, T.Zero);

        // Values near the bottom of the range are rounded to a multiple of the least number.
        T relativeError = error / size + T.ScaleB(T.Epsilon, -exponent) / size;
        Conditioning<T>.RequireDigits(relativeError);
        return new(
            PanelSeries<T>.ScaleB(y, exponent),
            residual / T.Max(size, PanelSeries<T>.RootMeanSquare(f)),
            Conditioning.Number,
            relativeError);
    }

    /// <summary>Solves for a right side of moderate size. Residual and error are root mean squares.</summary>
    internal abstract (Fun<T> Solution, T Residual, T Error) SolveScaled(Fun<T> f, CancellationToken cancellation);
}
