namespace FastFred.Operators.Equations.Linear;

/// <summary>
/// The form in which every discretisation takes a linear equation: the sum of the terms is the right side, on the
/// interval [a, b], and the sum of each condition's terms is its value.
/// </summary>
/// <remarks>
/// There are as many conditions as the order m. The terms that are local in y⁽ᵐ⁾ add up to a coefficient that does not
/// vanish, or else there are none and the equation is of Abel's first kind. No value of y⁽ᵐ⁾ at a point is asked for.
/// </remarks>
/// <param name="Interval">[a, b], which is bounded.</param>
/// <param name="Terms">The operator.</param>
/// <param name="RightSide">A function on [a, b], with no gaps.</param>
/// <param name="Conditions">The conditions.</param>
internal sealed record LinearProblem<T>(
    Interval<T> Interval, LinearTerm<T>[] Terms, Fun<T> RightSide, LinearCondition<T>[] Conditions)
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The highest derivative in the equation.</summary>
    public int Order => Terms.Max(term => term.Order);

    /// <summary>Whether no term is local in the highest derivative.</summary>
    public bool IsFirstKind => !Array.Exists(Terms, term => term.IsLocal && term.Order == Order);

    /// <summary>Whether y(x) depends on nothing to the right of x, as in an initial value problem.</summary>
    public bool IsCausal =>
        Terms.All(term => term.Factors.All(factor => factor.IsCausal))
        && Conditions.SelectMany(condition => condition.Terms)
            .All(term => term.Factors is [Factor<T>.ValueAt value] && value.Point == Interval.Start);

    /// <summary>The factors of the equation and of its conditions.</summary>
    public IEnumerable<Factor<T>> Factors =>
        Terms.Concat(Conditions.SelectMany(condition => condition.Terms)).SelectMany(term => term.Factors);
}

/// <summary>A linear functional of y and the value that it must have.</summary>
/// <param name="Terms">Terms whose first factor is an integral or a value at a point.</param>
/// <param name="Value">The value, with its error.</param>
internal sealed record LinearCondition<T>(LinearTerm<T>[] Terms, Sample<T> Value)
    where T : struct, IFloatingPointIeee754<T>;
