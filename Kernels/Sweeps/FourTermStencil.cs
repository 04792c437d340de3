using FastFred.Kernels.Memory;
using FastFred.Kernels.Numbers;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Sweeps;

/// <summary>
/// The four-term recurrence of a convolution matrix, in terms of ρ[m,n] = R[m,n]/(2m+1):
/// <code>(ρ[m,n+1] − ρ[m,n−1]) / (2n+1) = r (ρ[m−1,n] − ρ[m+1,n]) / (2m+1)</code>
/// It reads the same along columns and along rows but for the ratio, which is r for a step to the right and −1/r for
/// a step up. A step is stable where |ratio| · odd ≤ 2·index + 1.
/// </summary>
/// <param name="odd">2n + 1 for a step from line n.</param>
/// <param name="factors">ratio/(2·index + 1), as a packed line.</param>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct FourTermStencil<T, TLanes>(int odd, ref T factors) : IPairedStencil<TLanes>
    where T : INumber<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    private readonly TLanes odd = TLanes.Broadcast(T.CreateChecked(odd));
    private readonly ref T factors = ref factors;

    public static bool IsRagged => true;

    /// <summary>The factors, in the buffer given unless the ratio is 1.</summary>
    public static Buffer<T> Factors(T ratio, CachedSequence<T> inverseOdds, int length, Buffer<T> room)
    {
        Buffer<T> inverseOdd = inverseOdds.Take<TLanes>(length);
        if (ratio == T.One)
            return inverseOdd;
        TLanes scale = TLanes.Broadcast(ratio);
        for (nint i = 0; i < length; i += TLanes.Count)
            TLanes.Write(scale * TLanes.Read(ref inverseOdd[0], i), ref room[0], i);
        return room;
    }

    [MethodImpl(AggressiveInlining)]
    public TLanes Next(TLanes left, TLanes middle, TLanes right, TLanes previous, nint index) =>
        TLanes.MultiplyAdd(TLanes.MultiplyWhole(odd, TLanes.Read(ref factors, index)), left - right, previous);

    [MethodImpl(AggressiveInlining)]
    public TLanes Margin(TLanes previous) => previous;
}
