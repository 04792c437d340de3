using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Transforms;

/// <summary>
/// The transform of any length. Since 2jk = j² + k² − (k−j)², it is a convolution with a chirp, which may be padded to
/// a quick length.
/// </summary>
internal sealed class Bluestein<T> : Fourier<T>
    where T : INumber<T>
{
    private readonly ComplexBuffer<T> chirp, response;
    private readonly Fourier<T> padded;

    public Bluestein(int length)
    {
        var circle = Circle<T>.Sparse(length);
        chirp = ComplexBuffer<T>.Tabulate(length, j => circle[2L * j * j]);
        int size = FastLength(2L * length - 1);
        T divisor = T.CreateChecked(size);
        response = ComplexBuffer<T>.Tabulate(size, j => Math.Min(j, size - j) is var distance && distance < length
            ? (chirp.Re[distance], -chirp.Im[distance])
            : (T.Zero, T.Zero));

        padded = Of(size);
        padded.Transform(response, Execution.Default);
        for (int k = 0; k < size; k++)
            response[k] = (response.Re[k] / divisor, response.Im[k] / divisor);
    }

    public override void Transform(ComplexBuffer<T> data, Execution execution)
    {
        using var scratch = new Scratch<T>(2, response.Length);
        ComplexBuffer<T> whole = new(scratch[0], scratch[1]), head = whole.Slice(0, data.Length);
        Copy(data, head);
        head.MultiplyBy(chirp, execution.Width);
        padded.Transform(whole, execution);
        whole.MultiplyBy(response, execution.Width);
        padded.Transform(whole.Exchanged, execution);
        head.MultiplyBy(chirp, execution.Width);
        Copy(head, data);
    }

    private static void Copy(ComplexBuffer<T> source, ComplexBuffer<T> destination)
    {
        source.Re.Span.CopyTo(destination.Re.Span);
        source.Im.Span.CopyTo(destination.Im.Span);
    }
}
