using System.Runtime.CompilerServices;
using FastFred.Operators;

namespace FastFred.Cli.Startup;

/// <summary>
/// A small job spends nearly all its time in the JIT compiler. While the main thread compiles the parsers, a second
/// one runs a toy of the same kind, so that the numerical code is compiled by the time it is needed.
/// </summary>
internal static class WarmUp
{
    public static void Start(string[] words)
    {
        if (RuntimeFeature.IsDynamicCodeCompiled && Environment.ProcessorCount > 1)
            new Thread(words is ["solve", ..] ? Solve : Convolve) { IsBackground = true }.Start();
    }

    // The main thread is through with the approximation before this one could help with it.
    private static void Solve()
    {
        Fun<double> kernel = Fun.FromLegendre([1.0, 0.5], -2.0, 2.0);
        IntegralEquation.Fredholm(kernel, new(-1, 1), 0.25).Solve(kernel.Restrict(new(-1, 1))).Function.Estimate([0.0]);
    }

    private static void Convolve()
    {
        Fun<double> f = Fun.ApproximatePiecewise<double>(Math.Exp, new(-2, 2), new());
        Fun<double> g = Fun.Approximate(Math.Cos, -1.0, 1.0);
        f.Convolve(g, ConvolutionMode.Valid).Estimate([0.0]);
    }
}
