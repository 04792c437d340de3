using FastFred.Operators.Convolution.Layout;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Convolution.Pairs;

/// <summary>One polynomial of the sum that makes up a convolution. It is zero outside its cells.</summary>
/// <param name="Cells">The cells of the mesh that it covers.</param>
/// <param name="Series">Its Legendre coefficients on the stretch that those cells stand for.</param>
/// <param name="Scale">The size of the numbers it came from, beside which its rounding errors are to be seen.</param>
/// <param name="Error">The error of its values.</param>
internal readonly record struct Term<T>(Cells Cells, Series<T> Series, T Scale, T Error)
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>How many of the coefficients count.</summary>
    public int Length { get; private init; } = Series.Length;

    /// <summary>
    /// The finished term, without the coefficients that are not worth restricting. A sum goes down at most 23 levels,
    /// which together drop about as much as its last trimming does.
    /// </summary>
    public Term<T> Finished() =>
        this with { Length = RangeChecks<T>.RequireFinite(Series).TrimmedLength(T.ScaleB(Scale, -4)) };

    /// <summary>The sum with a term on the same cells.</summary>
    public Term<T> Plus(Term<T> other) =>
        new Term<T>(Cells, Series + other.Series, T.Max(Scale, other.Scale), Error + other.Error).Finished();
}
