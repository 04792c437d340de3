using System.Runtime.InteropServices;

namespace FastFred.Kernels.Simd;

/// <summary>
/// Patterns for up to 32 lanes of doubles, each a window on a table. Loading one is quicker than comparing indices.
/// </summary>
internal static class Masks<T, TLanes>
    where TLanes : struct, IMaskedLanes<TLanes, T>
{
    private const int Middle = 32;
    private const long On = -1, One = 0x3FF0_0000_0000_0000;

    /// <summary>The mask of lanes 1, 3, 5, ….</summary>
    public static TLanes Odd
    {
        [MethodImpl(AggressiveInlining)]
        get => Window(
            [
                0, On, 0, On, 0, On, 0, On, 0, On, 0, On, 0, On, 0, On,
                0, On, 0, On, 0, On, 0, On, 0, On, 0, On, 0, On, 0, On,
            ],
            0);
    }

    /// <summary>The mask of the lanes from this one on, which lies in [0, 32].</summary>
    [MethodImpl(AggressiveInlining)]
    public static TLanes From(int lane) => Window(
        [
            0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
            On, On, On, On, On, On, On, On, On, On, On, On, On, On, On, On,
            On, On, On, On, On, On, On, On, On, On, On, On, On, On, On, On,
        ],
        Middle - lane);

    /// <summary>The mask of lanes [from, to), for any ends.</summary>
    [MethodImpl(AggressiveInlining)]
    public static TLanes Between(int from, int to) =>
        TLanes.Blend(From(Math.Clamp(to, 0, Middle)), default, From(Math.Clamp(from, 0, Middle)));

    /// <summary>The number 1 in a lane, which lies in [−1, 32], and 0 in the others.</summary>
    [MethodImpl(AggressiveInlining)]
    public static TLanes Unit(int lane) => Window(
        [
            0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
            One,
            0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
        ],
        Middle - lane);

    [MethodImpl(AggressiveInlining)]
    private static TLanes Window(ReadOnlySpan<long> table, int start) =>
        TLanes.Load(ref Unsafe.As<long, T>(ref MemoryMarshal.GetReference(table)), start);
}
