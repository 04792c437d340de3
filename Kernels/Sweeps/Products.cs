using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Sweeps;

/// <summary>Multiplies by the matrix whose columns are the lines: product += Σ vector[n] · line n.</summary>
internal readonly struct AsColumns<T>(Buffer<T> vector, Buffer<T> product) : IOutput<T>
{
    public void Convert<TPacking>()
        where TPacking : IPacking<T> =>
        TPacking.Apply(product);

    [MethodImpl(AggressiveInlining)]
    public void Take<TLanes, TStencil>(int line, RunOfEntries<T> segment, TStencil stencil)
        where TLanes : struct, ILanes<TLanes, T>
        where TStencil : IStencil<TLanes>, allows ref struct
    {
        var sink = new AddScaled<T, TLanes>(vector[line], ref product[0]);
        segment.Run<TLanes, TStencil, AddScaled<T, TLanes>>(stencil, ref sink);
    }
}

/// <summary>Multiplies by the matrix whose rows are the lines: product[m] += line m · vector.</summary>
internal readonly struct AsRows<T>(Buffer<T> vector, Buffer<T> product) : IOutput<T>
    where T : INumber<T>
{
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
}
