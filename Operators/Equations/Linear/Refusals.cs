using static System.FormattableString;

namespace FastFred.Operators.Equations.Linear;

/// <summary>Why a linear problem has no answer.</summary>
internal static class Refusals
{
    public static NumericalException DependentConditions() => new(
        "The conditions are not independent: one of them repeats or contradicts the others, so the problem is "
        + "singular. Replace it by one that says something new.");

    public static NumericalException Singular(int order, string condition, bool isResonant) => new(
        order > 0
            ? $"The problem is singular ({condition}): with zero data it has a solution other than 0, or very nearly, "
                + "so it has no unique solution. Change a condition or a coefficient, or use a higher precision."
        : isResonant
            ? $"Lambda is at or too near the reciprocal of an eigenvalue of the operator ({condition}), so the "
                + "equation is singular: it has no unique solution. Change lambda, or use a higher precision."
            : $"Lambda is so large that the equation is singular to working precision ({condition}): "
                + "its reciprocal is too near the small eigenvalues. Use a higher precision or a smaller lambda.");

    public static NumericalException Swamped<T>(T size) => new(
        Invariant($"Lambda times the kernel is too large ({size:G2} in norm, over its whole interval): ")
        + "its rounding errors swamp y, as in an ill-posed equation of the first kind. Use a higher precision, "
        + "a smaller lambda, or a kernel on no larger an interval than it needs.");

    public static NumericalException Overflow() => new("The solution overflows. Scale the equation down.");

    public static NumericalException NoDigits<T>(T relativeError) => new(
        Invariant($"No digit of the solution can be trusted: its relative error may be {relativeError:G2}. ")
        + "The equation is too ill-conditioned for this right side. Use a higher precision.");

    public static NumericalException TooFast<T>(T place) => new(
        "Solutions of this equation grow exponentially, so fast that they overflow or cannot be followed beyond "
        + Invariant($"x = {place:G6}. Use a shorter interval or smaller coefficients."));
}

/// <summary>The points at which errors leave no answer.</summary>
internal static class Refusals<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>Estimates are good only to a small factor, so fewer than two digits may well be none.</summary>
    public static readonly T WorstError = T.One / T.CreateChecked(100);
}
