using FastFred.Kernels.Numbers;
using FastFred.Kernels.VolterraMatrices;
using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Panels;

/// <summary>
/// The operator on one panel of a kernel with one polynomial for t ≤ x and another for t ≥ x. The first part is a
/// Volterra matrix, and the second is one between two reflections, which change the sign of odd rows and columns:
/// <code>
///   K[m,n] = B(k₊)[m,n] + (−1)^(m+n) B(k₋)[m,n],    k₊(s) = k(s),  k₋(s) = k(−s),  s ≥ 0.
/// </code>
/// B is linear in the kernel, so entries with m + n even come from k₊ + k₋ and the others from k₊ − k₋.
/// </summary>
internal sealed class VolterraBlock<T> : KernelBlock<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Series<T> forward, backward;
    private readonly Lazy<Band> sum, difference;

    /// <summary>Takes k₊ and k₋ on [0, length].</summary>
    public VolterraBlock(Series<T> forward, Series<T> backward, T length)
    {
        T half = T.ScaleB(length, -1);
        (this.forward, this.backward) = (forward * half, backward * half);
        sum = new(() => new(this.forward + this.backward));
        difference = T.IsZero(backward.Largest()) ? sum : new(() => new(this.forward + -this.backward));
    }

    public override int Bandwidth => Math.Max(forward.Length, backward.Length);

    public override bool IsReal => forward.IsReal && backward.IsReal;

    public override bool IsEven => AgreeToRounding(forward, backward);

    /// <summary>Whether the kernel vanishes on a side of 0, which makes this a Volterra operator.</summary>
    public bool IsOneSided => T.IsZero(forward.Largest()) || T.IsZero(backward.Largest());

    public override void WriteColumn<TScalar>(int column, int first, int step, Span<TScalar> destination)
    {
        // Rows of the two parities come from different kernels.
        MatrixMemory.Require<T>(Bandwidth + 1, column);
        for (int i = 0; i < Math.Min(2 / step, destination.Length); i++)
        {
            Band band = ((first + i + column) % 2 == 0 ? sum : difference).Value;
            band.WriteEveryOtherRow(column, first + i, destination[i..], 2 / step);
        }
    }

    public override Series<T> Apply(Series<T> function, CancellationToken cancellation) =>
        Convolve(forward, function, cancellation) + Convolve(backward, function.Reflect(), cancellation).Reflect();

    public override KernelBlock<TOther> Round<TOther>(int droppedBits) =>
        new VolterraBlock<TOther>(
            Round<TOther>(forward, droppedBits), Round<TOther>(backward, droppedBits), TOther.One + TOther.One);

    private static Series<T> Convolve(Series<T> kernel, Series<T> function, CancellationToken cancellation) =>
        T.IsZero(kernel.Largest()) ? Series<T>.Zero : Canonical<T>.LeftEnd(kernel, function, OneThread(cancellation));

    /// <summary>The Volterra matrix of a real or complex kernel.</summary>
    private sealed class Band(Series<T> kernel)
    {
        private readonly VolterraBand<T> real = new(kernel.Real);
        private readonly VolterraBand<T>? imaginary = kernel.IsReal ? null : new(kernel.Imaginary);

        // In the orthonormal basis, the entry (2m+1) ρ[m,n] becomes √(2m+1) ρ[m,n] √(2n+1).
        public void WriteEveryOtherRow<TScalar>(int column, int first, Span<TScalar> destination, int stride)
            where TScalar : struct, IScalar<TScalar, T>
        {
            ReadOnlySpan<T> weights = OrthonormalBasis<T>.Weights(Math.Max(column, first + 2 * destination.Length));
            VolterraBand<T>.Columns x = real.Through(column), y = imaginary?.Through(column) ?? default;
            (T weight, Scale<T> scale) = (weights[column], real.Scale);
            for (int i = 0, row = first; i < destination.Length; i += stride, row += 2)
            {
                T factor = weights[row] * weight;
                destination[i] = TScalar.FromParts(
                    x[row, column] * factor * scale,
                    TScalar.IsComplex && imaginary is not null ? y[row, column] * factor * imaginary.Scale : T.Zero);
            }
        }
    }
}
