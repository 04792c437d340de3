using static System.FormattableString;

namespace FastFred.Operators;

/// <summary>How much I − K magnifies errors, and the point at which that leaves no answer.</summary>
/// <param name="Norm">‖I − K‖.</param>
/// <param name="InverseNorm">‖(I − K)⁻¹‖.</param>
/// <param name="Noise">The errors in K, over ε.</param>
internal readonly record struct Conditioning<T>(T Norm, T InverseNorm, T Noise)
    where T : struct, IFloatingPointIeee754<T>
{
    // Error estimates are first-order and good to a small factor, so fewer than two digits may well be none.
    private static readonly T WorstError = T.One / T.CreateChecked(100);

    public T Number => Norm * InverseNorm;

    /// <summary>Refuses, before any work, a kernel whose rounding errors swamp the term y of the equation.</summary>
    public static T RequireModerate(T noise) => Rounding<T>.Slack(noise) <= WorstError
        ? noise
        : throw new NumericalException(
            Invariant($"Lambda times the kernel is too large ({noise:G2} in norm, over the kernel's whole interval): ")
            + "its rounding errors swamp y, as in an ill-posed equation of the first kind. Use a higher precision, "
            + "a smaller lambda, or a kernel on no larger an interval than it needs.");

    public static void RequireDigits(T relativeError)
    {
        if (!(relativeError <= WorstError))
        {
            throw new NumericalException(
                Invariant($"No digit of the solution can be trusted: its relative error may be {relativeError:G2}. ")
                + "The equation is too ill-conditioned for this right side. Use a higher precision.");
        }
    }

    /// <summary>Refuses an operator that is singular to within its own rounding errors.</summary>
    public Conditioning<T> RequireRegular()
    {
        if (InverseNorm * Perturbation(T.Zero, T.One) <= WorstError)
            return this;

        string condition = T.IsFinite(Number) ? Invariant($"condition number {Number:G2}") : "exactly singular";
        throw new NumericalException(InverseNorm >= Noise
            ? $"Lambda is at or too near the reciprocal of an eigenvalue of the operator ({condition}), so the "
                + "equation is singular: it has no unique solution. Change lambda, or use a higher precision."
            : $"Lambda is so large that the equation is singular to working precision ({condition}): "
                + "its reciprocal is too near the small eigenvalues. Use a higher precision or a smaller lambda.");
    }

    /// <summary>The change in f that would explain the rounding errors.</summary>
    /// <param name="terms">The size of f and y together.</param>
    /// <param name="integrated">The size of what the errors of K act on.</param>
    public T Perturbation(T terms, T integrated) => Rounding<T>.Slack(terms + (Norm + Noise) * integrated);
}
