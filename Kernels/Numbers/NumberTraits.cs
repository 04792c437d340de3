using System.Runtime.InteropServices;
using FastFred.Precision;

namespace FastFred.Kernels.Numbers;

/// <summary>
/// What the kernels know of a number type beyond <see cref="INumber{TSelf}"/>. Of a type that they do not recognise
/// they assume nothing: it may be exact, or change its precision between calls, so nothing is dropped, scaled or
/// cached.
/// </summary>
internal class NumberTraits<T>
    where T : INumber<T>
{
    public static readonly NumberTraits<T> Instance = (NumberTraits<T>)(
        typeof(T) == typeof(double) ? new BinaryTraits<double>()
        : typeof(T) == typeof(float) ? new BinaryTraits<float>()
        : typeof(T) == typeof(DoubleDouble) ? new BinaryTraits<DoubleDouble>()
        : typeof(T) == typeof(Octuple) ? new BinaryTraits<Octuple>()
        : (object)new NumberTraits<T>());

    /// <summary>Whether the type has a fixed precision, never throws and is safe on any thread.</summary>
    public virtual bool IsKnown => false;

    /// <summary>The gap between 1 and the next number, or 0 if that is not known.</summary>
    public virtual T Epsilon => T.Zero;

    /// <summary>The size, beside inputs scaled to about 1, at or below which an entry is dropped.</summary>
    public virtual T Negligible => T.Zero;

    /// <summary>Refuses integer types, whose truncating division would give a plausible wrong answer.</summary>
    public static void RequireFractions()
    {
        if (!Instance.IsKnown && T.IsZero(T.One / (T.One + T.One)))
            throw new NotSupportedException($"{typeof(T).Name} holds no fractions; use a floating or rational type.");
    }

    /// <summary>Checks that a result of finite inputs is finite.</summary>
    public static void RequireInRange(ReadOnlySpan<T> result)
    {
        if (FirstNonFinite(result) >= 0)
            throw new OverflowException($"The result overflows {typeof(T).Name}; scale the input down.");
    }

    [MethodImpl(AggressiveOptimization)]
    public static int FirstNonFinite(ReadOnlySpan<T> span)
    {
        int i = 0;
        if (typeof(T) == typeof(double))
        {
            // x − x is zero unless x is NaN or infinite.
            ReadOnlySpan<Vector<T>> vectors = MemoryMarshal.CreateReadOnlySpan(
                ref Unsafe.As<T, Vector<T>>(ref MemoryMarshal.GetReference(span)), span.Length / Vector<T>.Count);
            Vector<T> faults = Vector<T>.Zero;
            foreach (Vector<T> x in vectors)
                faults |= x - x;
            i = faults == Vector<T>.Zero ? vectors.Length * Vector<T>.Count : 0;
        }

        for (; i < span.Length; i++)
        {
            if (!T.IsFinite(span[i]))
                return i;
        }

        return -1;
    }

    /// <summary>The exponent of the next power of two above a positive number, or 0 for an unscaled type.</summary>
    public virtual int Exponent(T magnitude) => 0;

    public virtual T PowerOfTwo(int exponent) => T.One;

    /// <summary>Caps a huge number, so that its reciprocal times an input's digits does not underflow.</summary>
    public virtual T Cap(T x) => x;

    /// <summary>sin(πx) for x in [0, 1/2].</summary>
    public virtual T SinPi(T x) => TaylorSine<T>.SinPi(x);
}

/// <summary>The four binary floating-point types that the kernels are tuned for.</summary>
internal sealed class BinaryTraits<T> : NumberTraits<T>
    where T : IFloatingPointIeee754<T>, IMinMaxValue<T>
{
    // The sweeps amplify a dropped entry by a small power of the degree. These bits keep that far below rounding.
    private const int GuardBits = 30;

    private readonly T cap = T.ScaleB(T.One, T.ILogB(T.MaxValue) / 4 * 3);

    public override bool IsKnown => true;

    public override T Epsilon { get; } = T.BitIncrement(T.One) - T.One;

    public override T Negligible { get; } = T.ScaleB(T.BitIncrement(T.One) - T.One, -GuardBits);

    public override int Exponent(T magnitude) => T.ILogB(magnitude) + 1;

    public override T PowerOfTwo(int exponent) => typeof(T) == typeof(double) && exponent is > -1023 and < 1024
        ? Unsafe.BitCast<long, T>((exponent + 1023L) << 52)
        : T.ScaleB(T.One, exponent);

    public override T Cap(T x) => x < cap ? x : cap;

    public override T SinPi(T x) => T.SinPi(x);
}
