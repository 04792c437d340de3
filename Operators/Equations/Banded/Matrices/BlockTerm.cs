using FastFred.Operators.Panels;

namespace FastFred.Operators.Equations.Banded.Matrices;

/// <summary>A term as a product of block matrices.</summary>
/// <param name="Scale">The number that multiplies it.</param>
/// <param name="Factors">For each factor, outermost first, the block to each panel from each panel.</param>
/// <param name="Order">The derivative on which it acts.</param>
/// <param name="Condition">The condition to which it belongs, or null in the equation.</param>
internal sealed record BlockTerm<T>(ComplexNumber<T> Scale, KernelBlock<T>?[][,] Factors, int Order, int? Condition)
    where T : struct, IFloatingPointIeee754<T>
{
    public IEnumerable<KernelBlock<T>> Blocks => Factors.SelectMany(blocks => blocks.OfType<KernelBlock<T>>());

    public int Bandwidth { get; } =
        Factors.Sum(blocks => blocks.OfType<KernelBlock<T>>().Max(block => (int?)block.Bandwidth) ?? 0);

    public BlockTerm<TOther> Round<TOther>(int droppedBits)
        where TOther : struct, IFloatingPointIeee754<TOther>
    {
        KernelBlock<TOther>?[,] Each(KernelBlock<T>?[,] blocks)
        {
            var rounded = new KernelBlock<TOther>?[blocks.GetLength(0), blocks.GetLength(1)];
            for (int target = 0; target < blocks.GetLength(0); target++)
            {
                for (int source = 0; source < blocks.GetLength(1); source++)
                    rounded[target, source] = blocks[target, source]?.Round<TOther>(droppedBits);
            }

            return rounded;
        }

        var scale = new ComplexNumber<TOther>(
            TOther.CreateSaturating(Scale.Real), TOther.CreateSaturating(Scale.Imaginary));
        return new(scale, Array.ConvertAll(Factors, Each), Order, Condition);
    }
}
