using FastFred.Precision;

using Limb = System.Numerics.Vector<double>;
using LimbLanes = FastFred.Kernels.Simd.VectorLanes<double>;

namespace FastFred.Kernels.Simd;

/// <summary>
/// Octuples in fixed point, for sweeps, whose inputs are scaled to about 1. A number below 2⁴⁷ is the sum of seven
/// doubles, limb k being a multiple of 2^(1−48k) with about 48 bits. The five spare bits of a double let sums go
/// without carries. A product makes one round of them, and errs by about 2⁻²⁸⁷. See docs/method.md.
/// </summary>
/// <remarks>
/// The project file makes a copy of this type for AVX-512. Limbs of a generic width would exceed what the JIT inlines,
/// and run several times slower.
/// </remarks>
/// <typeparam name="T">Always <see cref="Octuple"/>; a parameter so that generic callers can name the type.</typeparam>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct FixedPointLanes<T>(Limb l0, Limb l1, Limb l2, Limb l3, Limb l4, Limb l5, Limb l6)
    : ILanes<FixedPointLanes<T>, T>
{
    private const int Limbs = FixedPoint.Limbs;

    private readonly Limb l0 = l0, l1 = l1, l2 = l2, l3 = l3, l4 = l4, l5 = l5, l6 = l6;

    public static int Count => Limb.Count;

    public static bool IsPacked => true;

    public static FixedPointLanes<T> Zero => default;

    [MethodImpl(AggressiveInlining)]
    public static FixedPointLanes<T> operator +(FixedPointLanes<T> x, FixedPointLanes<T> y) =>
        new(x.l0 + y.l0, x.l1 + y.l1, x.l2 + y.l2, x.l3 + y.l3, x.l4 + y.l4, x.l5 + y.l5, x.l6 + y.l6);

    [MethodImpl(AggressiveInlining)]
    public static FixedPointLanes<T> operator -(FixedPointLanes<T> x, FixedPointLanes<T> y) =>
        new(x.l0 - y.l0, x.l1 - y.l1, x.l2 - y.l2, x.l3 - y.l3, x.l4 - y.l4, x.l5 - y.l5, x.l6 - y.l6);

    [MethodImpl(AggressiveInlining)]
    public static FixedPointLanes<T> operator *(FixedPointLanes<T> x, FixedPointLanes<T> y) =>
        Product(x, y, Zero);

    [MethodImpl(AggressiveInlining)]
    public static FixedPointLanes<T> MultiplyAdd(
        FixedPointLanes<T> x, FixedPointLanes<T> y, FixedPointLanes<T> z) => Product(x, y, z);

    [MethodImpl(AggressiveInlining)]
    public static FixedPointLanes<T> MultiplySubtract(
        FixedPointLanes<T> x, FixedPointLanes<T> y, FixedPointLanes<T> z) => Product(x, y, Zero - z);

    [MethodImpl(AggressiveInlining)]
    public static FixedPointLanes<T> MultiplyWhole(FixedPointLanes<T> n, FixedPointLanes<T> x) =>
        Times(n.l0 + n.l1, x, x.l0);

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static FixedPointLanes<T> Broadcast(T value)
    {
        Span<double> limbs = stackalloc double[Limbs];
        FixedPoint.Split(Unsafe.BitCast<T, Octuple>(value), ref limbs[0], stride: 1);
        return new(
            Vector.Create(limbs[0]), Vector.Create(limbs[1]), Vector.Create(limbs[2]), Vector.Create(limbs[3]),
            Vector.Create(limbs[4]), Vector.Create(limbs[5]), Vector.Create(limbs[6]));
    }

    public static FixedPointLanes<T> Load(ref T source, nint index)
    {
        FixedPointLanes<T> x = default;
        for (int lane = 0; lane < Count; lane++)
            Set(Unsafe.Add(ref source, index + lane), ref Unsafe.As<FixedPointLanes<T>, T>(ref x), lane);
        return x;
    }

    [MethodImpl(AggressiveInlining)]
    public static FixedPointLanes<T> Read(ref T line, nint index) => Block(ref line, index);

    [MethodImpl(AggressiveInlining)]
    public static void Write(FixedPointLanes<T> x, ref T line, nint index) => Block(ref line, index) = x;

    public static T Get(ref T line, nint index) =>
        Unsafe.BitCast<Octuple, T>(FixedPoint.Join(ref FirstLimb(ref line, index), Count));

    public static void Set(T value, ref T line, nint index) =>
        FixedPoint.Split(Unsafe.BitCast<T, Octuple>(value), ref FirstLimb(ref line, index), Count);

    [MethodImpl(AggressiveInlining)]
    public static FixedPointLanes<T> Preceding(FixedPointLanes<T> before, FixedPointLanes<T> x) =>
        new(
            LimbLanes.Preceding(before.l0, x.l0), LimbLanes.Preceding(before.l1, x.l1),
            LimbLanes.Preceding(before.l2, x.l2), LimbLanes.Preceding(before.l3, x.l3),
            LimbLanes.Preceding(before.l4, x.l4), LimbLanes.Preceding(before.l5, x.l5),
            LimbLanes.Preceding(before.l6, x.l6));

    [MethodImpl(AggressiveInlining)]
    public static FixedPointLanes<T> Following(FixedPointLanes<T> x, FixedPointLanes<T> after) =>
        new(
            LimbLanes.Following(x.l0, after.l0), LimbLanes.Following(x.l1, after.l1),
            LimbLanes.Following(x.l2, after.l2), LimbLanes.Following(x.l3, after.l3),
            LimbLanes.Following(x.l4, after.l4), LimbLanes.Following(x.l5, after.l5),
            LimbLanes.Following(x.l6, after.l6));

    [MethodImpl(AggressiveInlining)]
    public static FixedPointLanes<T> Select(int from, int to, FixedPointLanes<T> inside, FixedPointLanes<T> outside)
    {
        Limb m = LimbLanes.Mask(from, to);
        return new(
            Vector.ConditionalSelect(m, inside.l0, outside.l0), Vector.ConditionalSelect(m, inside.l1, outside.l1),
            Vector.ConditionalSelect(m, inside.l2, outside.l2), Vector.ConditionalSelect(m, inside.l3, outside.l3),
            Vector.ConditionalSelect(m, inside.l4, outside.l4), Vector.ConditionalSelect(m, inside.l5, outside.l5),
            Vector.ConditionalSelect(m, inside.l6, outside.l6));
    }

    public void Store(ref T destination, nint index)
    {
        FixedPointLanes<T> x = this;
        for (int lane = 0; lane < Count; lane++)
            Unsafe.Add(ref destination, index + lane) = Get(ref Unsafe.As<FixedPointLanes<T>, T>(ref x), lane);
    }

    public FixedPointLanes<T> SwapPairs() => throw new NotSupportedException("Sweeps are real.");

    [MethodImpl(AggressiveInlining)]
    public T Sum()
    {
        Span<double> limbs =
        [
            Vector.Sum(l0), Vector.Sum(l1), Vector.Sum(l2), Vector.Sum(l3),
            Vector.Sum(l4), Vector.Sum(l5), Vector.Sum(l6),
        ];
        return Unsafe.BitCast<Octuple, T>(FixedPoint.Join(ref limbs[0], stride: 1));
    }

    [MethodImpl(AggressiveInlining)]
    private static ref FixedPointLanes<T> Block(ref T line, nint index) =>
        ref Unsafe.As<double, FixedPointLanes<T>>(ref Unsafe.Add(ref Unsafe.As<T, double>(ref line), Limbs * index));

    private static ref double FirstLimb(ref T line, nint index) =>
        ref Unsafe.Add(ref Unsafe.As<T, double>(ref line), Limbs * (index & -Count) + (index & (Count - 1)));

    [MethodImpl(AggressiveInlining)]
    private static Limb Round(Limb x, Limb y, double offset) =>
        Vector.FusedMultiplyAdd(x, y, Vector.Create(offset)) - Vector.Create(offset);

    // A whole number times x, with the given first limb. The upper halves are so small that no carry is needed.
    [MethodImpl(AggressiveInlining)]
    private static FixedPointLanes<T> Times(Limb whole, FixedPointLanes<T> x, Limb first)
    {
        Limb up1 = Round(whole, x.l1, FixedPoint.Offset0), up2 = Round(whole, x.l2, FixedPoint.Offset1),
            up3 = Round(whole, x.l3, FixedPoint.Offset2), up4 = Round(whole, x.l4, FixedPoint.Offset3),
            up5 = Round(whole, x.l5, FixedPoint.Offset4), up6 = Round(whole, x.l6, FixedPoint.Offset5);
        return new(
            Vector.FusedMultiplyAdd(whole, first, up1),
            Vector.FusedMultiplyAdd(whole, x.l1, -up1) + up2,
            Vector.FusedMultiplyAdd(whole, x.l2, -up2) + up3,
            Vector.FusedMultiplyAdd(whole, x.l3, -up3) + up4,
            Vector.FusedMultiplyAdd(whole, x.l4, -up4) + up5,
            Vector.FusedMultiplyAdd(whole, x.l5, -up5) + up6,
            Vector.FusedMultiplyAdd(whole, x.l6, -up6));
    }

    // The product of limbs i and j has its upper half in limb i + j − 1, and its lower half in limb i + j.
    [MethodImpl(AggressiveInlining)]
    private static FixedPointLanes<T> Product(FixedPointLanes<T> x, FixedPointLanes<T> y, FixedPointLanes<T> z)
    {
        // Few numbers reach 1.
        if (x.l0 != Limb.Zero)
            z += Times(x.l0, y, y.l0);
        if (y.l0 != Limb.Zero)
            z += Times(y.l0, x, Limb.Zero);

        Limb s6 = Vector.FusedMultiplyAdd(x.l1, y.l6, Vector.FusedMultiplyAdd(x.l2, y.l5, z.l6))
            + Vector.FusedMultiplyAdd(x.l3, y.l4, Vector.FusedMultiplyAdd(x.l4, y.l3, x.l5 * y.l2 + x.l6 * y.l1));

        Limb upper = Vector.Create(FixedPoint.Offset5);
        Add(x.l1, y.l5, ref upper, ref s6);
        Add(x.l2, y.l4, ref upper, ref s6);
        Add(x.l3, y.l3, ref upper, ref s6);
        Add(x.l4, y.l2, ref upper, ref s6);
        Add(x.l5, y.l1, ref upper, ref s6);
        Limb s5 = z.l5 + Carry(FixedPoint.Offset5, upper, ref s6);

        upper = Vector.Create(FixedPoint.Offset4);
        Add(x.l1, y.l4, ref upper, ref s5);
        Add(x.l2, y.l3, ref upper, ref s5);
        Add(x.l3, y.l2, ref upper, ref s5);
        Add(x.l4, y.l1, ref upper, ref s5);
        Limb s4 = z.l4 + Carry(FixedPoint.Offset4, upper, ref s5);

        upper = Vector.Create(FixedPoint.Offset3);
        Add(x.l1, y.l3, ref upper, ref s4);
        Add(x.l2, y.l2, ref upper, ref s4);
        Add(x.l3, y.l1, ref upper, ref s4);
        Limb s3 = z.l3 + Carry(FixedPoint.Offset3, upper, ref s4);

        upper = Vector.Create(FixedPoint.Offset2);
        Add(x.l1, y.l2, ref upper, ref s3);
        Add(x.l2, y.l1, ref upper, ref s3);
        Limb s2 = z.l2 + Carry(FixedPoint.Offset2, upper, ref s3);

        upper = Vector.Create(FixedPoint.Offset1);
        Add(x.l1, y.l1, ref upper, ref s2);
        Limb s1 = z.l1 + Carry(FixedPoint.Offset1, upper, ref s2);

        Limb s0 = z.l0 + Carry(FixedPoint.Offset0, Vector.Create(FixedPoint.Offset0), ref s1);
        return new(s0, s1, s2, s3, s4, s5, s6);
    }

    // The upper sum holds an offset, which rounds it to whole units. What that loses is found exactly.
    [MethodImpl(AggressiveInlining)]
    private static void Add(Limb x, Limb y, ref Limb upper, ref Limb lower)
    {
        Limb sum = Vector.FusedMultiplyAdd(x, y, upper);
        lower += Vector.FusedMultiplyAdd(x, y, upper - sum);
        upper = sum;
    }

    // Moves the whole units of the lower sum to the upper one, and returns that without its offset.
    [MethodImpl(AggressiveInlining)]
    private static Limb Carry(double offset, Limb upper, ref Limb lower)
    {
        Limb sum = upper + lower;
        lower -= sum - upper;
        return sum - Vector.Create(offset);
    }
}
