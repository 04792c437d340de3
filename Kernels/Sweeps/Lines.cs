using FastFred.Kernels.Memory;

namespace FastFred.Kernels.Sweeps;

/// <summary>The two lines that a sweep keeps alive.</summary>
/// <param name="Even">Is overwritten by steps 0, 2, 4, …</param>
/// <param name="Odd">Is overwritten by steps 1, 3, 5, …</param>
/// <param name="End">The index from which both are zero at the start.</param>
internal readonly record struct Lines<T>(Buffer<T> Even, Buffer<T> Odd, int End)
{
    /// <summary>Index 0 of the line that the step writes.</summary>
    [MethodImpl(AggressiveInlining)]
    public ref T Of(int step) => ref (step & 1) == 0 ? ref Even[0] : ref Odd[0];
}
