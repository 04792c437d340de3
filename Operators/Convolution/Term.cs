namespace FastFred.Operators;

/// <summary>One polynomial of the sum that makes up a convolution. It is zero outside its cells.</summary>
/// <param name="Cells">The cells of the mesh that it covers.</param>
/// <param name="Series">Its Legendre coefficients on the stretch that those cells stand for.</param>
/// <param name="Scale">The size of the numbers it came from, beside which its rounding errors are to be seen.</param>
/// <param name="Error">The error of its values.</param>
internal sealed record Term<T>(Cells Cells, Series<T> Series, T Scale, T Error)
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The sum with a term on the same cells.</summary>
    public Term<T> Plus(Term<T> other) =>
        new(Cells, Sliding<T>.RequireFinite(Series + other.Series), T.Max(Scale, other.Scale), Error + other.Error);
}
