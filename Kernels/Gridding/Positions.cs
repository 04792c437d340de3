using FastFred.Precision;

namespace FastFred.Kernels.Gridding;

/// <summary>
/// A vector of positions in double-double. Rounding one to double would move a series of degree M by M roundings.
/// </summary>
internal readonly record struct Positions(Vector<double> High, Vector<double> Low)
{
    [MethodImpl(AggressiveInlining)]
    public static Positions Broadcast(DoubleDouble x) => new(Vector.Create(x.High), Vector.Create(x.Low));

    /// <summary>xy + z</summary>
    [MethodImpl(AggressiveInlining)]
    public static Positions MultiplyAdd(Positions x, Positions y, Positions z)
    {
        Vector<double> product = x.High * y.High, sum = product + z.High, fromZ = sum - product;
        Vector<double> error = Vector.FusedMultiplyAdd(x.High, y.High, -product) + (x.High * y.Low + x.Low * y.High)
            + ((product - (sum - fromZ)) + (z.High - fromZ) + z.Low);
        Vector<double> high = sum + error;
        return new(high, error - (high - sum));
    }

    [MethodImpl(AggressiveInlining)]
    public Positions Abs() => new(Vector.Abs(High), Low ^ (High & Vector.Create(-0.0)));
}
