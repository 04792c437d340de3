using System.Runtime.CompilerServices;
using FastFred.Kernels;
using FastFred.Operators.Convolution.Layout;
using FastFred.Operators.Convolution.Pairs;
using FastFred.Operators.Pieces;
using FastFred.Operators.Work;

namespace FastFred.Operators;

/// <summary>
/// The map from a function g on [c, d] to ∫ k(x − t) g(t) dt, for the x at which the kernel k covers the whole
/// integral. It is the valid convolution, prepared once to be applied to many functions.
/// </summary>
/// <typeparam name="T">The working precision.</typeparam>
public sealed class FredholmOperator<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // A matrix far beyond the caches takes longer to read than its entries take to recompute.
    private const long MostStoredBytes = 32 << 20;

    private readonly Sliding<T> sliding;
    private readonly int exponent;

    // One for each part of the kernel; none if it is piecewise or too large.
    private readonly FredholmMatrix<T>[] matrices = [];

    /// <summary>Prepares the operator.</summary>
    /// <param name="kernel">The kernel, on an interval longer than <paramref name="source"/>.</param>
    /// <param name="source">The interval [c, d] of the functions it acts on.</param>
    /// <exception cref="ArgumentException">The kernel's interval is not the longer.</exception>
    public FredholmOperator(Fun<T> kernel, Interval<T> source)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        (Kernel, Source) = (kernel, source.RequireBounded());
        sliding = new(kernel.Domain.RequireBounded(), source);
        Target = sliding.FredholmInterval();
        long bytes = (long)kernel.Degree * kernel.Degree / 2 * Unsafe.SizeOf<T>();
        if (kernel.Pieces is [{ IsPolynomial: true } piece] && bytes <= MostStoredBytes)
        {
            Series<T> a = piece.Series.Normalize(out exponent);
            matrices = [.. a.Parts.Select(part => new FredholmMatrix<T>(part, sliding.Ratio))];
        }
    }

    /// <summary>The kernel.</summary>
    public Fun<T> Kernel { get; }

    /// <summary>The interval of the functions that the operator takes.</summary>
    public Interval<T> Source { get; }

    /// <summary>The interval of the functions that it gives.</summary>
    public Interval<T> Target { get; }

    /// <summary>Applies the operator to a function on <see cref="Source"/>.</summary>
    /// <exception cref="ArgumentException">The function is on another interval.</exception>
    public Fun<T> Apply(Fun<T> function) => ApplyBatch([function])[0];

    /// <summary>Applies the operator to many functions on <see cref="Source"/>, in parallel.</summary>
    /// <exception cref="ArgumentException">A function is on another interval.</exception>
    public Fun<T>[] ApplyBatch(IReadOnlyList<Fun<T>> functions, ConvolutionOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(functions);
        options ??= ConvolutionOptions.Default;
        Workers workers = options.Workers();
        foreach (Fun<T> function in functions)
        {
            ArgumentNullException.ThrowIfNull(function);
            if (!function.HasDomain(Source))
                throw new ArgumentException($"The operator takes functions on {Source}, not on {function.Domain}.");
        }

        bool isStored = matrices.Length > 0 && options.Method == ConvolutionMethod.Fredholm;
        if (isStored && functions.All(function => function.Pieces is [{ IsPolynomial: true }]))
            return ApplyMatrices(functions, workers);

        options = options with { Progress = null, MaxThreads = functions.Count == 1 ? options.MaxThreads : 1 };
        return workers.Run(
            functions.Count, 0, 1, (i, _) => Kernel.Convolve(functions[i], ConvolutionMode.Valid, options));
    }

    private Fun<T>[] ApplyMatrices(IReadOnlyList<Fun<T>> functions, Workers workers)
    {
        var exponents = new int[functions.Count];
        Series<T>[] inputs = [.. functions.Select((g, i) => g.Pieces[0].Series.Normalize(out exponents[i]))];
        Series<T>[][] products = Array.ConvertAll(matrices, matrix => Multiply(matrix, inputs, workers.AllThreads));
        return workers.Run(functions.Count, 0, 1, (i, _) =>
        {
            Series<T> canonical = Kernel.IsReal ? products[0][i] : products[0][i] + products[1][i].TimesI();
            Series<T> result = sliding.Rescale(canonical.Trim(), exponent + exponents[i]);
            T error = new PiecePair<T>(Kernel.Pieces[0], functions[i].Pieces[0]).Error;
            return new Fun<T>([new Piece<T>(Target, result, default, error)], sliding.Tolerance);
        });
    }

    private static Series<T>[] Multiply(FredholmMatrix<T> matrix, Series<T>[] inputs, ParallelOptions threads)
    {
        List<T[]> sources = [], destinations = [];
        Series<T>[] products = Array.ConvertAll(inputs, input => input.Map(matrix.Size, (source, destination) =>
        {
            sources.Add(source);
            destinations.Add(destination);
        }));
        matrix.ApplyBatch(sources, destinations, threads);
        return products;
    }
}
