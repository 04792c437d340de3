using BenchmarkDotNet.Attributes;
using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;
using FastFred.Kernels.Transforms;
using FastFred.Operators;

namespace FastFred.Bench;

/// <summary>
/// One evaluation of a decay model in a fit. Each way evaluates the model where it needs it, and has all that depends
/// only on the response made beforehand. The FFTs give the rectangle rule, and the plan the integral.
/// </summary>
[MemoryDiagnoser]
public class DecaySuite
{
    private readonly ConvolutionPlan<double> plan = Decay.Plan();
    private readonly FftConvolution fft = new(2 * Decay.Channels);
    private readonly double[] values = new double[Decay.Channels], room = new double[Decay.Channels];
    private readonly double[] result = new double[Decay.Channels];
    private readonly Buffer<double> period = Buffer<double>.Allocate(2 * Decay.Channels);
    private readonly Execution execution = Execution.Default;
    private readonly ComplexBuffer<double> spectrum;

    public DecaySuite()
    {
        fft.Fix(Decay.Response);
        var response = Buffer<double>.Allocate(period.Length);
        response.Span.Clear();
        Decay.Response.CopyTo(response.Span);
        spectrum = RealFourier<double>.Transform(response, execution);
    }

    [Benchmark(Baseline = true)]
    public double FftFlat()
    {
        Decay.Model(Decay.Times, values, room);
        return fft.With(values)[1000];
    }

    [Benchmark]
    public double OurFft()
    {
        Decay.Model(Decay.Times, period.Span[..Decay.Channels], room);
        period.Span[Decay.Channels..].Clear();
        ComplexBuffer<double> product = RealFourier<double>.Transform(period, execution);
        product.MultiplyBy(spectrum, execution.Width);
        RealFourier<double>.Invert(product, execution);
        return period[1000];
    }

    [Benchmark]
    public double Plan()
    {
        Span<double> atNodes = values.AsSpan(0, plan.Nodes.Length);
        Decay.Model(plan.Nodes, atNodes, room.AsSpan(0, atNodes.Length));
        plan.Apply(atNodes, result);
        return result[1000];
    }
}
