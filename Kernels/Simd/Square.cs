namespace FastFred.Kernels.Simd;

/// <summary>Eight registers of doubles, which is a square if each has eight lanes.</summary>
internal struct Square<TLanes>
    where TLanes : struct, IHardwareLanes<TLanes, double>
{
    public TLanes A, B, C, D, E, F, G, H;

    /// <summary>The first eight rows.</summary>
    public static ReadOnlySpan<int> InOrder => [0, 1, 2, 3, 4, 5, 6, 7];

    /// <summary>Loads a register from each of eight rows of a table.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Square<TLanes> Load(ref double table, ReadOnlySpan<int> rows, nint stride) => new()
    {
        H = TLanes.Load(ref table, rows[7] * stride),
        G = TLanes.Load(ref table, rows[6] * stride),
        F = TLanes.Load(ref table, rows[5] * stride),
        E = TLanes.Load(ref table, rows[4] * stride),
        D = TLanes.Load(ref table, rows[3] * stride),
        C = TLanes.Load(ref table, rows[2] * stride),
        B = TLanes.Load(ref table, rows[1] * stride),
        A = TLanes.Load(ref table, rows[0] * stride),
    };

    /// <summary>Deals the numbers out in turn to the eight registers, which transposes a square.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly Square<TLanes> Unzipped() => Halved().Halved().Halved();

    [MethodImpl(AggressiveInlining)]
    public readonly void Store(ref double table, ReadOnlySpan<int> rows, nint stride)
    {
        H.Store(ref table, rows[7] * stride);
        G.Store(ref table, rows[6] * stride);
        F.Store(ref table, rows[5] * stride);
        E.Store(ref table, rows[4] * stride);
        D.Store(ref table, rows[3] * stride);
        C.Store(ref table, rows[2] * stride);
        B.Store(ref table, rows[1] * stride);
        A.Store(ref table, rows[0] * stride);
    }

    // The numbers at even places, and then those at odd places.
    [MethodImpl(AggressiveInlining)]
    private readonly Square<TLanes> Halved()
    {
        Square<TLanes> x;
        (x.A, x.E) = TLanes.Unzip(A, B);
        (x.B, x.F) = TLanes.Unzip(C, D);
        (x.C, x.G) = TLanes.Unzip(E, F);
        (x.D, x.H) = TLanes.Unzip(G, H);
        return x;
    }
}
