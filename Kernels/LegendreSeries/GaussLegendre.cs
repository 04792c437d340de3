using FastFred.Kernels.Memory;
using FastFred.Kernels.Numbers;

namespace FastFred.Kernels.LegendreSeries;

/// <summary>Gauss–Legendre rules by Newton's method on all the nodes at once, in O(n²) vectorized operations.</summary>
internal static class GaussLegendre
{
    public static void Rule<T>(Span<T> nodes, Span<T> weights)
        where T : INumber<T>
    {
        // The upper half is found and then mirrored, so the rule is exactly symmetric.
        int n = nodes.Length;
        Span<T> x = nodes[(n / 2)..], w = weights[(n / 2)..];
        Guess(n, x);

        // Steps shrink quadratically until only rounding is left.
        T step = Improve(n, x, w), previous;
        do
            (previous, step) = (step, Improve(n, x, w));
        while (step + step < previous);

        for (int k = 0; k < n / 2; k++)
            (nodes[k], weights[k]) = (-nodes[n - 1 - k], weights[n - 1 - k]);
    }

    // Tricomi's estimate, (1 − (n−1)/(8n³)) cos((4k−1)π/(4n+2)).
    private static void Guess<T>(int n, Span<T> x)
        where T : INumber<T>
    {
        T count = T.CreateChecked(n), shrink = T.One - (count - T.One) / count / count / (T.CreateChecked(8) * count);
        for (int i = 0; i < x.Length; i++)
        {
            T halfTurns = T.CreateChecked(2 * i + 1 - n % 2) / T.CreateChecked(2 * n + 1);
            x[i] = shrink * NumberTraits<T>.Instance.SinPi(halfTurns);
        }
    }

    // Takes one Newton step, sets the weights for the new nodes, and returns the largest move.
    private static T Improve<T>(int n, Span<T> x, Span<T> weights)
        where T : INumber<T>
    {
        using var scratch = new Scratch<T>(3, n + 1);
        Span<T> unit = scratch[0].Span, values = scratch[1].Span[..x.Length], lowerValues = scratch[2].Span[..x.Length];
        unit[n] = T.One;
        Legendre.Evaluate<T>(unit, x, values);
        Legendre.Evaluate<T>(unit[1..], x, lowerValues);

        T largest = T.Zero, two = T.One + T.One;
        for (int i = 0; i < x.Length; i++)
        {
            T sineSquared = (T.One - x[i]) * (T.One + x[i]);
            T slope = T.CreateChecked(n) * (lowerValues[i] - x[i] * values[i]) / sineSquared, move = values[i] / slope;

            // The term in the move gives the weight at the true root, not the rounded one, which matters near ±1.
            weights[i] = two / ((sineSquared - two * x[i] * move) * slope * slope);
            x[i] -= move;
            largest = T.Max(largest, T.Abs(move));
        }

        return largest;
    }
}
