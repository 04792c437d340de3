using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using FastFred.Precision;

namespace FastFred.Kernels.Simd;

/// <summary>The widest lanes that a kernel may use.</summary>
internal enum LaneWidth
{
    Scalar,
    Vector,
    Vector512,
}

/// <summary>Work that is written for lanes of any width.</summary>
internal interface ILaneKernel<T>
{
    void Run<TLanes>()
        where TLanes : struct, ILanes<TLanes, T>;
}

/// <summary>Chooses the lanes for a number type on this machine.</summary>
internal static class Lanes
{
    /// <summary>The most numbers in any lanes: 16 floats.</summary>
    public const int MaxCount = 16;

    public static LaneWidth Widest =>
        Vector512.IsHardwareAccelerated && Avx512F.IsSupported ? LaneWidth.Vector512
        : HasVector ? LaneWidth.Vector
        : LaneWidth.Scalar;

    private static bool HasFusedMultiplyAdd => Fma.IsSupported || AdvSimd.Arm64.IsSupported;

    private static bool HasVector => Vector.IsHardwareAccelerated && (Vector<byte>.Count == 16
        ? Ssse3.IsSupported || AdvSimd.Arm64.IsSupported
        : Vector<byte>.Count == 32 && Avx2.IsSupported);

    public static bool IsVectorized<T>() =>
        typeof(T) == typeof(double) || typeof(T) == typeof(float) || typeof(T) == typeof(DoubleDouble);

    /// <summary>Whether there are lanes for the type, if only for its sweeps.</summary>
    public static bool IsKnown<T>() => IsVectorized<T>() || typeof(T) == typeof(Octuple);

    /// <summary>How many numbers the widest lanes hold.</summary>
    public static int CountOf<T>() => !IsVectorized<T>() || Widest == LaneWidth.Scalar ? 1
        : (Widest == LaneWidth.Vector512 ? 64 : Vector<byte>.Count) / Math.Min(Unsafe.SizeOf<T>(), sizeof(double));

    public static void Run<T, TKernel>(TKernel kernel, LaneWidth width)
        where T : INumber<T>
        where TKernel : ILaneKernel<T>, allows ref struct
    {
        bool isHardware = typeof(T) == typeof(double) || typeof(T) == typeof(float);
        bool is512 = width == LaneWidth.Vector512 && Widest == LaneWidth.Vector512;
        bool isVector = width != LaneWidth.Scalar && HasVector;
        if (isHardware && is512)
            kernel.Run<Vector512Lanes<T>>();
        else if (isHardware && isVector)
            kernel.Run<VectorLanes<T>>();
        else if (typeof(T) == typeof(DoubleDouble) && is512)
            kernel.Run<DoubleDoubleLanes<T, Vector512Lanes<double>, Eager>>();
        else if (typeof(T) == typeof(DoubleDouble) && isVector)
            kernel.Run<DoubleDoubleLanes<T, VectorLanes<double>, Eager>>();
        else
            kernel.Run<ScalarLanes<T>>();
    }

    /// <summary>Runs on the lanes that suit a sweep, whose lines are packed and whose entries are modest.</summary>
    public static void RunPacked<T, TKernel>(TKernel kernel, LaneWidth width)
        where T : INumber<T>
        where TKernel : ILaneKernel<T>, allows ref struct
    {
        bool is512 = width == LaneWidth.Vector512 && Widest == LaneWidth.Vector512;
        bool isVector = width != LaneWidth.Scalar && HasVector;
        if (typeof(T) == typeof(DoubleDouble) && is512)
            kernel.Run<DoubleDoubleLanes<T, Vector512Lanes<double>, Lazy>>();
        else if (typeof(T) == typeof(DoubleDouble) && isVector)
            kernel.Run<DoubleDoubleLanes<T, VectorLanes<double>, Lazy>>();
        else if (typeof(T) == typeof(Octuple) && is512)
            kernel.Run<FixedPoint512Lanes<T>>();
        else if (typeof(T) == typeof(Octuple) && isVector && HasFusedMultiplyAdd)
            kernel.Run<FixedPointLanes<T>>();
        else
            Run<T, TKernel>(kernel, width);
    }

    /// <summary>How many numbers' worth of memory a line of this length takes when it is packed.</summary>
    public static int Room<T>(int length) =>
        RoundUp(typeof(T) == typeof(Octuple) ? (int)(RoundUp(length) * 7L / 5) + MaxCount : length);

    /// <summary>How many of these numbers fill whole vectors, for the passes that take linear time.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int InVectors<T>(int count) =>
        typeof(T) == typeof(double) && Vector.IsHardwareAccelerated && count >= MaxCount ? count & -Vector<T>.Count : 0;

    /// <summary>The least multiple of <see cref="MaxCount"/> that is at least <paramref name="length"/>.</summary>
    public static int RoundUp(int length) => (length + MaxCount - 1) & -MaxCount;
}
