using FastFred.Kernels.Memory;
using FastFred.Kernels.Numbers;
using FastFred.Kernels.Simd;
using FastFred.Kernels.Sweeps;

namespace FastFred.Kernels.LegendreSeries;

/// <summary>
/// Makes p_j, the Legendre coefficients in y of P_j(αy + β), for any subinterval [β − α, β + α] of [−1, 1]:
/// <code>p_0 = e_0,    (j+1) p_{j+1} = (2j+1) (αV + β) p_j − j p_{j−1}</code>
/// A short interval needs few coefficients, and the sweep's front keeps the cost in proportion.
/// </summary>
internal struct RestrictionSweep<T>(T alpha, T beta, int length) : ISweep<T>
    where T : INumber<T>
{
    private readonly Buffer<T> growth = LegendreTables<T>.Growth.Take(length);
    private readonly Buffer<T> lag = LegendreTables<T>.Lag.Take(length);
    private Buffer<T> below, above;

    public int Steps => length - 1;

    public int LongestLine => length;

    /// <summary>Computes Σ a_j p_j.</summary>
    public static void Restrict(ReadOnlySpan<T> a, T start, T end, Span<T> destination, Execution execution)
    {
        using var scratch = new Scratch<T>(4, a.Length);
        (Buffer<T> weights, Buffer<T> sum, Buffer<T> even, Buffer<T> odd) =
            (scratch[0], scratch[1], scratch[2], scratch[3]);
        var scale = Scale<T>.Extract(a, weights.Span);
        (odd[0], sum[0]) = (T.One, weights[0]);
        T two = T.One + T.One;
        var sweep = new RestrictionSweep<T>((end - start) / two, (end + start) / two, a.Length);
        Sweep.Run(sweep, new Lines<T>(even, odd, End: 1), new AsColumns<T>(weights, sum), execution);
        scale.Restore(sum.Span, destination);
    }

    public int Start(int step) => 0;

    public int Limit(int step) => step + 2;

    public void Prepare<TLanes>()
        where TLanes : struct, ILanes<TLanes, T>
    {
        below = LegendreTables<T>.BelowDiagonal.Take<TLanes>(length);
        above = LegendreTables<T>.AboveDiagonal.Take<TLanes>(length);
    }

    [MethodImpl(AggressiveInlining)]
    public void Advance<TLanes, TOutput>(int step, RunOfEntries<T> segment, in TOutput output)
        where TLanes : struct, ILanes<TLanes, T>
        where TOutput : struct, IOutput<T>
    {
        var stencil = new RestrictionStencil<T, TLanes>(
            TLanes.Broadcast(growth[step] * alpha),
            TLanes.Broadcast(growth[step] * beta),
            TLanes.Broadcast(lag[step]),
            ref below[0],
            ref above[0]);
        output.Take<TLanes, RestrictionStencil<T, TLanes>>(step + 1, segment, stencil);
    }
}

/// <summary>(slope · V + offset) times the current line, less lag times the previous one.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct RestrictionStencil<T, TLanes>(
    TLanes slope, TLanes offset, TLanes lag, ref T below, ref T above) : IStencil<TLanes>
    where TLanes : struct, ILanes<TLanes, T>
{
    private readonly ref T below = ref below, above = ref above;

    public static bool IsRagged => false;

    [MethodImpl(AggressiveInlining)]
    public TLanes Next(TLanes left, TLanes middle, TLanes right, TLanes previous, nint index)
    {
        TLanes timesY = TLanes.MultiplyAdd(TLanes.Read(ref below, index), left, TLanes.Read(ref above, index) * right);
        return TLanes.MultiplyAdd(slope, timesY, TLanes.MultiplySubtract(offset, middle, lag * previous));
    }
}
