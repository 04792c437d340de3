using System.Runtime.InteropServices;
using FastFred.Kernels.Memory;

namespace FastFred.Kernels.ChebyshevSeries;

/// <summary>
/// The terms of a <see cref="BasisConversion{T}"/> that lie far from the diagonal, in O(n) operations by Alpert and
/// Rokhlin's multipole method. The indices are cut into boxes, which double in size from level to level. Between two
/// boxes that do not touch, the entries are a smooth function of k and n, and interpolation at Chebyshev points of each
/// box stands in for them.
/// </summary>
internal static class FarField
{
    /// <summary>The indices in each of the smallest boxes. Terms from a leaf and the next one are not far.</summary>
    public const int Leaf = 10 * Order;

    // Interpolation gains a factor 3 + √8 with each point.
    private const int Order = 24;

    private static readonly double[] Nodes =
        [.. Enumerable.Range(0, Order).Select(j => -double.CosPi((j + 0.5) / Order))];

    // From a box's nodes to its even or its odd indices, and to the nodes of its lower or its upper half.
    private static readonly Interpolation[] ToIndices =
        [new(Leaf / 2, i => (4 * i + 1.0) / Leaf - 1), new(Leaf / 2, i => (4 * i + 3.0) / Leaf - 1)];

    private static readonly Interpolation[] ToHalves =
        [new(Order, i => (Nodes[i] - 1) / 2), new(Order, i => (Nodes[i] + 1) / 2)];

    /// <summary>Adds to y[k] the far terms of Σ_d toeplitz(d) hankel(k+d) x[k+2d].</summary>
    public static void Add<T>(bool fromChebyshev, ReadOnlySpan<T> x, Span<T> y, CancellationToken cancellation)
        where T : INumber<T>
    {
        // Even and odd indices never meet, so each box has a set of nodal values for each.
        int leaves = (x.Length + Leaf - 1) / Leaf;
        using var scratch = new Scratch<double>(2, leaves * 2 * Order);
        Span<double> sources = scratch[0].Span, targets = scratch[1].Span, terms = stackalloc double[Leaf / 2];
        for (int set = 0; set < 2 * leaves; set++)
        {
            terms.Clear();
            for (int i = 0, n = set / 2 * Leaf + set % 2; i < terms.Length && n < x.Length; i++, n += 2)
                terms[i] = double.CreateTruncating(x[n]);
            AddProduct(terms, ToIndices[set % 2].Transposed, Set(sources, set / 2, set % 2));
        }

        AddLevel(fromChebyshev, Leaf, sources, targets, cancellation);
        for (int set = 0; set < 2 * leaves; set++)
        {
            terms.Clear();
            AddProduct(Set(targets, set / 2, set % 2), ToIndices[set % 2].Matrix, terms);
            for (int i = 0, k = set / 2 * Leaf + set % 2; i < terms.Length && k < y.Length; i++, k += 2)
                y[k] += T.CreateTruncating(terms[i]);
        }
    }

    private static Span<double> Set(Span<double> level, int box, int parity) =>
        level.Slice((2 * box + parity) * Order, Order);

    private static void AddLevel(
        bool fromChebyshev, double size, Span<double> sources, Span<double> targets, CancellationToken cancellation)
    {
        int boxes = sources.Length / (2 * Order);
        if (boxes <= 2)
            return;

        using var parents = new Scratch<double>(2, (boxes + 1) / 2 * 2 * Order);
        Span<double> up = parents[0].Span, down = parents[1].Span;
        for (int box = 0; box < boxes; box++)
        {
            for (int parity = 0; parity < 2; parity++)
                AddProduct(Set(sources, box, parity), ToHalves[box % 2].Transposed, Set(up, box / 2, parity));
        }

        AddLevel(fromChebyshev, 2 * size, up, down, cancellation);
        for (int box = 0; box < boxes; box++)
        {
            for (int parity = 0; parity < 2; parity++)
                AddProduct(Set(down, box / 2, parity), ToHalves[box % 2].Matrix, Set(targets, box, parity));
        }

        // What the parents left out: the second box on, and for a lower half the third too.
        Span<double> toeplitz = stackalloc double[Order * Order], block = stackalloc double[Order * Order];
        for (int gap = 2; gap <= 3; gap++)
        {
            FillToeplitz(fromChebyshev, gap * size / 2, size / 4, toeplitz);
            for (int box = 0; box + gap < boxes; box += gap - 1)
            {
                cancellation.ThrowIfCancellationRequested();
                MultiplyByHankel(fromChebyshev, ((2 * box + gap + 1) * size - 1) / 2, size / 4, toeplitz, block);
                for (int parity = 0; parity < 2; parity++)
                    AddProduct(Set(sources, box + gap, parity), block, Set(targets, box, parity));
            }
        }
    }

