using FastFred.Operators.Numbers;
using FastFred.Operators.Spectra.Truncations;

namespace FastFred.Operators.Spectra.Resolvents;

/// <summary>
/// ‖(z − F)⁻¹‖ = max(‖(z − B)⁻¹‖₂, 1/|z|) over the blocks B, since F vanishes beyond them. For a kinked kernel that is
/// so only in the limit, and each point climbs the truncations until two agree.
/// </summary>
/// <param name="truncations">The operator.</param>
/// <param name="tolerance">The relative residual at which Lanczos stops; the error is usually about its square.</param>
/// <param name="parallel">The threads to use, and cancellation.</param>
internal sealed class Resolvent<T>(TruncationSequence<T> truncations, T tolerance, ParallelOptions parallel)
    where T : struct, IFloatingPointIeee754<T>
{
    // A kinked kernel's matrix grows to about 1000 rows, where a Schur form takes seconds.
    private const int MostModes = 400;

    private const int ProgressSteps = 500;

    private static readonly T Agreement = Rounding<T>.HalfDigits;

    /// <summary>Enough for a grid: half the digits even if the largest singular values are too close to part.</summary>
    public static T GridTolerance => Agreement;

    public static T PointTolerance => Agreement * T.Sqrt(Agreement);

    /// <summary>The norm at each point, or NaN where no truncation settles it.</summary>
    public ResolventNorm<T>[] At(IReadOnlyList<ComplexNumber<T>> points, IProgress<double>? progress)
    {
        // A real operator has the same norm at z and at its conjugate.
        ComplexNumber<T> Key(ComplexNumber<T> z) => truncations.IsReal ? new(z.Real, T.Abs(z.Imaginary)) : z;
        ComplexNumber<T>[] distinct = [.. points.Select(Key).Distinct()];
        ResolventNorm<T>[] norms = truncations.IsSmooth
            ? Of(truncations.Growing(0, 0, parallel).First(), distinct, progress)
            : Growing(distinct, progress);
        var known = distinct.Zip(norms).ToDictionary();
        progress?.Report(1);
        return [.. points.Select(z => z == default ? new(T.PositiveInfinity, T.Zero) : known[Key(z)])];
    }

    private static ResolventNorm<T> Judge(Truncation<T> truncation, ComplexNumber<T> z, T blockNorm, T tolerance)
    {
        T norm = T.Max(T.ScaleB(blockNorm, -truncation.Exponent), T.One / z.Magnitude);
        T error = truncation.Resolution * T.ScaleB(norm, truncation.Exponent);
        return error < T.One ? new(norm, error + tolerance) : new(T.PositiveInfinity, T.One);
    }

    private static Action? Counter(long total, IProgress<double>? progress)
    {
        long done = 0, stride = total / ProgressSteps + 1;
        return progress is null ? null : () =>
        {
            if (Interlocked.Increment(ref done) is var now && now % stride == 0)
                progress.Report((double)now / total);
        };
    }

    private ResolventNorm<T>[] Of(Truncation<T> truncation, ComplexNumber<T>[] points, IProgress<double>? progress)
    {
        ComplexNumber<T>[] scaled = [.. points.Select(z => new ComplexNumber<T>(
            T.ScaleB(z.Real, -truncation.Exponent), T.ScaleB(z.Imaginary, -truncation.Exponent)))];
        // Far from the operator the norm is 1/|z| to rounding.
        T far = T.CreateChecked(truncation.Size) / Rounding<T>.Epsilon;
        int[] near = [.. Enumerable.Range(0, points.Length).Where(index => scaled[index].Magnitude < far)];
        scaled = [.. near.Select(index => scaled[index])];

        truncation.Eigenvalues(parallel);
        var largest = new T[points.Length];
        Action? finished = Counter((long)near.Length * truncation.Blocks.Count, progress);
        foreach (SpectralBlock<T> block in truncation.Blocks)
        {
            foreach ((int index, T norm) in near.Zip(block.ResolventNorms(scaled, tolerance, parallel, finished)))
                largest[index] = T.Max(largest[index], norm);
        }

        return [.. points.Select((z, index) => Judge(truncation, z, largest[index], tolerance))];
    }

    private ResolventNorm<T>[] Growing(ComplexNumber<T>[] points, IProgress<double>? progress)
    {
        ResolventNorm<T>[] norms = [.. points.Select(_ => new ResolventNorm<T>(T.NaN, T.NaN))];
        T[] previous = [.. points.Select(_ => T.NaN)];
        List<int> pending = [.. Enumerable.Range(0, points.Length).Where(index => points[index] != default)];
        foreach (Truncation<T> truncation in truncations.Growing(0, MostModes, parallel))
        {
            // Nearer to 0 than this, the degrees left out matter even if two truncations happen to agree.
            T reach = truncation.Unscale(truncation.Remainder);
            int[] reached = [.. pending.Where(index => points[index].Magnitude > reach)];
            ResolventNorm<T>[] next =
                reached.Length == 0 ? [] : Of(truncation, [.. reached.Select(i => points[i])], null);
            var settled = new HashSet<int>();
            foreach ((int index, ResolventNorm<T> norm) in reached.Zip(next))
            {
                T change = norm.Value == previous[index] ? T.Zero : T.Abs(previous[index] / norm.Value - T.One);
                previous[index] = norm.Value;
                if (change < T.ScaleB(T.One, -4) || change <= norm.RelativeError)
                    norms[index] = norm with { RelativeError = T.Max(norm.RelativeError, change) };
                if (change <= norm.RelativeError + Agreement)
                    settled.Add(index);
            }

            pending.RemoveAll(settled.Contains);
            progress?.Report(1 - (double)pending.Count / points.Length);
            if (pending.Count == 0)
                break;
        }

        return norms;
    }
}
