using FastFred.Operators;

namespace FastFred.Cli;

/// <summary>
/// A small job spends nearly all its time in the JIT compiler. While the main thread compiles the parsers, a second
/// one runs a toy convolution, so that the numerical code is compiled by the time it is needed.
/// </summary>
internal static class WarmUp
{
    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
            new Thread(Convolve) { IsBackground = true }.Start();
    }

    private static void Convolve()
    {
        Fun<double> f = Fun.ApproximatePiecewise<double>(Math.Exp, new(-2, 2), new());
        Fun<double> g = Fun.Approximate(Math.Cos, -1.0, 1.0);
        f.Convolve(g, ConvolutionMode.Valid).Estimate([0.0]);
    }
}
