using FastFred.Operators.Panels;

namespace FastFred.Operators.Equations.Banded.Matrices;

/// <summary>An equation on some panels as blocks of matrices, in units in which they make up [-1, 1].</summary>
/// <param name="Order">The highest derivative.</param>
/// <param name="HalfLengths">Half the length of each panel.</param>
/// <param name="Terms">The terms of the equation and of its conditions.</param>
/// <param name="Scales">The factor of the equation's rows on each panel.</param>
internal sealed record BlockEquation<T>(int Order, T[] HalfLengths, BlockTerm<T>[] Terms, T[] Scales)
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>Entries vanish where row and column differ by more than this.</summary>
    public int Bandwidth => HalfLengths.Length * (Terms.Max(term => term.Bandwidth) + 2 * Order + 1) - 1;

    public bool IsReal => Terms.All(term => T.IsZero(term.Scale.Imaginary) && term.Blocks.All(block => block.IsReal));

    /// <summary>Whether the matrix is a multiple of the identity beyond its first band.</summary>
    public bool IsFinite => IsOfOrderZeroOnOnePanel
        && Terms.All(term => term.Bandwidth == 0 || term.Blocks.Any(block => block is FredholmBlock<T>));

    /// <summary>Whether even and odd degrees keep apart, which leaves two systems of half the size.</summary>
    public bool KeepsParity => IsOfOrderZeroOnOnePanel && Terms.All(term => term.Blocks.All(block => block.IsEven));

    private bool IsOfOrderZeroOnOnePanel => Order == 0 && HalfLengths.Length == 1;

    /// <summary>The same in another precision, with only the coefficients that matter to all but some bits.</summary>
    public BlockEquation<TOther> Round<TOther>(int droppedBits)
        where TOther : struct, IFloatingPointIeee754<TOther>
    {
        static TOther[] All(T[] numbers) => Array.ConvertAll(numbers, TOther.CreateSaturating);
        BlockTerm<TOther>[] terms = Array.ConvertAll(Terms, term => term.Round<TOther>(droppedBits));
        return new(Order, All(HalfLengths), terms, All(Scales));
    }
}
