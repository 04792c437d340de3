namespace FastFred.Operators;

/// <summary>
/// The truncations to try in turn. A smooth kernel's operator has finite rank and needs only one, which is kept with
/// its factorizations. With a kink or a jump at 0 the matrix is banded and infinite, and they grow by half each time.
/// </summary>
internal sealed class TruncationLadder<T>(Fun<T> kernel, Interval<T> interval)
    where T : struct, IFloatingPointIeee754<T>
{
    private Truncation<T>? whole;

    public Discretization<T> Discretization { get; } = new(kernel, interval);

    public bool IsSmooth => Discretization.IsSmooth;

    /// <summary>The truncation of a smooth kernel.</summary>
    public Truncation<T> Whole(CancellationToken cancellation) =>
        whole ??= new(Discretization, Discretization.Bandwidth, cancellation);

    /// <summary>
    /// The size likely to resolve the first <paramref name="modes"/> eigenfunctions of a kinked kernel. The bandwidth
    /// covers the kernel's own oscillations, each half wave takes π/2 degrees, and each digit about one more.
    /// </summary>
    public int SizeFor(int modes) =>
        Discretization.Bandwidth + 7 * modes / 4 + Rounding<T>.Bits / 4;

    /// <summary>
    /// Truncations from the size for <paramref name="first"/> modes to that for <paramref name="last"/>.
    /// </summary>
    public IEnumerable<Truncation<T>> Climb(int first, int last, CancellationToken cancellation)
    {
        if (IsSmooth)
        {
            yield return Whole(cancellation);
            yield break;
        }

        // Stopping at a size just past the limit, rather than at the limit, keeps every step a full one.
        for (int size = SizeFor(first); size < 3 * SizeFor(last) / 2; size += size / 2)
            yield return new(Discretization, size, cancellation);
    }
}
