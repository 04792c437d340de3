using FastFred.Kernels;

namespace FastFred.Operators;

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
    private readonly GrowingMatrix sum, difference;

    /// <summary>Takes k₊ and k₋ on [0, length].</summary>
    public VolterraBlock(Series<T> forward, Series<T> backward, T length)
    {
        T half = T.ScaleB(length, -1);
        (this.forward, this.backward) = (forward * half, backward * half);
        sum = new(this.forward + this.backward);
        difference = T.IsZero(backward.Largest()) ? sum : new(this.forward + -this.backward);
    }

    public override int Bandwidth => Math.Max(forward.Length, backward.Length);

    public override bool IsReal => forward.IsReal && backward.IsReal;

    public override bool IsEven => AgreeToRounding(forward, backward);

    /// <summary>Whether the kernel vanishes on a side of 0, which makes this a Volterra operator.</summary>
    public bool IsOneSided => T.IsZero(forward.Largest()) || T.IsZero(backward.Largest());

    public override ComplexNumber<T> this[int row, int column] =>
        ((row + column) % 2 == 0 ? sum : difference)[row, column];

    public override Series<T> Apply(Series<T> function, CancellationToken cancellation) =>
        Convolve(forward, function, cancellation) + Convolve(backward, function.Reflect(), cancellation).Reflect();

    public override KernelBlock<TOther> Round<TOther>(int droppedBits) =>
        new VolterraBlock<TOther>(
            Round<TOther>(forward, droppedBits), Round<TOther>(backward, droppedBits), TOther.One + TOther.One);

    private static Series<T> Convolve(Series<T> kernel, Series<T> function, CancellationToken cancellation) =>
        T.IsZero(kernel.Largest()) ? Series<T>.Zero : Canonical<T>.LeftEnd(kernel, function, OneThread(cancellation));

    /// <summary>A Volterra matrix that is rebuilt twice as wide whenever a column beyond it is asked for.</summary>
    private sealed class GrowingMatrix(Series<T> kernel)
    {
        private volatile Parts? parts;

        public ComplexNumber<T> this[int row, int column]
        {
            get
            {
                if (Math.Abs(row - column) > kernel.Length)
                    return default;
                Parts? known = parts;
                if (known is null || column >= known.Real.Columns)
                    parts = known = Build(2 * Math.Max(column, kernel.Length) + 16);
                return new(known.Real[row, column], known.Imaginary?[row, column] ?? T.Zero);
            }
        }

        private Parts Build(int columns)
        {
            MatrixMemory.Require<T>(kernel.Length + 1, columns);
            return new(new(kernel.Real, columns), kernel.IsReal ? null : new(kernel.Imaginary, columns));
        }
    }

    private sealed record Parts(VolterraMatrix<T> Real, VolterraMatrix<T>? Imaginary);
}
