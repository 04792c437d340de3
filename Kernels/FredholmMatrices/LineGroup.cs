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
    // Line n oscillates up to k = n√α. Then it decays like Airy's function, on a scale of ∛(βn), to 2⁻⁷⁰ at its front.
    private readonly double slope = Math.Sqrt(ratio / (ratio + 1)), margin = 9 * Math.Cbrt(first / (ratio + 1)) + 4;

    /// <summary>Enough lines for two registers, and a multiple of eight.</summary>
    public static int Size
    {
        [MethodImpl(AggressiveInlining)]
        get => typeof(TLanes) == typeof(Vector512Lanes<double>) ? 16 : 8;
    }

    /// <summary>A whole number of lanes, beyond which the lines are zero.</summary>
    public int Length => LengthOf(first);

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
    public void AddCombinations(ref double entries, ref double factors, ref double target, bool overwrites)
    {
        for (int i = 0; i < Size && first > i * stride; i += 8)
        {
            ref double lines = ref Unsafe.Add(ref entries, i), factor = ref Unsafe.Add(ref factors, i);
            AddEight(ref lines, LengthOf(first - i * stride), ref factor, ref target, overwrites && i == 0);
        }
    }

    // One line in each register.
    [MethodImpl(AggressiveInlining)]
    private static Square<TLanes> Lines(ref double entries, nint k) => Square<TLanes>
        .Load(ref Unsafe.Add(ref entries, Size * k), Square<TLanes>.InOrder, TLanes.Count * Size / 8).Unzipped();

    [MethodImpl(AggressiveInlining)]
    private static void AddTerm(ref double factor, TLanes x, TLanes y, ref TLanes xSum, ref TLanes ySum)
    {
        TLanes lanes = TLanes.Broadcast(factor);
        xSum = TLanes.MultiplyAdd(x, lanes, xSum);
        if (typeof(TLanes) == typeof(Vector512Lanes<double>))
            ySum = TLanes.MultiplyAdd(y, lanes, ySum);
    }

    // Loading the factors would be the limit, so each serves two vectors where there are registers enough.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void AddEight(ref double entries, int length, ref double factors, ref double target, bool overwrites)
    {
        bool isTwo = Size == 16;
        nint gap = isTwo ? stride * TLanes.Count : 0;
        for (nint k = 0; k < length; k += isTwo ? 2 * TLanes.Count : TLanes.Count)
        {
            Square<TLanes> x = Lines(ref entries, k), y = isTwo ? Lines(ref entries, k + TLanes.Count) : default;
            ref double factor = ref factors;
            for (int b = stride; b > 0; b--)
            {
                TLanes xSum = overwrites ? default : TLanes.Load(ref target, 0);
                TLanes ySum = overwrites ? default : TLanes.Load(ref target, gap);
                AddTerm(ref factor, x.A, y.A, ref xSum, ref ySum);
                AddTerm(ref Unsafe.Add(ref factor, 1), x.B, y.B, ref xSum, ref ySum);
                AddTerm(ref Unsafe.Add(ref factor, 2), x.C, y.C, ref xSum, ref ySum);
                AddTerm(ref Unsafe.Add(ref factor, 3), x.D, y.D, ref xSum, ref ySum);
                AddTerm(ref Unsafe.Add(ref factor, 4), x.E, y.E, ref xSum, ref ySum);
                AddTerm(ref Unsafe.Add(ref factor, 5), x.F, y.F, ref xSum, ref ySum);
                AddTerm(ref Unsafe.Add(ref factor, 6), x.G, y.G, ref xSum, ref ySum);
                AddTerm(ref Unsafe.Add(ref factor, 7), x.H, y.H, ref xSum, ref ySum);
                xSum.Store(ref target, 0);
                if (isTwo)
                    ySum.Store(ref target, gap);
                factor = ref Unsafe.Add(ref factor, Size);
                target = ref Unsafe.Add(ref target, TLanes.Count);
            }

            target = ref Unsafe.Add(ref target, gap);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private int LengthOf(int n) => (Front(n) + Size) & -Size;

    [MethodImpl(AggressiveInlining)]
    private int Front(int n) => Math.Min(n, double.ConvertToIntegerNative<int>(n * slope + margin));

    // A line in each lane, from line n down. Lanes go in pairs, since each waits for its own last step.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Make(int n, ref double entries, ref double sums)
    {
        int k = Length - 1, width = TLanes.Count;
        TLanes one = TLanes.Broadcast(1), two = one + one, inverseRatio = TLanes.Broadcast(1 / ratio);
        TLanes twiceNext = TLanes.Broadcast(2 * k + 2);
        Recurrence upper = new(n, stride, k), lower = new(n - width * stride, stride, k);
        for (int line = 0; k >= 0; line++, n -= stride)
        {
            int front = line < 2 * width && n > 0 ? Front(n) : 0;
            for (; k >= front; k--, twiceNext -= two)
            {
                TLanes weight = twiceNext * inverseRatio, odd = twiceNext - one;
                upper.Step(twiceNext, weight, odd).Store(ref entries, (nint)Size * k);
                lower.Step(twiceNext, weight, odd).Store(ref entries, (nint)Size * k + width);
            }

            if (front == 0)
                break;
            Unsafe.Add(ref entries, (nint)Size * front + line) = 1;
            upper.Start(line, one);
            lower.Start(line - width, one);
        }

        upper.Sum.Store(ref sums, 0);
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
