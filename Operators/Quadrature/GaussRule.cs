using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using FastFred.Kernels;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Quadrature;

/// <summary>A Gauss–Legendre rule on [0, 1] that can tell how well it has resolved its integrand.</summary>
internal sealed class GaussRule<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>
    /// The count that resolves a function with no singularity within half its interval: 24 for double.
    /// </summary>
    public static readonly int Standard = 6 * (int)Math.Max(2, (Rounding<T>.Bits + 12L) / 13);

    private static readonly ConcurrentDictionary<int, GaussRule<T>> Rules = [];

    // The weights that give the last two Legendre coefficients of the interpolant.
    private readonly T[][] lastCoefficients;

    private GaussRule(int count)
    {
        T[] nodes = new T[count], weights = new T[count];
        Legendre.GaussRule<T>(nodes, weights);
        Nodes = Array.ConvertAll(nodes, x => T.ScaleB(x + T.One, -1));
        Weights = Array.ConvertAll(weights, weight => T.ScaleB(weight, -1));
        T[] CoefficientWeights(int degree)
        {
            T[] unit = [.. new T[degree], T.CreateChecked(2 * degree + 1)];
            return new Series<T>(unit, []).Evaluate(nodes).Select((value, j) => value * Weights[j]).Real;
        }

        lastCoefficients = [CoefficientWeights(count - 1), CoefficientWeights(count - 2)];
    }

    public T[] Nodes { get; }

    public T[] Weights { get; }

    public int Count => Nodes.Length;

    /// <summary>For each node, the polynomial on [-1, 1] that is 1 there and 0 at the others.</summary>
    public Series<T>[] Lagrange => field ??= [.. Nodes.Zip(Weights, (node, weight) =>
    {
        var sums = new T[Count];
        LegendreSums<T>.Of([node + node - T.One], [weight], sums);
        return new Series<T>(sums, []).Select((sum, k) => sum * T.CreateChecked(2 * k + 1));
    })];

    /// <summary>A rule of at least this many nodes, from a short list.</summary>
    public static GaussRule<T> WithAtLeast(int count)
    {
        int step = Math.Max(4, Standard / 6);
        return Rules.GetOrAdd(count <= 2 ? 2 : (count + step - 1) / step * step, static size => new(size));
    }

    /// <summary>
    /// The error to expect, given the integrand's mean modulus. The rule is exact to twice the degree of the last
    /// coefficients, so geometric decay would square their relative size. The power 3/2 leaves a margin.
    /// </summary>
    public T Error(Series<T> values, T mean) => Error(values.Real, values.Imaginary, mean);

    /// <inheritdoc cref="Error(Series{T}, T)"/>
    public T Error(ReadOnlySpan<T> real, ReadOnlySpan<T> imaginary, T mean) =>
        Tail(real, imaginary) is var tail && tail < mean ? tail * T.Sqrt(tail / mean) : tail;

    /// <summary>The size of the last two Legendre coefficients of the polynomial through these values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Tail(ReadOnlySpan<T> real, ReadOnlySpan<T> imaginary)
    {
        T tail = T.Zero;
        foreach (T[] weights in lastCoefficients)
        {
            T across = imaginary.IsEmpty ? T.Zero : Rows<T>.Dot(imaginary, weights);
            tail += new ComplexNumber<T>(Rows<T>.Dot(real, weights), across).Magnitude;
        }

        return tail;
    }
}
