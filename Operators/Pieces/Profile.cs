using System.Collections.Concurrent;
using FastFred.Kernels;

namespace FastFred.Operators.Pieces;

/// <summary>The sizes of a polynomial on [-1, 1] through which errors spread.</summary>
/// <param name="SumOfSizes">The sum of its coefficients' sizes, beside which sums of them are rounded.</param>
/// <param name="Peak">About its largest modulus.</param>
/// <param name="Mean">Its mean modulus, or a little more.</param>
internal sealed record Profile<T>(T SumOfSizes, T Peak, T Mean)
    where T : struct, IFloatingPointIeee754<T>
{
    private const int MostNodes = 256;

    private static readonly ConcurrentDictionary<int, (T[] Nodes, T[] Weights)> Rules = [];

    /// <summary>Whether the series is so long that <see cref="Mean"/> is only a bound.</summary>
    public bool IsMeanABound { get; private init; }

    /// <summary>The mean modulus of a series of any length, by the midpoint rule in the angle.</summary>
    public static T MeanOf(Series<T> series)
    {
        int count = (int)BitOperations.RoundUpToPowerOf2(2 * (uint)series.Length);
        Series<T> values = series.Normalize(out int exponent).LegendreToChebyshev().PadTo(count).ChebyshevToValues();
        (T sum, T weights) = (T.Zero, T.Zero);
        for (int j = 0; j < count; j++)
        {
            T weight = T.SinPi(T.CreateChecked(2 * j + 1) / T.CreateChecked(2 * count));
            (sum, weights) = (sum + weight * values[j].Magnitude, weights + weight);
        }

        return T.ScaleB(sum / weights, exponent);
    }

    public static Profile<T> Of(Series<T> series)
    {
        // With no root, the mean modulus of a real series is its first coefficient.
        T sum = series.SumOfSizes(T.One), first = series.SizeAt(0);
        if (series.IsReal && sum <= first + first)
            return new(sum, sum, first);

        Series<T> unit = series.Normalize(out int exponent);
        int count = (int)Math.Min(MostNodes, BitOperations.RoundUpToPowerOf2((uint)series.Length + 4));
        (T[] nodes, T[] weights) = Rules.GetOrAdd(count, Rule);
        Series<T> values = unit.Evaluate(nodes);
        T peak = T.Zero, mean = T.Zero;
        for (int j = 0; j < nodes.Length; j++)
        {
            T size = values[j].Magnitude;
            (peak, mean) = (T.Max(peak, size), mean + weights[j] * size);
        }

        // The nodes of a long series may miss a narrow peak, but its root mean square bounds the mean.
        if (series.Length > count)
            mean = unit.Rms;
        return new(sum, T.ScaleB(T.Max(peak, mean), exponent), T.ScaleB(mean, exponent))
        {
            IsMeanABound = series.Length > count,
        };
    }

    // Gauss's nodes, and the two ends with no weight.
    private static (T[], T[]) Rule(int count)
    {
        T[] nodes = new T[count - 2], weights = new T[count - 2];
        Legendre.GaussRule<T>(nodes, weights);
        return ([-T.One, .. nodes, T.One], [T.Zero, .. weights.Select(weight => T.ScaleB(weight, -1)), T.Zero]);
    }
}
