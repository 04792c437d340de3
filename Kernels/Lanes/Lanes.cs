using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using FastFred.Precision;

namespace FastFred.Kernels;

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

    private static bool HasVector =>
        Vector.IsHardwareAccelerated && (Vector<byte>.Count == 16 || (Vector<byte>.Count == 32 && Avx2.IsSupported));

    public static bool IsVectorized<T>() =>
        typeof(T) == typeof(double) || typeof(T) == typeof(float) || typeof(T) == typeof(DoubleDouble);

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
            kernel.Run<DoubleDoubleLanes<T, Vector512Lanes<double>>>();
        else if (typeof(T) == typeof(DoubleDouble) && isVector)
            kernel.Run<DoubleDoubleLanes<T, VectorLanes<double>>>();
        else
            kernel.Run<ScalarLanes<T>>();
    }

    /// <summary>The least multiple of <see cref="MaxCount"/> that is at least <paramref name="length"/>.</summary>
    public static int RoundUp(int length) => (length + MaxCount - 1) & -MaxCount;
}
