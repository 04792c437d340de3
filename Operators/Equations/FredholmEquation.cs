using FastFred.Operators.Convolution;
using FastFred.Operators.Equations.Linear;
using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Operators.Panels;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Equations;

/// <summary>
/// y − λ K y = f, with the integral over [c, d]. Only y on [c, d] enters the integral, so the equation is solved there,
/// and y = f + λ K y then gives y on the rest of the right side's interval.
/// </summary>
internal sealed class FredholmEquation<T> : IntegralEquation<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Fun<T> kernel;
    private readonly ComplexNumber<T> lambda;

    public FredholmEquation(
        Fun<T> kernel, Interval<T> interval, ComplexNumber<T> lambda, CancellationToken cancellation)
        : base(interval, y => y - lambda * y.Fredholm(kernel), cancellation) =>
        (this.kernel, this.lambda) = (kernel, lambda);

    private protected override LinearSolution<T> Solve(Fun<T> f, EquationOptions<T> options)
    {
        if (!f.Contains(Interval.Start) || !f.Contains(Interval.End))
        {
            throw new ArgumentException(
                $"The integral runs over {Interval}, which is not within the right side's interval {f.Domain}. "
                + "The solution is needed wherever it is integrated: give the right side on all of that.");
        }

        LinearSolution<T> inner = base.Solve(f, options);
        if (f.HasDomain(Interval))
            return inner;

        Fun<T> y = inner.Derivatives[0];
        Fun<T> image = Image(y, f.Domain.RequireBounded(), options);
        if (Solver.Gain is { } gain && y.IsPolynomial && image.IsPolynomial)
        {
            T own = y.Pieces.Max(piece => piece.Error), carried = image.Pieces.Max(piece => piece.Error);

            // A large K and the inverse are large for different functions. Up to the heuristic 16, ignoring that
            // wastes about a digit at most.
            if (carried > T.ScaleB(own, 4))
            {
                T share = T.Min(carried, own / gain * OuterGain(f.Domain, options));
                image = Image(y.WithErrors(_ => T.Zero), f.Domain, options).WithErrors(error => error + share);
            }
        }

        Fun<T> whole = f.Plain + image;
        if (whole.IsPolynomial && image.Pieces.Count > 1)
        {
            // A kink has left breakpoints at c and d, so the better values between them can stay.
            IEnumerable<Piece<T>> outer = whole.Pieces.Where(piece => !y.Contains(piece.Interval.Midpoint));
            whole = Fun.FromPieces([.. outer, .. y.Pieces]);
        }

        return inner with { Derivatives = [whole], RelativeError = RelativeError(whole) ?? inner.RelativeError };
    }

    private static T? RelativeError(Fun<T> y)
    {
        if (!y.IsPolynomial || T.IsZero(y.Norm()))
            return null;
        Interval<T>[] panels = [.. y.Pieces.Select(piece => piece.Interval)];
        return PanelSeries<T>.RootMeanSquare(panels, p => y.Pieces[p].Error)
            / PanelSeries<T>.RootMeanSquare(panels, p => y.Pieces[p].Series.Rms);
    }

    private Fun<T> Image(Fun<T> y, Interval<T> domain, EquationOptions<T> options) =>
        KernelIntegral<T>.Of(kernel, isCausal: false, y, domain, options.CancellationToken).OrThrow() * lambda;

    /// <summary>How much λK (I − λK)⁻¹ magnifies errors. Random signs measure its Frobenius norm.</summary>
    private T OuterGain(Interval<T> domain, EquationOptions<T> options)
    {
        Series<T> signs = OrthonormalBasis<T>.ToLegendre<RealNumber<T>>(
            NormEstimate<RealNumber<T>, T>.Probe(kernel.Degree + 8));
        LinearSolution<T> response = base.Solve(new([new Piece<T>(Interval, signs)]), options with { Progress = null });
        return T.ScaleB(Image(response.Derivatives[0], domain, options).Norm() / T.Sqrt(domain.Length), 1);
    }
}
