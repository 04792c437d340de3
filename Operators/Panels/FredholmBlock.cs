using FastFred.Kernels;
using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Panels;

/// <summary>The operator of a kernel that is one polynomial. It vanishes beyond as many rows and columns.</summary>
internal sealed class FredholmBlock<T>(Series<T> kernel, T targetLength, T sourceLength) : EntryBlock<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly T ratio = targetLength / sourceLength;

    // The factor is dt over the canonical dt.
    private readonly Series<T> scaled = kernel * T.ScaleB(sourceLength, -1);
    private volatile Parts? parts;

    public override int Bandwidth => scaled.Length;

    public override bool IsReal => scaled.IsReal;

    public override bool IsEven => AgreeToRounding(scaled, scaled.Reflect());

    protected override ComplexNumber<T> this[int row, int column]
    {
        get
        {
            if (row + column >= scaled.Length)
                return default;
            (FredholmMatrix<T> real, FredholmMatrix<T>? imaginary) = parts ??= Build();
            return new(real[row, column], imaginary?[row, column] ?? T.Zero);
        }
    }

    public override Series<T> Apply(Series<T> function, CancellationToken cancellation) =>
        Canonical<T>.Middle(scaled, function, ratio, OneThread(cancellation));

    public override (int Start, int End) RowsOf(int column) => (0, Math.Max(0, scaled.Length - column));

    public override KernelBlock<TOther> Round<TOther>(int droppedBits) => new FredholmBlock<TOther>(
        Round<TOther>(scaled, droppedBits), TOther.ScaleB(TOther.CreateSaturating(ratio), 1), TOther.One + TOther.One);

    private Parts Build()
    {
        MatrixMemory.Require<T>(scaled.Length, scaled.Length);
        return new(new(scaled.Real, ratio), IsReal ? null : new(scaled.Imaginary, ratio));
    }

    private sealed record Parts(FredholmMatrix<T> Real, FredholmMatrix<T>? Imaginary);
}
