using FastFred.Kernels.Gridding;
using FastFred.Kernels.LegendreSeries;
using FastFred.Kernels.Memory;
using FastFred.Kernels.Numbers;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Fast;

/// <summary>
/// The door to the sub-quadratic methods, for arguments that have been checked. Each returns false, and does nothing,
/// if the quadratic method is quicker or the number type is neither double nor float. All work in double.
/// </summary>
internal static class FastPath<T>
    where T : INumber<T>
{
    // The crossovers, which the study `crossover` measures. Where two lengths matter, it is their harmonic mean.
    public const int FredholmLength = 10000, VolterraLength = 12000, RestrictionLength = 1500;

    // In steps of Clenshaw's recurrence, what the fast evaluation costs for each point and for each term.
    public const int StepsPerPoint = 300, StepsPerTerm = 900, EvaluationLength = StepsPerPoint + StepsPerTerm;

    // Interpolation errs by a few roundings of what it is given, so the terms that are most often large stay out of it.
    private const int LeadingTerms = 24;

    public static bool TryFredholm(
        ReadOnlySpan<T> kernel,
        ReadOnlySpan<T> function,
        T ratio,
        Span<T> destination,
        bool transposed,
        Execution execution)
    {
        if (!execution.GoesFast<T>(kernel.Length >= FredholmLength))
            return false;
        using var f = new Input(kernel);
        using var g = new Input(function[..Math.Min(function.Length, kernel.Length)]);
        using var result = new Scratch<double>(1, destination.Length);
        Span<double> c = result[0].Span;
        if (transposed)
            FastConvolution.FredholmTransposed(f.Series, g.Series, double.CreateTruncating(ratio), c, execution);
        else
            FastConvolution.Fredholm(f.Series, g.Series, double.CreateTruncating(ratio), c, execution);
        Restore(c, f.Scale * g.Scale, destination);
        return true;
    }

    public static bool TryVolterra(
        ReadOnlySpan<T> kernel, ReadOnlySpan<T> function, Span<T> destination, Execution execution)
    {
        if (!execution.GoesFast<T>(HarmonicMean(kernel.Length, function.Length) >= VolterraLength))
            return false;
        using Input f = new(kernel), g = new(function);
        using var result = new Scratch<double>(1, destination.Length);
        FastConvolution.Volterra(f.Series, g.Series, result[0].Span, execution);
        Restore(result[0].Span, f.Scale * g.Scale, destination);
        return true;
    }

    public static bool TryRestrict(
        ReadOnlySpan<T> coefficients, T start, T end, Span<T> destination, Execution execution)
    {
        if (!execution.GoesFast<T>(coefficients.Length >= RestrictionLength))
            return false;

        // The sweep's lines are no longer than the degree that is left on the part.
        (double from, double to) = (double.CreateTruncating(start), double.CreateTruncating(end));
        if (!execution.GoesFast<T>(Degrees.OnPart(coefficients.Length, Affine.Identity, from, to) >= RestrictionLength))
            return false;
        using var f = new Input(coefficients);
        using var result = new Scratch<double>(1, destination.Length);
        FastConvolution.Restrict(f.Series, Affine.Onto(from, to), result[0].Span, execution);
        Restore(result[0].Span, f.Scale, destination);
        return true;
    }

    /// <summary>A point outside [−1, 1] gets the value at the nearer end.</summary>
    public static bool TryEvaluate(
        ReadOnlySpan<T> coefficients, ReadOnlySpan<T> points, Span<T> destination, Execution execution)
    {
        (long terms, long total) = (coefficients.Length, points.Length);
        if (!execution.GoesFast<T>(terms * total >= StepsPerPoint * total + StepsPerTerm * terms))
            return false;
        Evaluate(coefficients, points, destination, execution);
        return true;
    }

    private static void Evaluate(
        ReadOnlySpan<T> coefficients, ReadOnlySpan<T> points, Span<T> destination, Execution execution)
    {
        using var f = new Input(coefficients);
        ReadOnlySpan<double> leading = f.Series[..Math.Min(LeadingTerms, f.Series.Length)];
        using var series = new SampledSeries(f.Series, leading.Length, execution);
        Batch batch = Batch.OfThisThread;
        Span<double> values = stackalloc double[Batch.Size], sums = stackalloc double[Batch.Size];
        for (int j = 0; j < points.Length; j += batch.Count)
        {
            int count = Math.Min(Batch.Size, points.Length - j);
            for (int i = 0; i < count; i++)
                values[i] = double.ClampNative(double.CreateTruncating(points[j + i]), -1, 1);
            batch.Take(values[..count]);
            Lanes.Run<double, Clenshaw<double>>(new(leading, values[..count], sums), execution.Width);
            series.Evaluate(batch, Affine.Identity, values, execution);
            for (int i = 0; i < count; i++)
                sums[i] += values[i];
            Restore(sums, f.Scale, destination.Slice(j, count));
        }
    }

    private static double HarmonicMean(double x, double y) => 2 * x * y / (x + y);

    private static void Restore(ReadOnlySpan<double> result, Scale<T> scale, Span<T> destination)
    {
        for (int i = 0; i < destination.Length; i++)
            destination[i] = T.CreateTruncating(result[i]) + T.Zero;
        scale.Restore(destination, destination);
    }

    /// <summary>A series in double, scaled to about 1, without the zeros at its end.</summary>
    private readonly struct Input : IDisposable
    {
        private readonly Scratch<double> scratch;

        public Input(ReadOnlySpan<T> coefficients)
        {
            using var scaled = new Scratch<T>(1, coefficients.Length);
            Span<T> terms = scaled[0].Span;
            Scale = Scale<T>.Extract(coefficients, terms);
            scratch = new(1, Math.Max(1, terms.LastIndexOfAnyExcept(T.Zero) + 1));
            Span<double> series = Series;
            for (int i = 0; i < series.Length; i++)
                series[i] = double.CreateTruncating(terms[i]);
        }

        public Scale<T> Scale { get; }

        public Span<double> Series => scratch[0].Span;

        public void Dispose() => scratch.Dispose();
    }
}
