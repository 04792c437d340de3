namespace FastFred.Kernels.Simd;

/// <summary>
/// <see cref="Count"/> consecutive numbers that one instruction works on. Each recurrence is written once over this
/// interface, and the JIT makes a copy for every width.
/// </summary>
internal interface ILanes<TSelf, T>
    where TSelf : struct, ILanes<TSelf, T>
{
    /// <summary>A power of two, at most <see cref="Lanes.MaxCount"/> unless the lanes are doubled.</summary>
    static abstract int Count { get; }

    /// <summary>Whether a packed line differs from a row of numbers.</summary>
    static virtual bool IsPacked => false;

    static abstract TSelf Zero { get; }

    static abstract TSelf operator +(TSelf x, TSelf y);

    static abstract TSelf operator -(TSelf x, TSelf y);

    static abstract TSelf operator *(TSelf x, TSelf y);

    /// <summary>xy + z, fused where that is faster.</summary>
    static abstract TSelf MultiplyAdd(TSelf x, TSelf y, TSelf z);

    /// <summary>xy − z, fused where that is faster.</summary>
    static abstract TSelf MultiplySubtract(TSelf x, TSelf y, TSelf z);

    /// <summary>nx, for a whole number n that fits an int.</summary>
    [MethodImpl(AggressiveInlining)]
    static virtual TSelf MultiplyWhole(TSelf n, TSelf x) => n * x;

    static abstract TSelf Broadcast(T value);

    /// <summary>Reads without a bounds check; buffers are padded to allow it.</summary>
    static abstract TSelf Load(ref T source, nint index);

    /// <summary>The left neighbour of each lane of <paramref name="x"/>.</summary>
    static abstract TSelf Preceding(TSelf before, TSelf x);

    /// <summary>The right neighbour of each lane of <paramref name="x"/>.</summary>
    static abstract TSelf Following(TSelf x, TSelf after);

    /// <summary>
    /// Lanes [from, to) of <paramref name="inside"/>, and the other lanes of <paramref name="outside"/>.
    /// </summary>
    static abstract TSelf Select(int from, int to, TSelf inside, TSelf outside);

    /// <summary>Chooses in each lane by whether x &lt; y, for whole x and y. Only a batch's lanes need it.</summary>
    static virtual TSelf IfLess(TSelf x, TSelf y, TSelf then, TSelf otherwise) => throw new NotSupportedException();

    /// <summary>
    /// Loads from a line of a sweep, at a multiple of <see cref="Count"/>. Lines are packed: they hold the lanes as
    /// they are in registers, which for some lanes is not a row of numbers.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    static virtual TSelf Read(ref T line, nint index) => TSelf.Load(ref line, index);

    [MethodImpl(AggressiveInlining)]
    static virtual void Write(TSelf x, ref T line, nint index) => x.Store(ref line, index);

    /// <summary>One entry of a packed line.</summary>
    [MethodImpl(AggressiveInlining)]
    static virtual T Get(ref T line, nint index) => Unsafe.Add(ref line, index);

    [MethodImpl(AggressiveInlining)]
    static virtual void Set(T value, ref T line, nint index) => Unsafe.Add(ref line, index) = value;

    void Store(ref T destination, nint index);

    /// <summary>Exchanges the two parts of each complex number. A single lane holds none.</summary>
    TSelf SwapPairs();

    T Sum();
}

/// <summary>Lanes whose bits can serve as <see cref="Masks{T, TLanes}"/>.</summary>
internal interface IMaskedLanes<TSelf, T> : ILanes<TSelf, T>
    where TSelf : struct, IMaskedLanes<TSelf, T>
{
    T First { get; }

    static abstract TSelf Blend(TSelf mask, TSelf inside, TSelf outside);
}

/// <summary>Hardware lanes, with what the lanes of longer numbers need of their double instance.</summary>
internal interface IHardwareLanes<TSelf, T> : IMaskedLanes<TSelf, T>
    where TSelf : struct, IHardwareLanes<TSelf, T>
{
    static abstract TSelf operator /(TSelf x, TSelf y);

    /// <summary>The doubles of <paramref name="late"/> from a lane on, and the others before it.</summary>
    static abstract TSelf Splice(TSelf early, nint lane, TSelf late);

    /// <summary>xy − z without rounding the product, on any hardware.</summary>
    static abstract TSelf FusedMultiplySubtract(TSelf x, TSelf y, TSelf z);

    /// <summary>Splits a run of 2·Count doubles into those at even and at odd places.</summary>
    static abstract (TSelf Even, TSelf Odd) Unzip(TSelf first, TSelf second);

    /// <summary>The inverse of <see cref="Unzip"/>.</summary>
    static abstract (TSelf First, TSelf Second) Zip(TSelf even, TSelf odd);
}
