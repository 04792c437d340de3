namespace FastFred.Kernels;

/// <summary>
/// The points e^(2πik/4q) of the unit circle, from one quarter wave of sines, so every symmetry is exact.
/// </summary>
internal readonly struct Circle<T>
    where T : INumber<T>
{
    // Circles of 2^k points are all parts of the largest, and they are the ones that adaptive sampling asks for.
    private static T[] sharedSines = [];

    private readonly T[] sines;
    private readonly int quarter, stride;

    public Circle(int quarter)
    {
        bool shared = NumberTraits<T>.Instance.IsKnown && BitOperations.IsPow2(quarter);
        sines = shared ? Volatile.Read(ref sharedSines) : [];
        if (sines.Length <= quarter)
        {
            sines = QuarterWave(quarter);
            if (shared)
                Volatile.Write(ref sharedSines, sines);
        }

        (this.quarter, stride) = (quarter, (sines.Length - 1) / quarter);
    }

    /// <summary>The cosine and sine of πk/2q, for k in [0, 4q).</summary>
    public (T Cos, T Sin) this[int k]
    {
        get
        {
            bool opposite = k >= 2 * quarter;
            k -= opposite ? 2 * quarter : 0;
            (T cos, T sin) = k <= quarter ? (Sine(quarter - k), Sine(k)) : (-Sine(k - quarter), Sine(2 * quarter - k));
            return opposite ? (-cos, -sin) : (cos, sin);
        }
    }

    private T Sine(int k) => sines[k * stride];

    private static T[] QuarterWave(int quarter)
    {
        var sines = new T[quarter + 1];
        for (int k = 0; k < quarter; k++)
            sines[k] = NumberTraits<T>.Instance.SinPi(T.CreateChecked(k) / T.CreateChecked(2 * quarter));
        sines[quarter] = T.One;
        return sines;
    }
}