    // Rows are for the nodes of n, and columns for those of k.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void FillToeplitz(bool fromChebyshev, double centre, double radius, Span<double> block)
    {
        for (int i = 0; i < block.Length; i += Vector<double>.Count)
        {
            (int row, int column) = Math.DivRem(i, Order);
            Vector<double> d = Vector.Create(centre + radius * Nodes[row]) - radius * new Vector<double>(Nodes, column);
            (fromChebyshev ? -Lambda(d - Vector<double>.One) / d : Lambda(d)).CopyTo(block[i..]);
        }
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void MultiplyByHankel(
        bool fromChebyshev, double centre, double radius, ReadOnlySpan<double> toeplitz, Span<double> block)
    {
        ReadOnlySpan<Vector<double>> nodes = MemoryMarshal.Cast<double, Vector<double>>(Nodes);
        ReadOnlySpan<Vector<double>> factors = MemoryMarshal.Cast<double, Vector<double>>(toeplitz);
        Span<Vector<double>> entries = MemoryMarshal.Cast<double, Vector<double>>(block);
        for (int row = 0, i = 0; row < Order; row++)
        {
            var middle = Vector.Create(centre + radius * Nodes[row]);
            foreach (Vector<double> node in nodes)
            {
                // 1/(4s (2s+1) λ_s) = π λ_{s+1/2}/8s
                Vector<double> s = middle + radius * node;
                Vector<double> hankel = fromChebyshev ? Math.PI / 8 * Lambda(s + Vector.Create(0.5)) / s : Lambda(s);
                entries[i] = factors[i++] * hankel;
            }
        }
    }

    // λ_z = Γ(z + 1/2)/(√π Γ(z + 1)), by its asymptotic series in z + 1/4, which reaches rounding at z = 70.
    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Lambda(Vector<double> z)
    {
        Vector<double> w = Vector<double>.One / (z + Vector.Create(0.25)), square = w * w;
        Vector<double> tail = (Vector.Create(21 / 8192.0) - 671 / 524288.0 * square) * square - Vector.Create(1 / 64.0);
        return Vector.SquareRoot(w * (1 / Math.PI)) * (Vector<double>.One + square * tail);
    }

    // y += xᵀA. Three sums run side by side, so y's length is a multiple of three vectors.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void AddProduct(ReadOnlySpan<double> x, ReadOnlySpan<double> matrix, Span<double> y)
    {
        ReadOnlySpan<Vector<double>> entries = MemoryMarshal.Cast<double, Vector<double>>(matrix);
        Span<Vector<double>> sums = MemoryMarshal.Cast<double, Vector<double>>(y);
        for (int column = 0; column < sums.Length; column += 3)
        {
            Vector<double> first = default, second = default, third = default;
            for (int row = 0; row < x.Length; row++)
            {
                ReadOnlySpan<Vector<double>> three = entries.Slice(row * sums.Length + column, 3);
                var factor = Vector.Create(x[row]);
                first = Vector.MultiplyAddEstimate(factor, three[0], first);
                second = Vector.MultiplyAddEstimate(factor, three[1], second);
                third = Vector.MultiplyAddEstimate(factor, three[2], third);
            }

            sums[column] += first;
            sums[column + 1] += second;
            sums[column + 2] += third;
        }
    }

    /// <summary>The Lagrange polynomials of the nodes, one to a row, at some points.</summary>
    private sealed class Interpolation
    {
        public Interpolation(int count, Func<int, double> point)
        {
            // The barycentric formula, with the weights of the nodes as they are rounded.
            double[] weights = Array.ConvertAll(
                Nodes, own => Nodes.Aggregate(1.0, (weight, node) => node == own ? weight : weight / (own - node)));
            (Matrix, Transposed) = (new double[Order * count], new double[Order * count]);
            for (int i = 0; i < count; i++)
            {
                Span<double> terms = Transposed.AsSpan(i * Order, Order);
                double sum = 0;
                for (int j = 0; j < Order; j++)
                    sum += terms[j] = weights[j] / (point(i) - Nodes[j]);
                for (int j = 0; j < Order; j++)
                    Matrix[j * count + i] = terms[j] /= sum;
            }
        }

        public double[] Matrix { get; }

        public double[] Transposed { get; }
    }
}
