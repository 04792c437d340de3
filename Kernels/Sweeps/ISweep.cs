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

/// <summary>What becomes of the lines of a sweep, which are used as they pass and are gone two steps later.</summary>
internal interface IOutput<T>
{
    /// <summary>Packs or unpacks the buffers that the sinks read or write by whole lanes.</summary>
    void Convert<TPacking>()
        where TPacking : IPacking<T>;

    /// <summary>Runs the stencil over the segment, into a sink for line number <paramref name="line"/>.</summary>
    void Take<TLanes, TStencil>(int line, RunOfEntries<T> segment, TStencil stencil)
        where TLanes : struct, ILanes<TLanes, T>
        where TStencil : IStencil<TLanes>, allows ref struct;
}

/// <summary>Receives one line's entries while they are still in registers. Lanes outside the line are zero.</summary>
internal interface ISink<TLanes>
{
    void Add(TLanes entries, nint index);
}
