using FastFred.Kernels.Memory;
using FastFred.Kernels.Numbers;
using FastFred.Kernels.Simd;
using FastFred.Kernels.Sweeps;

namespace FastFred.Kernels.FredholmMatrices;

/// <summary>
/// Expands P_j(αy + β) in Legendre polynomials of y, for α + β = 1 and j = 1, 2, …. Because the map fixes y = 1, the
/// coefficients p_j obey a recurrence that needs no tables and three operations an entry (see docs/method.md):
/// <code>p_{j+1}[k] = α (p_j[k−1] + p_j[k+1]) + 2β p_j[k] − p_{j−1}[k],    p_j[−1] = p_j[0]</code>
/// For small β the diagonal p_j[j] = α^j dwarfs the rest, and its rounding would swamp them. So line j holds
/// q_j = (p_j − α^j e_j)/β, and the diagonal enters as a source. The paper's W[k,j] is 2β q_j[k] where k + j is odd.
/// This takes the place of <see cref="PublishedAlgorithm{T}.NineTerm"/>.
/// </summary>
internal readonly struct ShiftSweep<T> : ISweep<T>
    where T : INumber<T>
{
    private readonly T alpha, beta;
    private readonly Buffer<T> diagonal;

    /// <summary>
    /// Fills a zeroed buffer with the diagonal, and prepares to make a line for each of its entries but the first.
    /// </summary>
    public ShiftSweep(T alpha, T beta, Buffer<T> diagonal)
    {
        (this.alpha, this.beta, this.diagonal) = (alpha, beta, diagonal);
        T power = T.One, negligible = NumberTraits<T>.Instance.Negligible;
        for (int j = 0; j < diagonal.Length && power > negligible; j++)
        {
            diagonal[j] = power;
            power *= alpha;
        }
    }

    public int Steps => diagonal.Length - 1;

    public int LongestLine => Steps;

    public int Start(int step) => 0;

    public int Limit(int step) => step + 1;

    public void Prepare<TLanes>()
        where TLanes : struct, ILanes<TLanes, T>
    {
    }

    [MethodImpl(AggressiveInlining)]
    public void Advance<TLanes, TOutput>(int step, RunOfEntries<T> segment, in TOutput output)
        where TLanes : struct, ILanes<TLanes, T>
        where TOutput : struct, IOutput<T>
    {
        // The source 2α^j e_j − (1 + α) α^(j−1) e_{j−1} goes where q_{j−1} is zero, and is subtracted with it.
        int j = step;
        if (segment.Contains(j))
            segment.Set<TLanes>(j, j == 0 ? -T.One : -(diagonal[j] + diagonal[j]));
        if (segment.Contains(j - 1))
            segment.Set<TLanes>(j - 1, diagonal[j - 1] + diagonal[j]);

        // In fixed point a product costs far more than a sum.
        if (typeof(TLanes) == typeof(FixedPointLanes<T>) || typeof(TLanes) == typeof(FixedPoint512Lanes<T>))
        {
            output.Take<TLanes, DifferenceStencil<T, TLanes>>(j + 1, segment, new(beta));
        }
        else
        {
            output.Take<TLanes, ShiftStencil<T, TLanes>>(
                j + 1, segment, new(TLanes.Broadcast(alpha), TLanes.Broadcast(beta + beta)));
        }
    }
}

/// <summary>The stencil of the <see cref="ShiftSweep{T}"/>.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct ShiftStencil<T, TLanes>(TLanes alpha, TLanes twiceBeta) : IStencil<TLanes>
    where TLanes : struct, ILanes<TLanes, T>
{
    public static bool IsRagged => false;

    [MethodImpl(AggressiveInlining)]
    public TLanes Next(TLanes left, TLanes middle, TLanes right, TLanes previous, nint index) =>
        TLanes.MultiplyAdd(alpha, left + right, TLanes.MultiplySubtract(twiceBeta, middle, previous));
}

/// <summary>The shift sweep's stencil with 1 − β in place of α: one product fewer, and three sums more.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct DifferenceStencil<T, TLanes>(T beta) : IStencil<TLanes>
    where TLanes : struct, ILanes<TLanes, T>
{
    private readonly TLanes beta = TLanes.Broadcast(beta);

    public static bool IsRagged => false;

    [MethodImpl(AggressiveInlining)]
    public TLanes Next(TLanes left, TLanes middle, TLanes right, TLanes previous, nint index)
    {
        TLanes sides = left + right;
        TLanes bend = typeof(T) == typeof(double)
            ? TLanes.MultiplySubtract(TLanes.Broadcast(Unsafe.BitCast<double, T>(2)), middle, sides)
            : middle + middle - sides;
        return TLanes.MultiplyAdd(beta, bend, sides - previous);
    }
}
