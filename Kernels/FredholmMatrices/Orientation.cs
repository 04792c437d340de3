using FastFred.Kernels.Memory;
using FastFred.Kernels.Numbers;

namespace FastFred.Kernels.FredholmMatrices;

/// <summary>
/// Reduces a product with R or its transpose, for any r, to one with the ρ that the sweeps make or its transpose:
/// R = Dρ with D = diag(2m+1), and for r &lt; 1, ρ_r = S ρ_{1/r}ᵀ S with S = diag((−1)^m).
/// </summary>
internal readonly struct Orientation(bool flipped, bool transposed)
{
    // Entries past the kernel's degree cannot affect a product. Some are checked all the same, but a bounded number,
    // so that the cost is independent of the function's degree.
    private const int CheckedSurplus = 4096;

    /// <summary>Whether the columns of ρ act as columns in the product.</summary>
    public bool IsUpright => flipped == transposed;

    public static void Check<T>(
        ReadOnlySpan<T> vector, int size, [CallerArgumentExpression(nameof(vector))] string name = "")
        where T : INumber<T> =>
        Arguments.Series(vector[..Math.Min(vector.Length, size + CheckedSurplus)], name);

    /// <summary>Puts the vector that ρ is to multiply into a zeroed buffer.</summary>
    public Scale<T> Prepare<T>(ReadOnlySpan<T> vector, Buffer<T> operand)
        where T : INumber<T>
    {
        var scale = Scale<T>.Extract(vector[..Math.Min(vector.Length, operand.Length)], operand.Span);
        Weigh(operand.Span, byOdd: transposed);
        return scale;
    }

    public void Finish<T>(Buffer<T> product, Scale<T> scale, Span<T> destination)
        where T : INumber<T>
    {
        Weigh(product.Span, byOdd: !transposed);
        scale.Restore(product.Span, destination);
    }

    private void Weigh<T>(Span<T> vector, bool byOdd)
        where T : INumber<T>
    {
        if (byOdd)
            Diagonals.MultiplyByOdd(vector);
        if (flipped)
            Diagonals.Alternate(vector);
    }
}
