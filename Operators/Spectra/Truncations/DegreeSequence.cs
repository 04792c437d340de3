using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.Numbers;

namespace FastFred.Operators.Spectra.Truncations;

/// <summary>
/// Truncations of the paper's matrix. A smooth kernel needs only one, which is kept with its factorizations. With a
/// kink or a jump at 0 the matrix is banded and infinite, and they grow by half each time.
/// </summary>
internal sealed class DegreeSequence<T>(LegendreMatrix<T> discretization) : TruncationSequence<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // Beyond this many modes, a small truncation is tried first, in case the later ones are lost in rounding anyway.
    private const int FirstTry = 128;

    private Truncation<T>? whole;

    public override bool IsSmooth => discretization.IsSmooth;

    public override bool IsOneSided => discretization.IsOneSided;

    public override bool IsReal => discretization.IsReal;

    public override IEnumerable<Truncation<T>> Growing(int modes, int most, ParallelOptions parallel)
    {
        if (IsSmooth)
        {
            yield return whole ??= Truncate(discretization.Bandwidth, parallel.CancellationToken);
            yield break;
        }

        // Stopping at a size just past the limit, rather than at the limit, keeps every step a full one.
        for (int size = SizeFor(Math.Min(modes, FirstTry)); size < 3 * SizeFor(most) / 2; size += size / 2)
            yield return Truncate(size, parallel.CancellationToken);
    }

    // The bandwidth covers the kernel's own oscillations, each half wave takes π/2 degrees, and each digit about one.
    private int SizeFor(int modes) => discretization.Bandwidth + 7 * modes / 4 + Rounding<T>.Bits / 4;

    private Truncation<T> Truncate(int size, CancellationToken cancellation)
    {
        int rows = IsSmooth ? size : size + discretization.Bandwidth;
        Limits.RequireBytes<ComplexNumber<T>>((double)rows * size, $"The operator's {rows} by {size} matrix");
        DenseMatrix<ComplexNumber<T>> a = discretization.Section(rows, size, cancellation);

        // The recurrences that build the lower triangle for a kernel of degree M were measured to err by at most
        // (1 + √M/6) ε ‖A‖_F in the 2-norm, up to degree 2200. Factoring it adds about ε ‖A‖_F.
        T roundings = T.CreateChecked(2) + T.Sqrt(T.CreateChecked(discretization.Bandwidth)) / T.CreateChecked(6);
        Fun<T> ToFunction(ComplexNumber<T>[] u, Sample<T> _, T error) => discretization.ToFunction(u, error);
        return new(new(a, IsReal, roundings, discretization.KernelError, ToFunction)
        {
            IsWhole = IsSmooth,
            Remainder = IsSmooth
                ? T.Zero
                : a.Column(size - 1).ToArray().Aggregate(T.Zero, (sum, z) => sum + z.Magnitude),
        });
    }
}
