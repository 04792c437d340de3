using FastFred.Operators;

namespace FastFred.Bench;

/// <summary>From arrays of samples to values on the result's grid, beside a plain convolution by FFT.</summary>
internal sealed class SamplesStudy : IStudy
{
    private const double Step = 0.001;

    public string Name => "samples";

    public string Summary => "Up to a million samples with as many, or with a formula, beside FftFlat.";

    public void Run(string[] arguments)
    {
        Markdown.Header("Samples", "FftFlat", "Steps", "Linear", "Spline", "Narrow kernel", "Wide kernel");
        foreach (int count in new[] { 10_000, 100_000, 1_000_000 })
        {
            double[] x = Grid(count), sums = Grid(2 * count - 1);
            (double[] a, double[] b) = (Inputs.Kernel<double>(count - 1), Inputs.Function<double>(count - 1));
            Action With(SampleInterpolation how) =>
                () => Fun.FromSamples<double>(x, a, how).Convolve(Fun.FromSamples<double>(x, b, how)).Evaluate(sums);
            Action Blurred(double width) => () =>
                Fun.FromSamples<double>(x, a).Convolve(Gaussian(width), ConvolutionMode.Same).Evaluate(x);
            var fft = new FftConvolution(sums.Length);
            Action[] jobs =
            [
                () => Plain(fft, a, b),
                With(SampleInterpolation.Steps),
                With(SampleInterpolation.Linear),
                With(SampleInterpolation.Spline),
                Blurred(5 * Step),
                Blurred(count * Step / 10),
            ];
            Markdown.Row([$"{count}", .. jobs.Select(job => Timing.Format(Timing.BestSeconds(job, budget: 0.7)))]);
        }
    }

    private static double[] Grid(int count) => [.. Enumerable.Range(0, count).Select(k => k * Step)];

    private static Fun<double> Gaussian(double width) =>
        Fun.Approximate(t => Math.Exp(-t * t / (width * width)), -6 * width, 6 * width);

    private static double[] Plain(FftConvolution fft, double[] a, double[] b)
    {
        fft.Fix(a);
        return fft.With(b)[..(a.Length + b.Length - 1)].ToArray();
    }
}
