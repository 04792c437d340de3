using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels.LegendreSeries;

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

    // Independent recurrences fill the time that each waits for its own multiply-adds.
    private static int Chains =>
        typeof(T) == typeof(double) || typeof(T) == typeof(float) ? 4 : Lanes.IsVectorized<T>() ? 2 : 1;

    public void Run<TLanes>()
        where TLanes : struct, ILanes<TLanes, T>
    {
        // Points that come in order fill whole batches where they lie.
        int batch = TLanes.Count == 1 ? 1 : Chains * TLanes.Count, next = 0;
        for (; batch == 1 ? next < points.Length : IsOnOneSide(next, batch); next += batch)
            Sum<TLanes>(Side(points[next]), ref Unsafe.AsRef(in points[next]), ref values[next], batch);
        if (next < points.Length)
            Gather<TLanes>(next, batch);
    }

    // 0 on the left, 1 in the middle and 2 on the right.
    [MethodImpl(AggressiveInlining)]
    private static int Side(T x) => (x + x >= -T.One ? 1 : 0) + (x + x > T.One ? 1 : 0);

    private bool IsOnOneSide(int start, int count)
    {
        if (count > points.Length - start)
            return false;
        ReadOnlySpan<T> run = points.Slice(start, count);
        int side = Side(run[0]), whole = Lanes.InVectors<T>(count);
        if (whole > 0)
        {
            ref T first = ref Unsafe.AsRef(in run[0]);
            Vector<T> least = Vector.LoadUnsafe(ref first), most = least, one = Vector<T>.One;
            for (int i = Vector<T>.Count; i < whole; i += Vector<T>.Count)
            {
                Vector<T> x = Vector.LoadUnsafe(ref first, (nuint)i);
                (least, most) = (Vector.MinNative(least, x), Vector.MaxNative(most, x));
            }

            (least, most) = (least + least, most + most);
            if (!(side == 0 ? Vector.LessThanAll(most, -one)
                : side == 1 ? Vector.GreaterThanOrEqualAll(least, -one) && Vector.LessThanOrEqualAll(most, one)
                : Vector.GreaterThanAll(least, one)))
                return false;
        }

        foreach (T x in run[whole..])
        {
            if (Side(x) != side)
                return false;
        }

        return true;
    }

    // Sorts the other points into a batch for each side.
    [MethodImpl(NoInlining)]
    private void Gather<TLanes>(int next, int batch)
        where TLanes : struct, ILanes<TLanes, T>
    {
        using var scratch = new Scratch<T>(1, 3 * batch);
        Span<T> waiting = scratch[0].Span;
        Span<int> origins = stackalloc int[3 * batch], counts = [0, 0, 0];
        while (next < points.Length)
        {
            for (int end = Math.Min(next + batch, points.Length); next < end; next++)
            {
                int side = Side(points[next]), first = side * batch, count = counts[side];
                (waiting[first + count], origins[first + count]) = (points[next], next);
                counts[side] = ++count & (batch - 1);
                if (count == batch)
                    Scatter<TLanes>(side, waiting.Slice(first, batch), origins.Slice(first, batch));
            }

            for (; IsOnOneSide(next, batch); next += batch)
                Sum<TLanes>(Side(points[next]), ref Unsafe.AsRef(in points[next]), ref values[next], batch);
        }

        for (int side = 0; side < 3; side++)
            Scatter<TLanes>(side, waiting.Slice(side * batch, batch), origins.Slice(side * batch, counts[side]));
    }

    [MethodImpl(NoInlining)]
    private void Scatter<TLanes>(int side, Span<T> batch, scoped Span<int> origins)
        where TLanes : struct, ILanes<TLanes, T>
    {
        if (origins.IsEmpty)
            return;
        batch[origins.Length..].Fill(batch[0]);
        Sum<TLanes>(side, ref batch[0], ref batch[0], origins.Length);
        for (int i = 0; i < origins.Length; i++)
            values[origins[i]] = batch[i];
    }

    private void Sum<TLanes>(int side, ref T source, ref T target, int count)
        where TLanes : struct, ILanes<TLanes, T>
    {
        // Points on the left are reflected to the right.
        bool isBatch = count > TLanes.Count;
        for (int i = 0; side == 0 && i < count; i += TLanes.Count)
            (TLanes.Zero - TLanes.Load(ref source, i)).Store(ref target, i);
        if (side == 1)
            Sum<TLanes, Inner<TLanes>>(ref source, ref target, isBatch, reflected: false);
        else
            Sum<TLanes, Outer<TLanes>>(ref side == 0 ? ref target : ref source, ref target, isBatch, side == 0);
    }

    // Sums at one set of lanes, or at a whole batch.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private void Sum<TLanes, TRecurrence>(ref T source, ref T target, bool isBatch, bool reflected)
        where TLanes : struct, ILanes<TLanes, T>
        where TRecurrence : struct, IRecurrence<TRecurrence, TLanes>
    {
        int width = TLanes.Count;
        isBatch &= width > 1;
        TRecurrence first = TRecurrence.At(TLanes.Load(ref source, 0)), second = first, third = first, fourth = first;
        if (isBatch)
            second = TRecurrence.At(TLanes.Load(ref source, width));
        if ((typeof(T) == typeof(double) || typeof(T) == typeof(float)) && isBatch)
        {
            third = TRecurrence.At(TLanes.Load(ref source, 2 * width));
            fourth = TRecurrence.At(TLanes.Load(ref source, 3 * width));
        }

        ReadOnlySpan<T> a = coefficients;
        ref T growthTable = ref growths[0], lagTable = ref lags[1];
        for (int k = a.Length - 1; k >= 0; k--)
        {
            TLanes coefficient = TLanes.Broadcast(reflected && (k & 1) == 1 ? -a[k] : a[k]);
            TLanes growth = TLanes.Broadcast(Unsafe.Add(ref growthTable, k));
            TLanes lag = TLanes.Broadcast(Unsafe.Add(ref lagTable, k));
            first.Step(coefficient, growth, lag);
            if (!isBatch)
                continue;
            second.Step(coefficient, growth, lag);
            if (typeof(T) == typeof(double) || typeof(T) == typeof(float))
            {
                third.Step(coefficient, growth, lag);
                fourth.Step(coefficient, growth, lag);
            }
        }

        first.Sum.Store(ref target, 0);
        if (isBatch)
            second.Sum.Store(ref target, width);
        if ((typeof(T) == typeof(double) || typeof(T) == typeof(float)) && isBatch)
        {
            third.Sum.Store(ref target, 2 * width);
            fourth.Sum.Store(ref target, 3 * width);
        }
    }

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
    internal struct Outer<TLanes>(TLanes fromEnd) : IRecurrence<Outer<TLanes>, TLanes>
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
