using BenchmarkDotNet.Attributes;
using FastFred.Kernels;
using FastFred.Kernels.ChebyshevSeries;
using FastFred.Kernels.FredholmMatrices;
using FastFred.Kernels.LegendreSeries;
using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;
using FastFred.Precision;

namespace FastFred.Bench;

/// <summary>Every O(M²) kernel on one thread, by number type and vector width.</summary>
[MemoryDiagnoser]
[GenericTypeArguments(typeof(float))]
[GenericTypeArguments(typeof(double))]
[GenericTypeArguments(typeof(DoubleDouble))]
[GenericTypeArguments(typeof(Octuple))]
public class KernelSuite<T>
    where T : INumber<T>
{
    private readonly T ratio = T.CreateChecked(2);
    private T[] kernel = [], function = [], points = [], result = [], longResult = [];
    private FredholmMatrix<T>? matrix;
    private Execution execution;

    /// <summary>The widths that differ for this type on this machine.</summary>
    public static IEnumerable<string> Widths => Enum.GetValues<LaneWidth>()
        .Where(width => width <= (typeof(T) == typeof(Octuple) ? LaneWidth.Scalar : Lanes.Widest))
        .Select(width => width.ToString());

    [ParamsSource(nameof(Widths))]
    public string Width { get; set; } = "";

    [Params(256, 2048)]
    public int Degree { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        execution = new(Enum.Parse<LaneWidth>(Width), Threads: 1);
        (kernel, function) = (Inputs.Kernel<T>(Degree), Inputs.Function<T>(Degree));
        (points, result, longResult) = (new T[Degree + 1], new T[Degree + 1], new T[2 * Degree + 2]);
        Chebyshev.Points<T>(ChebyshevKind.First, points);
        matrix = new(kernel, ratio, execution);
    }

    [Benchmark]
    public void Convolve() => Fredholm.Multiply<T>(kernel, function, ratio, result, transposed: false, execution);

    [Benchmark]
    public void ConvolveTransposed() =>
        Fredholm.Multiply<T>(kernel, function, ratio, result, transposed: true, execution);

    /// <summary>W as the convolution uses it: streamed, and never stored.</summary>
    [Benchmark]
    public void StreamW()
    {
        using var indices = new PooledIndices(Border<T>.IndexCount(kernel.Length));
        using var lines = new Scratch<T>(2, kernel.Length);
        FredholmSweeps.FirstColumns<T>(kernel, new(kernel.Length, ratio, indices.Array), lines[0], lines[1], execution);
    }

    [Benchmark]
    public T[,] BuildW() => DifferenceMatrix.Build(Degree, ratio, hat: false, execution);

    [Benchmark]
    public FredholmMatrix<T> BuildR() => new(kernel, ratio, execution);

    [Benchmark]
    public void ApplyR() => matrix?.Apply(function, result);

    [Benchmark]
    public void ConvolveVolterra() => Volterra.Convolve<T>(kernel, function, longResult, execution);

    [Benchmark]
    public void Restrict() => RestrictionSweep<T>.Restrict(kernel, -T.One / ratio, T.One / ratio, result, execution);

    [Benchmark]
    public void Evaluate() => Legendre.Evaluate<T>(kernel, points, result, execution);

    [Benchmark]
    public void FromChebyshev() => BasisConversion<T>.FromChebyshev(kernel, result, execution);
}
