using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Memory;

/// <summary>Converts buffers in place, from rows of numbers to the packed lines of some lanes or back.</summary>
internal interface IPacking<T>
{
    static abstract void Apply(Buffer<T> buffer);
}

internal readonly struct Pack<T, TLanes> : IPacking<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    // From the end, since packed entries may be the longer.
    [MethodImpl(AggressiveOptimization)]
    public static void Apply(Buffer<T> buffer)
    {
        ref T line = ref buffer[0];
        for (nint i = (buffer.Length - 1) & -TLanes.Count; i >= 0; i -= TLanes.Count)
            TLanes.Write(TLanes.Load(ref line, i), ref line, i);
    }
}

internal readonly struct Unpack<T, TLanes> : IPacking<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    [MethodImpl(AggressiveOptimization)]
    public static void Apply(Buffer<T> buffer)
    {
        ref T line = ref buffer[0];
        for (nint i = 0; i < buffer.Length; i += TLanes.Count)
            TLanes.Read(ref line, i).Store(ref line, i);
        buffer.Slice(buffer.Length, Lanes.Room<T>(buffer.Length) - buffer.Length).Span.Clear();
    }
}
