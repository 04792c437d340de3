using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Sweeps;

/// <summary>
/// A recurrence that makes a matrix one line at a time. Entry i of the new line comes from entries i−1, i and i+1 of
/// the current line and entry i of the previous one, which it overwrites. W, R, the Volterra matrix and restriction
/// are all of this kind.
/// </summary>
internal interface ISweep<T>
{
    /// <summary>Whether it can take two steps in a pass.</summary>
    static virtual bool IsPaired => false;

    /// <summary>Whether its stencil gives rounding errors past the limit, and not zeros.</summary>
    static virtual bool IsRaggedAtLimit => false;

    int Steps { get; }

    /// <summary>The most entries that any line has.</summary>
    int LongestLine { get; }

    /// <summary>The first index that the step computes. Entries before it keep their values.</summary>
    int Start(int step);

    /// <summary>The index from which the step's line is zero in exact arithmetic.</summary>
    int Limit(int step);

    /// <summary>Takes the tables that the stencil reads, packed for the lanes.</summary>
    void Prepare<TLanes>()
        where TLanes : struct, ILanes<TLanes, T>;

    /// <summary>Computes a segment of the step's line and hands it to the output.</summary>
    void Advance<TLanes, TOutput>(int step, RunOfEntries<T> segment, in TOutput output)
        where TLanes : struct, ILanes<TLanes, T>
        where TOutput : struct, IOutput<T>;

    /// <summary>The same for this step and the next, whose run is empty if there is none.</summary>
    void Advance<TLanes, TOutput>(int step, PairOfRuns<T> runs, in TOutput output)
        where TLanes : struct, IHardwareLanes<TLanes, T>
        where TOutput : struct, IOutput<T> =>
        throw new NotSupportedException();
}

/// <summary>The formula for one step of a sweep.</summary>
internal interface IStencil<TLanes>
{
    /// <summary>
    /// Whether the formula is wrong outside its segment. If not, it gives zeros there and needs no mask.
    /// </summary>
    static abstract bool IsRagged { get; }

    TLanes Next(TLanes left, TLanes middle, TLanes right, TLanes previous, nint index);
}

/// <summary>A stencil for a <see cref="PairOfRuns{T}"/>, with what it leaves beside its run.</summary>
internal interface IPairedStencil<TLanes> : IStencil<TLanes>
{
    /// <summary>What the line holds outside the run.</summary>
    TLanes Margin(TLanes previous);
}

/// <summary>What becomes of the lines of a sweep, which are used as they pass and are gone two steps later.</summary>
internal interface IOutput<T>
{
    /// <summary>Whether it can take two lines in a pass.</summary>
    static virtual bool IsPaired => false;

    /// <summary>Packs or unpacks the buffers that the sinks read or write by whole lanes.</summary>
    void Convert<TPacking>()
        where TPacking : IPacking<T>;

    /// <summary>Runs the stencil over the segment, into a sink for line number <paramref name="line"/>.</summary>
    void Take<TLanes, TStencil>(int line, RunOfEntries<T> segment, TStencil stencil)
        where TLanes : struct, ILanes<TLanes, T>
        where TStencil : IStencil<TLanes>, allows ref struct;

    /// <summary>The same for two lines. The second may be just outside the matrix, if its run is empty.</summary>
    void Take<TLanes, TStencil>(int first, int second, PairOfRuns<T> runs, TStencil one, TStencil two)
        where TLanes : struct, IHardwareLanes<TLanes, T>
        where TStencil : IPairedStencil<TLanes>, allows ref struct =>
        throw new NotSupportedException();
}

/// <summary>Receives one line's entries while they are still in registers. Lanes outside the line are zero.</summary>
internal interface ISink<TLanes>
{
    void Add(TLanes entries, nint index);
}

/// <summary>Receives the entries of two lines at the same indices.</summary>
internal interface IPairedSink<TLanes>
{
    void Add(TLanes first, TLanes second, nint index);
}
