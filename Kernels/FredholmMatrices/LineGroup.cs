using FastFred.Kernels.Simd;

namespace FastFred.Kernels.FredholmMatrices;

/// <summary>
/// The lines p_n of the shift sweep for n = first, first − stride, …, each made on its own by a recurrence along it:
/// <code>g_k = (2k+2) z_{k+1}/r − g_{k+1},    p[k] = (2k+1) g_k/((n−k)(n+k+1)),    z_k = p[k] − z_{k+1}</code>
/// This is stable from the front inwards. Starting there from 1 gives a multiple of the line, whose own sum is 1
/// (Miller's algorithm). Entry k of line i is kept at <see cref="Size"/>·k + i.
/// </summary>
internal readonly struct LineGroup<TLanes>(int first, int stride, double ratio)
    where TLanes : struct, IHardwareLanes<TLanes, double>
{
    public const int Size = 8;

    // Line n oscillates up to k = n√α. Then it decays like Airy's function, on a scale of ∛(βn), to 2⁻⁷⁰ at its front.
    private readonly double slope = Math.Sqrt(ratio / (ratio + 1)), margin = 9 * Math.Cbrt(first / (ratio + 1)) + 4;

    /// <summary>A whole number of lanes, beyond which the lines are zero.</summary>
    public int Length => (Front(first) + TLanes.Count) & -TLanes.Count;

    /// <summary>Makes a multiple of each line, and its sum. Lines with n ≤ 0 are zero.</summary>
    public void Make(ref double entries, Span<double> sums)
    {
        for (int i = 0; i < Size; i += 2 * TLanes.Count)
            Make(first - i * stride, ref Unsafe.Add(ref entries, i), ref sums[i]);
    }

    /// <summary>
    /// For each b below the stride, adds Σ factors[Size·b + i] · line i to target b. The targets are interleaved by
    /// whole lanes, so that memory is passed in order.
    /// </summary>
    [MethodImpl(NoInlining | AggressiveOptimization)]
    public void AddCombinations(ref double entries, ref double factors, ref double target, bool overwrites)
    {
        for (nint k = 0, length = Length; k < length; k += TLanes.Count)
        {
            // Three rounds of unzipping leave one line in each register.
            nint i = Size * k;
            UnzipTwice(ref entries, i, out TLanes p0, out TLanes p1, out TLanes p2, out TLanes p3);
            UnzipTwice(ref entries, i + 4 * TLanes.Count, out TLanes p4, out TLanes p5, out TLanes p6, out TLanes p7);
            (p0, p4) = TLanes.Unzip(p0, p4);
            (p1, p5) = TLanes.Unzip(p1, p5);
            (p2, p6) = TLanes.Unzip(p2, p6);
            (p3, p7) = TLanes.Unzip(p3, p7);
            ref double factor = ref factors;
            for (int b = stride; b > 0; b--)
            {
                TLanes sum = AddFour(ref factor, p0, p1, p2, p3, overwrites ? default : TLanes.Load(ref target, 0));
                AddFour(ref Unsafe.Add(ref factor, 4), p4, p5, p6, p7, sum).Store(ref target, 0);
                factor = ref Unsafe.Add(ref factor, Size);
                target = ref Unsafe.Add(ref target, TLanes.Count);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void UnzipTwice(ref double source, nint i, out TLanes a, out TLanes b, out TLanes c, out TLanes d)
    {
        (a, b) = TLanes.Unzip(TLanes.Load(ref source, i), TLanes.Load(ref source, i + TLanes.Count));
        i += 2 * TLanes.Count;
        (c, d) = TLanes.Unzip(TLanes.Load(ref source, i), TLanes.Load(ref source, i + TLanes.Count));
        (a, c) = TLanes.Unzip(a, c);
        (b, d) = TLanes.Unzip(b, d);
    }

    [MethodImpl(AggressiveInlining)]
    private static TLanes AddFour(ref double factors, TLanes a, TLanes b, TLanes c, TLanes d, TLanes sum)
    {
        sum = TLanes.MultiplyAdd(a, TLanes.Broadcast(factors), sum);
        sum = TLanes.MultiplyAdd(b, TLanes.Broadcast(Unsafe.Add(ref factors, 1)), sum);
        sum = TLanes.MultiplyAdd(c, TLanes.Broadcast(Unsafe.Add(ref factors, 2)), sum);
        return TLanes.MultiplyAdd(d, TLanes.Broadcast(Unsafe.Add(ref factors, 3)), sum);
    }

    [MethodImpl(AggressiveInlining)]
    private int Front(int n) => Math.Min(n, double.ConvertToIntegerNative<int>(n * slope + margin));

    // A line in each lane, from line n down. Narrow lanes go in pairs, since each waits for its own last step.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Make(int n, ref double entries, ref double sums)
    {
        int k = Length - 1, width = TLanes.Count, count = Math.Min(2 * width, Size);
        TLanes one = TLanes.Broadcast(1), two = one + one, inverseRatio = TLanes.Broadcast(1 / ratio);
        TLanes twiceNext = TLanes.Broadcast(2 * k + 2);
        Recurrence upper = new(n, stride, k), lower = new(n - width * stride, stride, k);
        for (int line = 0; k >= 0; line++, n -= stride)
        {
            int front = line < count && n > 0 ? Front(n) : 0;
            for (; k >= front; k--, twiceNext -= two)
            {
                TLanes weight = twiceNext * inverseRatio, odd = twiceNext - one;
                upper.Step(twiceNext, weight, odd).Store(ref entries, (nint)Size * k);
                if (count > width)
                    lower.Step(twiceNext, weight, odd).Store(ref entries, (nint)Size * k + width);
            }

            if (front == 0)
                break;
            Unsafe.Add(ref entries, (nint)Size * front + line) = 1;
            upper.Start(line, one);
            lower.Start(line - width, one);
        }

        upper.Sum.Store(ref sums, 0);
        if (count > width)
            lower.Sum.Store(ref sums, width);
    }

    private struct Recurrence
    {
        public TLanes Sum;

        // (n − k)(n + k + 1), which is zero only where g is too.
        private TLanes divisor;
        private TLanes g, z;

        [MethodImpl(AggressiveInlining)]
        public Recurrence(int n, int stride, int k)
        {
            for (int lane = 0; lane < TLanes.Count; lane++, n -= stride)
                divisor = TLanes.Select(lane, lane + 1, TLanes.Broadcast((n - k - 1) * (n + k + 2.0)), divisor);
        }

        [MethodImpl(AggressiveInlining)]
        public void Start(int lane, TLanes one)
        {
            z = TLanes.Select(lane, lane + 1, one, z);
            Sum = TLanes.Select(lane, lane + 1, one, Sum);
        }

        [MethodImpl(AggressiveInlining)]
        public TLanes Step(TLanes twiceNext, TLanes weight, TLanes odd)
        {
            divisor += twiceNext;
            g = TLanes.MultiplySubtract(weight, z, g);
            TLanes factor = odd / (divisor + TLanes.Broadcast(1e-100)), p = factor * g;
            z = TLanes.MultiplySubtract(factor, g, z);
            Sum += p;
            return p;
        }
    }
}
