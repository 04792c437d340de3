using FastFred.Operators.Convolution.Layout;
using FastFred.Operators.Convolution.Pairs;
using FastFred.Operators.Convolution.Tables;
using FastFred.Operators.Functions;
using FastFred.Operators.Numbers;
using FastFred.Operators.Samples;

namespace FastFred.Operators.Convolution;

/// <summary>Makes the pieces of a convolution by the path that <see cref="ConvolutionPlanner{T}"/> chooses.</summary>
/// <param name="Operands">The two functions.</param>
/// <param name="Window">The part of the result that is wanted.</param>
/// <param name="Options">The method, threads, progress and cancellation.</param>
internal sealed record Convolution<T>(Operands<T> Operands, OutputRange<T> Window, ConvolutionOptions Options)
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>
    /// Whether it is a step of a longer one, whose ends fall so steeply that even exact inputs lose digits.
    /// </summary>
    public bool IsInChain { get; init; }

    /// <summary>The convolution as a function, whose pieces may be made later.</summary>
    public static Fun<T> Of(
        Fun<T> f, Fun<T> g, OutputRange<T> window, ConvolutionOptions options, bool isInChain = false)
    {
        options.Validate();
        if (options.Method == ConvolutionMethod.Fredholm
            && (Regrouped(f, g, options) ?? Regrouped(g, f, options)) is { } x)
            return DeferredConvolution<T>.Of(new(x, window, options));
        var convolution = new Convolution<T>(new(f, g), window, options) { IsInChain = isInChain };
        return ConvolutionPlanner<T>.Defers(convolution.Operands, options.Method)
            ? DeferredConvolution<T>.Of(convolution)
            : convolution.Pieces().OrThrow();
    }

    public static Fun<T> InChain(Fun<T> f, Fun<T> g, ConvolutionOptions? options) => Of(
        f, g, OutputRange<T>.Of(f.Domain, g.Domain, ConvolutionMode.Full), options ?? ConvolutionOptions.Default,
        isInChain: true);

    public Outcome<Fun<T>> Pieces() => ByBestPath() ?? ByGeneralPath();

    public Outcome<Fun<T>>? ByBestPath() => By(ConvolutionPlanner<T>.ForPieces(Operands, Options.Method));

    public Outcome<Fun<T>> ByGeneralPath() => By(ConvolutionPlanner<T>.General(Operands))!.Value;

    /// <summary>The pieces by one path, or null if it does not take these functions.</summary>
    public Outcome<Fun<T>>? By(ConvolutionPath path)
    {
        Outcome<Fun<T>>? result = path switch
        {
            ConvolutionPath.Pairs => ByPairs(),
            ConvolutionPath.Grid => OnGrid(),
            ConvolutionPath.Lattice => Operands.Sums is { } sums ? LatticeFit<T>.Of(sums, Window, Options) : null,
            ConvolutionPath.Quadrature => ByQuadrature().Select(PolynomialForm<T>.Of),
            _ => throw new ArgumentOutOfRangeException(nameof(path)),
        };
        bool canImprove = IsInChain || Operands.F.Refinable is not null || Operands.G.Refinable is not null;
        return canImprove && ConvolutionPlanner<T>.Refines(Operands, path) ? result?.Select(WithLostDigits) : result;
    }

    // Convolution is associative, and two kernels make far fewer pieces than a kernel and a table do.
    private static Operands<T>? Regrouped(Fun<T> f, Fun<T> g, ConvolutionOptions options) =>
        f.Representation is DeferredConvolution<T> { IsFull: true, Sums: { } sums }
            && sums.Kernel.Representation is not PieceTable<T>
            && g.Representation is not (PieceTable<T> or DeferredConvolution<T>)
            ? new(new(sums.Table), InChain(sums.Kernel, g, options))
            : null;

    private Outcome<Fun<T>>? ByPairs()
    {
        if (Operands.ArePolynomial)
            return PiecewiseConvolution<T>.Convolve(Operands.F, Operands.G, Window, Options);
        if (Options.Method != ConvolutionMethod.HaleTownsend)
            return null;
        throw new ArgumentException(
            "The Hale-Townsend method takes no singular or unbounded function. Use the Fredholm method.");
    }

    private Outcome<Fun<T>>? OnGrid()
    {
        if (Operands.Grid is not var (f, g, step))
            return null;
        T tolerance = Window.Tolerance + f.Domain.Tolerance + g.Domain.Tolerance;
        return new Fun<T>(GridConvolution<T>.Of(f, g, step, Options).On(Window.Interval, tolerance, Window.Tolerance));
    }

    private Outcome<Fun<T>> ByQuadrature() =>
        new QuadratureConvolution<T>(Operands.F.Sharpen(), Operands.G.Sharpen()).Fit(Window, Options);

    // Quadrature later fetches those values that are far smaller than the kernels' errors.
    private Fun<T> WithLostDigits(Fun<T> h)
    {
        Convolution<T> later = this with { Options = Options.ForLater() };
        return Refinable<T>.Of(
            h, [Operands.F, Operands.G], Operands.F.Noise + Operands.G.Noise,
            () => ConvolutionPlanner<T>.FitsAgain(Operands) ? later.ByQuadrature().Value : null,
            (points, known) => ConvolutionValues<T>.Improve(later, points, known));
    }
}
