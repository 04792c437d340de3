namespace FastFred.Kernels;

/// <summary>
/// The four-term recurrence of a convolution matrix, in terms of ρ[m,n] = R[m,n]/(2m+1):
/// <code>(ρ[m,n+1] − ρ[m,n−1]) / (2n+1) = r (ρ[m−1,n] − ρ[m+1,n]) / (2m+1)</code>
/// It reads the same along columns and along rows but for the factor, which is r(2n+1) for a step to the right and
/// −(2m+1)/r for a step up. A step is stable where |factor| ≤ 2·index + 1.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct FourTermStencil<T, TLanes>(T factor, ref T inverseOdd) : IStencil<TLanes>
    where TLanes : struct, ILanes<TLanes, T>
{
    private readonly TLanes factor = TLanes.Broadcast(factor);
    private readonly ref T inverseOdd = ref inverseOdd;

    public static bool IsRagged => true;

    [MethodImpl(AggressiveInlining)]
    public TLanes Next(TLanes left, TLanes middle, TLanes right, TLanes previous, nint index) =>
        TLanes.MultiplyAdd(factor * TLanes.Load(ref inverseOdd, index), left - right, previous);
}
