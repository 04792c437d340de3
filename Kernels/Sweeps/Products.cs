using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Sweeps;

/// <summary>Multiplies by the matrix whose columns are the lines: product += Σ vector[n] · line n.</summary>
internal readonly struct AsColumns<T>(Buffer<T> vector, Buffer<T> product) : IOutput<T>
{
    public static bool IsPaired => true;

    public void Convert<TPacking>()
        where TPacking : IPacking<T> =>
        TPacking.Apply(product);

    [MethodImpl(AggressiveInlining)]
    public void Take<TLanes, TStencil>(int line, RunOfEntries<T> segment, TStencil stencil)
        where TLanes : struct, ILanes<TLanes, T>
        where TStencil : IStencil<TLanes>, allows ref struct
    {
        var sink = new AddScaled<T, TLanes>(TLanes.Broadcast(vector[line]), ref product[0]);
        segment.Run<TLanes, TStencil, AddScaled<T, TLanes>>(stencil, ref sink);
    }

    [MethodImpl(AggressiveInlining)]
    public void Take<TLanes, TStencil>(int first, int second, PairOfRuns<T> runs, TStencil one, TStencil two)
        where TLanes : struct, IHardwareLanes<TLanes, T>
        where TStencil : IPairedStencil<TLanes>, allows ref struct
    {
        var sink = new AddTwoScaled<T, TLanes>(vector[first], vector[second], ref product[0]);
        runs.Run<TLanes, TStencil, AddTwoScaled<T, TLanes>>(one, two, ref sink);
    }
}

/// <summary>Multiplies by the matrix whose rows are the lines: product[m] += line m · vector.</summary>
internal readonly struct AsRows<T>(Buffer<T> vector, Buffer<T> product) : IOutput<T>
    where T : INumber<T>
{
    public static bool IsPaired => true;

    public void Convert<TPacking>()
        where TPacking : IPacking<T> =>
        TPacking.Apply(vector);

    [MethodImpl(AggressiveInlining)]
    public void Take<TLanes, TStencil>(int line, RunOfEntries<T> segment, TStencil stencil)
        where TLanes : struct, ILanes<TLanes, T>
        where TStencil : IStencil<TLanes>, allows ref struct
    {
        var sink = new Dot<T, TLanes>(ref vector[0]);
        segment.Run<TLanes, TStencil, Dot<T, TLanes>>(stencil, ref sink);
        product[line] += sink.Total();
    }

    [MethodImpl(AggressiveInlining)]
    public void Take<TLanes, TStencil>(int first, int second, PairOfRuns<T> runs, TStencil one, TStencil two)
        where TLanes : struct, IHardwareLanes<TLanes, T>
        where TStencil : IPairedStencil<TLanes>, allows ref struct
    {
        var sink = new TwoDots<T, TLanes>(ref vector[0]);
        runs.Run<TLanes, TStencil, TwoDots<T, TLanes>>(one, two, ref sink);
        product[first] += sink.First.Sum();
        product[second] += sink.Second.Sum();
    }
}
