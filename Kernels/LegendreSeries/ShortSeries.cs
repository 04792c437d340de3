using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels.LegendreSeries;

/// <summary>
/// Sums a short Legendre series on [0, span] at a few dozen points, with no checks. Sorting so few into sides would
/// cost more than the sums, so each lane takes <see cref="Clenshaw{T}.Outer{TLanes}"/> from its own nearer end.
/// </summary>
internal readonly ref struct ShortSeries<T>(
    ReadOnlySpan<T> coefficients, T factor, T span, ReadOnlySpan<T> points, Span<T> values) : ILaneKernel<T>
    where T : INumber<T>
{
    private const int Batch = 32;

    private readonly ReadOnlySpan<T> coefficients = coefficients, points = points;
    private readonly Span<T> values = values;

    /// <summary>
    /// The series times a factor, which is applied first. A point beyond an end is taken to be there.
    /// </summary>
    public static void Sum(ReadOnlySpan<T> coefficients, T factor, T span, ReadOnlySpan<T> points, Span<T> values)
    {
        if (coefficients.Length == 1)
        {
            values[..points.Length].Fill(coefficients[0] * factor);
            return;
        }

        Lanes.Run<T, ShortSeries<T>>(
            new(coefficients, factor, span, points, values), points.Length == 1 ? LaneWidth.Scalar : Lanes.Widest);
    }

    [MethodImpl(AggressiveOptimization)]
    public void Run<TLanes>()
        where TLanes : struct, ILanes<TLanes, T>
    {
        int batch = TLanes.Count * (typeof(T) == typeof(double) ? 4 : TLanes.Count > 1 ? 2 : 1);
        Row sizes = default, signs = default;
        for (int start = 0; start < points.Length; start += batch)
        {
            int count = Math.Min(batch, points.Length - start);
            ToCanonical(points.Slice(start, count), sizes, signs);
            Sum<TLanes>(ref sizes[0], ref signs[0]);
            sizes[..count].CopyTo(values[start..]);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void ToCanonical(ReadOnlySpan<T> run, scoped Span<T> sizes, scoped Span<T> signs)
    {
        T half = span / (T.One + T.One);
        int whole = Lanes.InVectors<T>(run.Length);
        for (int j = 0; j < whole; j += Vector<T>.Count)
        {
            Vector<T> x = Vector.Create(run[j..]) / half - Vector<T>.One;
            Vector.MinNative(Vector.Abs(x), Vector<T>.One).CopyTo(sizes[j..]);
            Vector.CopySign(Vector<T>.One, x).CopyTo(signs[j..]);
        }

        for (int j = whole; j < run.Length; j++)
        {
            T x = run[j] / half - T.One;
            (sizes[j], signs[j]) = (T.MinNative(T.Abs(x), T.One), T.CopySign(T.One, x));
        }
    }

    // The values replace the sizes. Independent recurrences fill the time that each waits for its own last step.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Sum<TLanes>(ref T sizes, ref T signs)
        where TLanes : struct, ILanes<TLanes, T>
    {
        ReadOnlySpan<T> a = coefficients;
        Buffer<T> growths = LegendreTables<T>.Growth.Take(a.Length), lags = LegendreTables<T>.Lag.Take(a.Length);
        ref T growthTable = ref growths[0], lagTable = ref lags[1];

        int width = TLanes.Count;
        Chain<TLanes> first = new(ref sizes, ref signs, 0), second = new(ref sizes, ref signs, width);
        Chain<TLanes> third = first, fourth = first;
        if (typeof(T) == typeof(double))
            (third, fourth) = (new(ref sizes, ref signs, 2 * width), new(ref sizes, ref signs, 3 * width));

        for (int k = a.Length - 1; k >= 0; k--)
        {
            TLanes coefficient = TLanes.Broadcast(a[k] * factor);
            TLanes growth = TLanes.Broadcast(Unsafe.Add(ref growthTable, k));
            TLanes lag = TLanes.Broadcast(Unsafe.Add(ref lagTable, k));
            first.Step(coefficient, growth, lag);
            if (width > 1 || typeof(T) == typeof(double))
                second.Step(coefficient, growth, lag);
            if (typeof(T) == typeof(double))
            {
                third.Step(coefficient, growth, lag);
                fourth.Step(coefficient, growth, lag);
            }
        }

        first.Sum.Store(ref sizes, 0);
        second.Sum.Store(ref sizes, width);
        if (typeof(T) == typeof(double))
        {
            third.Sum.Store(ref sizes, 2 * width);
            fourth.Sum.Store(ref sizes, 3 * width);
        }
    }

    [InlineArray(Batch)]
    private struct Row
    {
        private T first;
    }

    [method: MethodImpl(AggressiveInlining)]
    private struct Chain<TLanes>(ref T sizes, ref T signs, int start)
        where TLanes : struct, ILanes<TLanes, T>
    {
        private readonly TLanes sign = TLanes.Load(ref signs, start);
        private TLanes alternation = TLanes.Broadcast(T.One);
        private Clenshaw<T>.Outer<TLanes> recurrence = Clenshaw<T>.Outer<TLanes>.At(TLanes.Load(ref sizes, start));

        public readonly TLanes Sum
        {
            [MethodImpl(AggressiveInlining)]
            get => alternation * sign * recurrence.Sum;
        }

        [MethodImpl(AggressiveInlining)]
        public void Step(TLanes coefficient, TLanes growth, TLanes lag)
        {
            // On the left the signs alternate. They start from the last term, and Sum sets that right.
            recurrence.Step(alternation * coefficient, growth, lag);
            alternation *= sign;
        }
    }
}
