namespace FastFred.Kernels;

/// <summary>
/// Sums a Legendre series at many points, with a point in each lane. Near ±1 Clenshaw's recurrence has a double root
/// and loses up to n² roundings, so points with |x| &gt; 1/2 use Reinsch's form of it, which works on differences.
/// </summary>
internal readonly ref struct Clenshaw<T>(ReadOnlySpan<T> coefficients, ReadOnlySpan<T> points, Span<T> values)
    : ILaneKernel<T>
    where T : INumber<T>
{
    private readonly ReadOnlySpan<T> coefficients = coefficients, points = points;
    private readonly Span<T> values = values;
    private readonly Buffer<T> growths = LegendreTables<T>.Growth.Take(coefficients.Length);
    private readonly Buffer<T> lags = LegendreTables<T>.Lag.Take(coefficients.Length);

    private interface IRecurrence<TSelf, TLanes>
    {
        TLanes Sum { get; }

        static abstract TSelf At(TLanes x);

        /// <summary>Takes in a_k, given (2k+1)/(k+1) and (k+1)/(k+2).</summary>
        void Step(TLanes coefficient, TLanes growth, TLanes lag);
    }

    // Independent recurrences fill the time that each waits for its own hardware multiply-adds.
    private static int Chains => typeof(T) == typeof(double) || typeof(T) == typeof(float) ? 4 : 1;

    public void Run<TLanes>()
        where TLanes : struct, ILanes<TLanes, T>
    {
        using var scratch = new Scratch<T>(1, Chains * TLanes.Count);
        Gather<TLanes, Inner<TLanes>>(side: 0, scratch[0]);
        Gather<TLanes, Outer<TLanes>>(side: 1, scratch[0]);
        Gather<TLanes, Outer<TLanes>>(side: -1, scratch[0]);
    }

    // Collects the points on one side into full batches. Those on the left are reflected to the right.
    private void Gather<TLanes, TRecurrence>(int side, Buffer<T> batch)
        where TLanes : struct, ILanes<TLanes, T>
        where TRecurrence : struct, IRecurrence<TRecurrence, TLanes>
    {
        Span<int> origins = stackalloc int[batch.Length];
        for (int next = 0; next < points.Length;)
        {
            int count = 0;
            for (; next < points.Length && count < origins.Length; next++)
            {
                T x = points[next], twice = x + x;
                if (side == (twice > T.One ? 1 : twice < -T.One ? -1 : 0))
                    (origins[count], batch[count++]) = (next, side < 0 ? -x : x);
            }

            if (count > TLanes.Count)
                SumFour<TLanes, TRecurrence>(ref batch[0], reflected: side < 0);
            else if (count > 0)
                SumOne<TLanes, TRecurrence>(ref batch[0], reflected: side < 0);
            for (int i = 0; i < count; i++)
                values[origins[i]] = batch[i];
            batch.Span.Fill(T.Zero);
        }
    }

    // Each of these replaces its points by the values there.
    [MethodImpl(AggressiveOptimization)]
    private void SumOne<TLanes, TRecurrence>(ref T batch, bool reflected)
        where TLanes : struct, ILanes<TLanes, T>
        where TRecurrence : struct, IRecurrence<TRecurrence, TLanes>
    {
        TRecurrence only = TRecurrence.At(TLanes.Load(ref batch, 0));
        for (int k = coefficients.Length - 1; k >= 0; k--)
        {
            TLanes coefficient = TLanes.Broadcast(Coefficient(k, reflected));
            only.Step(coefficient, TLanes.Broadcast(growths[k]), TLanes.Broadcast(lags[k + 1]));
        }

        only.Sum.Store(ref batch, 0);
    }

    [MethodImpl(AggressiveOptimization)]
    private void SumFour<TLanes, TRecurrence>(ref T batch, bool reflected)
        where TLanes : struct, ILanes<TLanes, T>
        where TRecurrence : struct, IRecurrence<TRecurrence, TLanes>
    {
        int width = TLanes.Count;
        TRecurrence first = TRecurrence.At(TLanes.Load(ref batch, 0));
        TRecurrence second = TRecurrence.At(TLanes.Load(ref batch, width));
        TRecurrence third = TRecurrence.At(TLanes.Load(ref batch, 2 * width));
        TRecurrence fourth = TRecurrence.At(TLanes.Load(ref batch, 3 * width));
        for (int k = coefficients.Length - 1; k >= 0; k--)
        {
            TLanes coefficient = TLanes.Broadcast(Coefficient(k, reflected));
            TLanes growth = TLanes.Broadcast(growths[k]), lag = TLanes.Broadcast(lags[k + 1]);
            first.Step(coefficient, growth, lag);
            second.Step(coefficient, growth, lag);
            third.Step(coefficient, growth, lag);
            fourth.Step(coefficient, growth, lag);
        }

        first.Sum.Store(ref batch, 0);
        second.Sum.Store(ref batch, width);
        third.Sum.Store(ref batch, 2 * width);
        fourth.Sum.Store(ref batch, 3 * width);
    }

    [MethodImpl(AggressiveInlining)]
    private T Coefficient(int k, bool reflected) => reflected && (k & 1) == 1 ? -coefficients[k] : coefficients[k];

    /// <summary>b_k = a_k + (2k+1)/(k+1) x b_{k+1} − (k+1)/(k+2) b_{k+2}</summary>
    [method: MethodImpl(AggressiveInlining)]
    private struct Inner<TLanes>(TLanes x) : IRecurrence<Inner<TLanes>, TLanes>
        where TLanes : struct, ILanes<TLanes, T>
    {
        private TLanes older = TLanes.Zero;

        public TLanes Sum { get; private set; } = TLanes.Zero;

        [MethodImpl(AggressiveInlining)]
        public static Inner<TLanes> At(TLanes x) => new(x);

        [MethodImpl(AggressiveInlining)]
        public void Step(TLanes coefficient, TLanes growth, TLanes lag)
        {
            TLanes next = TLanes.MultiplySubtract(growth * x, Sum, TLanes.MultiplySubtract(lag, older, coefficient));
            older = Sum;
            Sum = next;
        }
    }

    /// <summary>The same sum from P_{k+1} − P_k = k/(k+1) (P_k − P_{k−1}) + (2k+1)/(k+1) (x − 1) P_k.</summary>
    [method: MethodImpl(AggressiveInlining)]
    private struct Outer<TLanes>(TLanes fromEnd) : IRecurrence<Outer<TLanes>, TLanes>
        where TLanes : struct, ILanes<TLanes, T>
    {
        private TLanes slope = TLanes.Zero;

        public TLanes Sum { get; private set; } = TLanes.Zero;

        [MethodImpl(AggressiveInlining)]
        public static Outer<TLanes> At(TLanes x) => new(x - TLanes.Broadcast(T.One));

        [MethodImpl(AggressiveInlining)]
        public void Step(TLanes coefficient, TLanes growth, TLanes lag)
        {
            slope = TLanes.MultiplyAdd(lag, slope, Sum);
            Sum = TLanes.MultiplyAdd(growth * fromEnd, slope, Sum + coefficient);
        }
    }
}
