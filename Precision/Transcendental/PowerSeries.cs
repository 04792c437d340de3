using FastFred.Precision.Binary;

namespace FastFred.Precision.Transcendental;

/// <summary>
/// Falling positive coefficients of at most 1, and Horner's rule for them. The functions spend most of their time here,
/// so it works in fixed point, where nothing is aligned or normalized.
/// </summary>
internal sealed class PowerSeries<TLimbs>
    where TLimbs : unmanaged
{
    // Each coefficient keeps its exponent, but its limbs are shifted to have the unit in their top bit.
    private readonly Wide<TLimbs>[] _coefficients;

    /// <summary>Makes each coefficient from the last and from its index. The first is 1.</summary>
    public PowerSeries(int count, Func<Wide<TLimbs>, int, Wide<TLimbs>> next)
    {
        _coefficients = new Wide<TLimbs>[count];
        Wide<TLimbs> coefficient = 1;
        for (int k = 0; k < count; coefficient = next(coefficient, ++k))
        {
            _coefficients[k] = coefficient;
            Limbs.ShiftRight(_coefficients[k].Significand, -coefficient.Exponent);
        }
    }

    /// <summary>
    /// Σ c[first + k·step] xᵏ over the terms that are not negligible. It needs |x| &lt; 1 and a sum below 2.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Wide<TLimbs> Sum(int first, int step, Wide<TLimbs> x)
    {
        int last = first;
        long bound = x.Exponent + 1;
        for (long power = bound; _coefficients[last + step].Exponent + power > -Wide<TLimbs>.Bits; power += bound)
            last += step;

        Limbs.ShiftRight(x.Significand, -1 - x.Exponent);
        Wide<TLimbs> sum = _coefficients[last];
        Span<ulong> product = stackalloc ulong[Wide<TLimbs>.Bits / 64 + 1];
        for (int k = last - step; k >= first; k -= step)
        {
            Limbs.MultiplyUpper(sum.Significand, x.Significand, product);
            Limbs.Add(_coefficients[k].Significand, product[1..], x.IsNegative, sum.Significand);
        }

        sum.Significand.Reverse();
        return new(false, 0, sum.Significand);
    }
}
