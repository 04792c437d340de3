namespace FastFred.Operators.Equations.Linear;

/// <summary>
/// Scale · F₁ F₂ … y⁽ᵏ⁾. So 3 p(x) ∫ₐˣ k(x − t) q(t) y′(t) dt has the scale 3, the factors p, Volterra k and q, and
/// the order 1.
/// </summary>
/// <param name="Scale">A number, with its error beyond rounding.</param>
/// <param name="Factors">The operators, outermost first. There may be none.</param>
/// <param name="Order">k.</param>
internal sealed record LinearTerm<T>(Sample<T> Scale, Factor<T>[] Factors, int Order)
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>Whether the term's value at x depends on y⁽ᵏ⁾(x) alone.</summary>
    public bool IsLocal => Array.TrueForAll(Factors, factor => factor.IsLocal);
}
