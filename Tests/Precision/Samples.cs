using FastFred.Precision;

namespace FastFred.Tests.Precision;

/// <summary>
/// Seeded numbers whose bits come in the runs and patterns that provoke carries, ties and cancellation.
/// </summary>
internal static class Samples
{
    public static readonly double[] Specials =
        [0.0, -0.0, 1, -1, 0.5, -0.5, 2, -2, 3, -3, 2.5, -2.5, 1 / 0.0, -1 / 0.0, double.NaN];

    /// <summary>A positive integer of exactly so many bits.</summary>
    public static BigInteger NextBits(this Random random, int bits)
    {
        BigInteger value = 0;
        int style = random.Next(4);
        for (int done = 0; done < bits; done += 64)
        {
            ulong limb = (ulong)random.NextInt64() << 1 ^ (ulong)random.Next();
            ulong[] patterns =
                [0, 0, ~0UL, ~0UL, 1, 1UL << 63, 1UL << (int)limb, ~0UL << (int)limb, ~0UL >> (int)limb, limb];
            value = value << 64 | (style == 0 ? limb : patterns[random.Next(patterns.Length)]);
        }

        return value >> (-bits & 63) | BigInteger.One << bits - 1;
    }

    public static int NextSign(this Random random) => 2 * random.Next(2) - 1;

    /// <summary>A number of either sign in [2^exponent, 2^(exponent+1)).</summary>
    public static Octuple NextOctuple(this Random random, int exponent = 0) =>
        Octuple.ScaleB(Octuple.ScaleB((Octuple)(random.NextSign() * random.NextBits(256)), -255), exponent);

    /// <summary>A number of either sign near 2^exponent. Its low part may be absent, tiny, or half a unit.</summary>
    public static DoubleDouble NextDoubleDouble(this Random random, int exponent = 0)
    {
        double Part(int scale) => Math.ScaleB((double)(random.NextSign() * random.NextBits(53)), scale - 52);
        int gap = random.Next(8) switch { 0 => 3000, 1 => random.Next(54, 400), 2 => 53, _ => random.Next(54, 57) };
        return new(Part(exponent), Part(exponent - gap));
    }

    public static T Next<T>(this Random random, int exponent = 0)
        where T : INumber<T> => typeof(T) == typeof(Octuple)
            ? T.CreateChecked(random.NextOctuple(exponent))
            : T.CreateChecked(random.NextDoubleDouble(exponent));
}
