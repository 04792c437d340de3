using FastFred.Kernels.Numbers;

namespace FastFred.Kernels.Transforms;

/// <summary>
/// The points e^(−2πik/4q) of the unit circle, from one quarter wave of sines, so every symmetry is exact.
/// </summary>
internal readonly struct Circle<T>
    where T : INumber<T>
{
    private const int LongestSmallTable = 1024;

    private static readonly PlanCache<T, T[]> QuarterWaves = new(QuarterWave, quarter => quarter);

    private readonly T[]? sines;
    private readonly int quarter;

    private Circle(int quarter, T[]? sines) => (this.quarter, this.sines) = (quarter, sines);

    /// <summary>The cosine and sine of −πk/2q, for k ≥ 0.</summary>
    public (T Re, T Im) this[long k]
    {
        get
        {
            (long quadrant, long rest) = Math.DivRem(k, quarter);
            (T cos, T sin) = (Sine(quarter - (int)rest), Sine((int)rest));
            return (quadrant % 4) switch { 0 => (cos, -sin), 1 => (-sin, -cos), 2 => (-cos, sin), _ => (sin, cos) };
        }
    }

    /// <summary>A circle of which most points will be needed.</summary>
    public static Circle<T> Whole(int quarter) => new(quarter, QuarterWaves[quarter]);

    /// <summary>A circle of which few points will be needed if it is large.</summary>
    public static Circle<T> Sparse(int quarter) => quarter <= LongestSmallTable ? Whole(quarter) : new(quarter, null);

    /// <summary>The sine of πk/2q, for k in [0, q].</summary>
    public T Sine(int k) => sines is null ? Sine(k, quarter) : sines[k];

    private static T Sine(int k, int quarter) =>
        k == quarter ? T.One : NumberTraits<T>.Instance.SinPi(T.CreateChecked(k) / T.CreateChecked(2L * quarter));

    private static T[] QuarterWave(int quarter)
    {
        var sines = new T[quarter + 1];
        for (int k = 0; k <= quarter; k++)
            sines[k] = Sine(k, quarter);
        return sines;
    }
}
