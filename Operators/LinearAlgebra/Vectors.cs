using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using FastFred.Kernels.Simd;
using FastFred.Operators.LinearAlgebra.Scalars;

namespace FastFred.Operators.LinearAlgebra;

/// <summary>Operations on spans of real or complex entries, on the kernels' lanes.</summary>
internal static class Vectors<TScalar, T>
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    private static readonly VectorLoops<TScalar, T> Loops = VectorLoops<TScalar, T>.For(Lanes.Widest);

    /// <summary>y += factor x, over the length of x.</summary>
    public static void AddScaled(TScalar factor, ReadOnlySpan<TScalar> x, Span<TScalar> y) =>
        Loops.AddScaled(factor, x, y[..x.Length]);

    /// <summary>x *= factor.</summary>
    public static void Scale(TScalar factor, Span<TScalar> x) => Loops.Scale(factor, x);

    /// <summary>x /= divisor, through the reciprocal where that is in range.</summary>
    public static void Divide(Span<TScalar> x, TScalar divisor)
    {
        TScalar reciprocal = (TScalar)T.One / divisor;
        if (T.IsNormal(T.Abs(reciprocal.Real) + T.Abs(reciprocal.Imaginary)))
        {
            Scale(reciprocal, x);
            return;
        }

        foreach (ref TScalar entry in x)
            entry /= divisor;
    }

    /// <summary>The sum of conj(x) y, over the length of x.</summary>
    public static TScalar Dot(ReadOnlySpan<TScalar> x, ReadOnlySpan<TScalar> y) => Loops.Dot(x, y[..x.Length]);

    /// <summary>(x, y) = (c x + s y, c y − conj(s) x), over the length of x.</summary>
    public static void Rotate(T cosine, TScalar sine, Span<TScalar> x, Span<TScalar> y) =>
        Loops.Rotate(cosine, sine, x, y[..x.Length]);

    /// <summary>The 2-norm, free of needless overflow and underflow.</summary>
    public static T Norm(ReadOnlySpan<TScalar> x)
    {
        // While the square of the sum is normal, the terms lost to underflow are far below its rounding error.
        T squares = Dot(x, x).Real;
        if (T.IsNormal(squares * squares))
            return T.Sqrt(squares);

        T largest = LargestPart(x);
        if (T.IsZero(largest) || !T.IsFinite(largest))
            return largest;
        int exponent = T.ILogB(largest);
        squares = T.Zero;
        foreach (T part in MemoryMarshal.Cast<TScalar, T>(x))
        {
            T scaled = T.ScaleB(part, -exponent);
            squares += scaled * scaled;
        }

        return T.ScaleB(T.Sqrt(squares), exponent);
    }

    /// <summary>The largest modulus of a real or imaginary part; NaN if any is NaN.</summary>
    public static T LargestPart(ReadOnlySpan<TScalar> x) => x.IsEmpty
        ? T.Zero
        : T.Abs(TensorPrimitives.MaxMagnitude(MemoryMarshal.Cast<TScalar, T>(x)));

    /// <summary>The index of the entry with the largest real or imaginary part.</summary>
    public static int IndexOfLargest(ReadOnlySpan<TScalar> x) =>
        TensorPrimitives.IndexOfMaxMagnitude(MemoryMarshal.Cast<TScalar, T>(x))
        / (TScalar.IsComplex ? 2 : 1);

    /// <summary>x *= 2^exponent, exactly unless it leaves the range.</summary>
    public static void ScaleByPowerOfTwo(int exponent, Span<TScalar> x)
    {
        foreach (ref T part in MemoryMarshal.Cast<TScalar, T>(x))
            part = T.ScaleB(part, exponent);
    }
}
