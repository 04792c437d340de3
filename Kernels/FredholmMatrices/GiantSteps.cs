using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;
using FastFred.Kernels.Sweeps;

namespace FastFred.Kernels.FredholmMatrices;

/// <summary>
/// The shift sweep's sums Σ u_j p_j / β in double, for one multiply-add an entry instead of a step of the sweep. Only
/// every K-th line p_n is made. With L the sweep's stencil, the others are
/// <code>p_{n+b} = 2 T_b(L/2) p_n − p_{n−b}</code>
/// so a sum is a polynomial in L of degree below K, whose coefficients are combinations of the lines p_n. They come
/// from a matrix product, which stays in registers as a sweep cannot. See docs/method.md.
/// </summary>
internal static class GiantSteps
{
    // Measured: below this many terms the sweep is as fast.
    private const int LeastTerms = 96;

    /// <summary>Writes the sums over even and odd j to zeroed buffers, all but their first terms.</summary>
    /// <returns>How many terms are left to the sweep. Their weights have been changed.</returns>
    public static int Sum(
        Buffer<double> weights, Buffer<double> even, Buffer<double> odd, double ratio, Execution execution)
    {
        if (weights.Length < LeastTerms || execution.Width == LaneWidth.Scalar || Lanes.Widest == LaneWidth.Scalar)
            return weights.Length;
        return execution.Width == LaneWidth.Vector512 && Lanes.Widest == LaneWidth.Vector512
            ? GiantSteps<Vector512Lanes<double>>.Sum(weights.Span, even, odd, ratio, execution.Cancellation)
            : GiantSteps<VectorLanes<double>>.Sum(weights.Span, even, odd, ratio, execution.Cancellation);
    }
}

/// <inheritdoc cref="GiantSteps"/>
internal static class GiantSteps<TLanes>
    where TLanes : struct, IHardwareLanes<TLanes, double>
{
    private static int Group => LineGroup<TLanes>.Size;

    // A longer one gains nothing, and this keeps the memory linear.
    private const int LongestStride = 32;

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public static int Sum(
        Span<double> weights, Buffer<double> even, Buffer<double> odd, double ratio, CancellationToken cancellation)
    {
        // The lines cost M²/K, and the polynomial MK. An even K keeps the parities apart.
        int stride = Math.Min(2 * (int)(0.4 * Math.Sqrt(weights.Length) + 0.5), LongestStride);
        int top = (weights.Length - 1) / stride * stride, length = new LineGroup<TLanes>(top, stride, ratio).Length;
        int end = Math.Min(length + stride, weights.Length);
        using var large = new Scratch<double>(1, (Group + stride) * Lanes.RoundUp(length + stride), isZeroed: false);
        using var small = new Scratch<double>(1, Group * (1 + stride));
        Span<double> totals = small[0].Span[..Group], factors = small[0].Span[Group..];
        Span<double> entries = large[0].Span[..(Group * length)], coefficients = large[0].Span[entries.Length..];
        coefficients[(stride * length)..].Clear();
        for (int first = top; first > 0; first -= Group * stride)
        {
            cancellation.ThrowIfCancellationRequested();
            var lines = new LineGroup<TLanes>(first, stride, ratio);
            lines.Make(ref entries[0], totals);
            for (int i = 0, n = first; i < Group && n > 0; i++, n -= stride)
                Divide(weights, n, stride, (ratio + 1) / totals[i], factors[i..]);
            lines.AddCombinations(ref entries[0], ref factors[0], ref coefficients[0], overwrites: first == top);
        }

        using var other = new Scratch<double>(2, end);
        Evaluate(ref coefficients[0], stride, parity: 0, ratio, new(even, other[0], end));
        Evaluate(ref coefficients[0], stride, parity: 1, ratio, new(odd, other[1], end));
        return stride;
    }

    // Takes the terms from n on out of the sum, as a polynomial times p_n. Its coefficients are those of the Chebyshev
    // polynomials of the second kind, U_b = 2 T_b + U_{b−2}.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Divide(Span<double> weights, int n, int stride, double scale, Span<double> factors)
    {
        double next = 0, afterNext = 0;
        ref double atLine = ref weights[n], factor = ref factors[0];
        for (nint b = Math.Min(stride, weights.Length - n) - 1; b >= 0; b--)
        {
            double weight = Unsafe.Add(ref atLine, b);
            Unsafe.Subtract(ref atLine, b) -= weight;
            Unsafe.Add(ref factor, Group * b) = scale * (weight - afterNext);
            afterNext = next;
            next = weight;
        }
    }

    // Clenshaw's recurrence in L, on the coefficients of one parity.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Evaluate(ref double coefficients, int count, int parity, double ratio, Lines<double> lines)
    {
        // A rounded α would not match the lines, and for large r that would cost a digit.
        var shift = new DifferenceStencil<double, TLanes>(1 / (ratio + 1));
        Discard<TLanes> discard = default;
        for (int b = count - 2 + parity; b >= 0; b--)
        {
            var segment = new RunOfEntries<double>(ref lines.Of(b + 1), ref lines.Of(b), 0, lines.End, 0, 0);
            ref double source = ref Unsafe.Add(ref coefficients, b * TLanes.Count);
            if (b % 2 == parity)
                segment.Run<TLanes, WithSource, Discard<TLanes>>(new(shift, ref source, count), ref discard);
            else
                segment.Run<TLanes, DifferenceStencil<double, TLanes>, Discard<TLanes>>(shift, ref discard);
        }

        lines.Even[lines.Even.Length] = 0;
    }

    [method: MethodImpl(AggressiveInlining)]
    private readonly ref struct WithSource(DifferenceStencil<double, TLanes> shift, ref double source, nint count)
        : IStencil<TLanes>
    {
        private readonly ref double source = ref source;

        public static bool IsRagged => false;

        [MethodImpl(AggressiveInlining)]
        public TLanes Next(TLanes left, TLanes middle, TLanes right, TLanes previous, nint index) =>
            shift.Next(left, middle, right, previous - TLanes.Load(ref source, index * count), index);
    }
}
