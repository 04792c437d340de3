using FastFred.Operators.Approximation;
using FastFred.Operators.Convolution.Layout;
using FastFred.Operators.Convolution.Tables;
using FastFred.Operators.Functions;
using FastFred.Operators.Numbers;
using FastFred.Operators.Quadrature;
using FastFred.Operators.Work;

namespace FastFred.Operators.Convolution;

/// <summary>The values of a convolution at chosen points, by the path that the planner chooses.</summary>
internal sealed class ConvolutionValues<T>(Convolution<T> convolution)
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Lazy<Outcome<Fun<T>>?> pieces = new(convolution.ByBestPath);

    /// <summary>The pieces by the best path, if that is open.</summary>
    public Outcome<Fun<T>>? Pieces => pieces.Value;

    private Operands<T> Operands => convolution.Operands;

    public static Sample<T>[] Of(Fun<T> f, Fun<T> g, OutputRange<T> window, ConvolutionOptions options, T[] points) =>
        new ConvolutionValues<T>(
            new(Operands<T>.ForValues(f, g), window, options with { Method = ConvolutionMethod.Fredholm }))
            .At(points, countsRoundingOfX: true);

    /// <summary>Better values than the pieces gave, or null if they are so many that a whole fit is quicker.</summary>
    public static Sample<T>[]? Improve(Convolution<T> convolution, T[] points, Sample<T>[] known)
    {
        // A value that is small through cancellation is as good as it can be.
        (Fun<T> f, Fun<T> g) = (convolution.Operands.F, convolution.Operands.G);
        T noise = f.Noise + g.Noise;
        int[] poor = [.. Enumerable.Range(0, points.Length)
            .Where(i => !Refinable<T>.IsAccurate(known[i].Error, RoughSize(f, g, points[i]), noise))];
        if (!ConvolutionPlanner<T>.IntegratesAgain(poor.Length))
            return null;
        Sample<T>[] better = Of(f, g, convolution.Window, convolution.Options, Array.ConvertAll(poor, i => points[i]));
        Sample<T>[] all = [.. known];
        for (int k = 0; k < poor.Length; k++)
            all[poor[k]] = better[k];
        return all;
    }

    public Sample<T>[] At(T[] points, bool countsRoundingOfX)
    {
        (ValuePath path, Sample<T>[]? samples) = ByBestPath(points, countsRoundingOfX);
        bool isSharp =
            path == ValuePath.Quadrature || (path == ValuePath.CellSums && Operands.Sums!.Kernel.Refinable is null);
        return isSharp ? samples! : WithSmallValuesSummed(path, points, samples!, countsRoundingOfX);
    }

    /// <summary>The values for two polynomial functions, accurate only beside the largest.</summary>
    public Sample<T>[] BesideLargest(T[] points) => Operands.HasTable
        ? ByBestPath(points, countsRoundingOfX: false).Samples!
        : Pieces!.Value.OrThrow().Plain.Representation.Sample(points, countsRoundingOfX: false);

    /// <summary>The values, or null unless the points fill much of a lattice.</summary>
    public Sample<T>[]? OnLattice(T[] points, bool countsRoundingOfX) =>
        ConvolutionPlanner<T>.FillsLattice(Operands.Sums!, points.Length)
        && By(ValuePath.Lattice, points, countsRoundingOfX) is { } samples
            ? WithSmallValuesSummed(ValuePath.Lattice, points, samples, countsRoundingOfX)
            : null;

    /// <summary>The values by one path, or null if it does not take these functions and points.</summary>
    public Sample<T>[]? By(ValuePath path, T[] points, bool countsRoundingOfX)
    {
        Workers workers = convolution.Options.Workers();
        return path switch
        {
            ValuePath.Quadrature => ByQuadrature(points, workers),
            ValuePath.Pieces => Pieces?.Value is { } h
                ? h.Plain.Estimate(Array.ConvertAll(points, x => T.Clamp(x, h.Domain.Start, h.Domain.End)))
                : null,
            _ when Operands.Sums is null => null,
            ValuePath.Lattice => TableValues<T>.OnLattice(Operands.Sums, points, countsRoundingOfX, workers),
            ValuePath.CellSums => TableValues<T>.OneByOne(Operands.Sums, points, countsRoundingOfX, workers),
            _ => throw new ArgumentOutOfRangeException(nameof(path)),
        };
    }

    private (ValuePath Path, Sample<T>[]? Samples) ByBestPath(T[] points, bool countsRoundingOfX) =>
        ConvolutionPlanner<T>.ForValues(Operands, points.Length)
            .Select(path => (path, Samples: By(path, points, countsRoundingOfX)))
            .First(attempt => attempt.Samples is not null);

    /// <summary>The integral of |f||g| by a few points, which errs on the low side by missing peaks.</summary>
    private static T RoughSize(Fun<T> f, Fun<T> g, T x)
    {
        const int count = 8;
        T start = T.Max(g.Domain.Start, x - f.Domain.End), end = T.Min(g.Domain.End, x - f.Domain.Start);
        if (!(end - start > T.ScaleB(f.Domain.Tolerance + g.Domain.Tolerance, 4)))
            return T.Zero;

        // The second largest product cannot be the top of one narrow peak.
        T[] products = Array.ConvertAll(
            Scatter<T>.Over(new(start, end), count), t => (f.Plain.Evaluate(x - t) * g.Plain.Evaluate(t)).Magnitude);
        Array.Sort(products);
        return products[^2] * T.ScaleB(end - start, -1);
    }

    /// <summary>Quadrature of the functions as they are if that is enough, and else of their sharp forms.</summary>
    private Sample<T>[] ByQuadrature(T[] points, Workers workers)
    {
        (Fun<T> f, Fun<T> g) = (Operands.F, Operands.G);
        var rough = new QuadratureConvolution<T>(f, g);
        var sharp = new Lazy<QuadratureConvolution<T>>(() => new(f.Sharpen(), g.Sharpen()));
        T noise = (f.IsPolynomial ? f.Noise : T.Zero) + (g.IsPolynomial ? g.Noise : T.Zero);
        return workers.Run(points.Length, 0, 1, (i, _) =>
        {
            ProductIntegral<T> first = rough.At(points[i]);
            bool isEnough = (f.Refinable is null && g.Refinable is null)
                || Refinable<T>.IsAccurate(first.Result.Error, first.Size, noise);
            return isEnough
                ? rough.WithRoundingOfX(first, points[i])
                : sharp.Value.WithRoundingOfX(sharp.Value.At(points[i]), points[i]);
        });
    }

    private Sample<T>[] WithSmallValuesSummed(ValuePath path, T[] points, Sample<T>[] samples, bool countsRoundingOfX)
    {
        new SmallValues<T>(Operands, points, samples, countsRoundingOfX, convolution.Options.Workers()).Recover(path);
        return samples;
    }
}
