using FastFred.Operators.Numbers;

namespace FastFred.Operators;

public static partial class ComplexMath
{
    /// <summary>The error function.</summary>
    public static ComplexNumber<T> Erf<T>(ComplexNumber<T> z)
        where T : struct, IFloatingPointIeee754<T>
    {
        if (!z.IsFinite)
            return new(T.NaN, T.NaN);
        if (z.Magnitude <= T.One)
            return ErfSeries(z);
        return z.Real < T.Zero ? Erfc(-z) - T.One : T.One - Erfc(z);
    }

    // erf z = 2/√π Σ (−1)ⁿ z²ⁿ⁺¹ / (n! (2n + 1)), whose terms decrease for |z| ≤ 1.
    private static ComplexNumber<T> ErfSeries<T>(ComplexNumber<T> z)
        where T : struct, IFloatingPointIeee754<T>
    {
        ComplexNumber<T> sum = z, term = z, factor = -(z * z);
        T negligible = Rounding<T>.Epsilon * z.Magnitude;
        for (T n = T.One; term.Magnitude > negligible; n++)
        {
            term = term * factor / n;
            sum += term / (n + n + T.One);
        }

        return (sum + sum) / T.Sqrt(T.Pi);
    }

    // For Re z ≥ 0, erfc z = exp(−z²)/π ∫ exp(−t²) / (z + it) dt. The trapezoidal rule with step h has error
    // exp(−π²/h²), once the residue at the pole t = iz is added while that lies within π/h of the real axis.
    // The nodes are placed so that the pole falls midway between two of them. The cost is O(log 1/ε) exponentials.
    private static ComplexNumber<T> Erfc<T>(ComplexNumber<T> z)
        where T : struct, IFloatingPointIeee754<T>
    {
        T two = T.One + T.One, reach = T.Sqrt(two - T.Log(Rounding<T>.Epsilon)), h = T.Pi / reach;
        T offset = T.Ieee754Remainder(h / two - z.Imaginary, h), last = T.Ceiling(reach / h);
        ComplexNumber<T> sum = T.Zero;
        for (T k = -last; k <= last; k++)
        {
            T t = offset + k * h;
            sum += T.Exp(-t * t) / new ComplexNumber<T>(z.Real, z.Imaginary + t);
        }

        T residue = z.Real < reach ? two / (T.One + T.Exp(two * reach * z.Real)) : T.Zero;
        return Exp(-(z * z)) * sum / reach + residue;
    }
}
