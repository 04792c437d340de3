using FastFred.Operators.Spectra.Determinants;
using FastFred.Operators.Spectra.Eigenvalues;
using FastFred.Operators.Spectra.Galerkin;
using FastFred.Operators.Spectra.Resolvents;
using FastFred.Operators.Spectra.Truncations;

namespace FastFred.Operators;

/// <summary>
/// The operator (F u)(x) = ∫ k(x − t) u(t) dt on L² of an interval, and its spectral properties. It is safe to share
/// between threads, and for a smooth kernel later questions reuse the factorizations made for earlier ones.
/// </summary>
/// <typeparam name="T">The working precision.</typeparam>
public sealed class ConvolutionOperator<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly TruncationSequence<T> truncations;
    private readonly LegendreMatrix<T>? discretization;

    /// <summary>Creates the operator on [a, b].</summary>
    /// <param name="kernel">A function that covers [a − b, b − a].</param>
    /// <param name="interval">[a, b].</param>
    /// <exception cref="ArgumentException">The kernel is too short, or the interval is unbounded.</exception>
    public ConvolutionOperator(Fun<T> kernel, Interval<T> interval)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        (Kernel, Interval) = (kernel, interval.RequireBounded());
        discretization = LegendreMatrix<T>.IfSuited(kernel, interval);
        truncations =
            discretization is null ? new MeshSequence<T>(kernel, interval) : new DegreeSequence<T>(discretization);
    }

    /// <summary>The kernel k.</summary>
    public Fun<T> Kernel { get; }

    /// <summary>The interval of both x and t.</summary>
    public Interval<T> Interval { get; }

    /// <summary>Receives a guess at the share that is done of a search for eigenpairs or of a determinant.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>The adjoint, whose kernel is the conjugate of k(−x).</summary>
    public ConvolutionOperator<T> Adjoint() => new(Kernel.Reflect().Conjugate(), Interval);

    /// <summary>F u, for a function that covers the interval.</summary>
    public Fun<T> Apply(Fun<T> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return Kernel.Convolve(function.Restrict(Interval), ConvolutionMode.Valid).Restrict(Interval);
    }

    /// <summary>The 2-norm, which is the largest singular value.</summary>
    /// <param name="parallel">A limit on threads, and cancellation.</param>
    /// <exception cref="NumericalException">The norm overflows or does not converge.</exception>
    public T Norm(ParallelOptions? parallel = null)
    {
        const int MostModes = 1000;
        CancellationToken cancellation = parallel?.CancellationToken ?? default;
        T previous = T.NaN;
        foreach (Truncation<T> truncation in truncations.Growing(0, MostModes, parallel ?? new()))
        {
            T norm = truncation.Largest(block => block.Norm(cancellation));
            if (truncations.IsSmooth
                || T.Abs(norm - previous) <= truncation.Unscale(T.ScaleB(truncation.Resolution, 2)))
                return norm;
            previous = norm;
        }

        throw new NumericalException("The norm did not converge. Use a shorter interval or a lower precision.");
    }

    /// <summary>
    /// The eigenvalues of largest modulus, repeated by multiplicity, with their eigenfunctions. Equal moduli are
    /// ordered by descending real and then imaginary part. From the first eigenvalue that is zero or lost in rounding,
    /// all are given as 0 and marked as not resolved.
    /// </summary>
    /// <param name="count">How many to return.</param>
    /// <param name="parallel">A limit on threads, and cancellation.</param>
    /// <exception cref="NumericalException">The eigenvalues do not converge.</exception>
    public IReadOnlyList<Eigenpair<T>> Eigenpairs(int count, ParallelOptions? parallel = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Limits.MaxDegree);
        return LeadingEigenpairs<T>.Find(truncations, count, parallel ?? new(), Progress).OrThrow();
    }

    /// <summary>The Fredholm determinant det(I − λF).</summary>
    /// <param name="lambda">λ.</param>
    /// <param name="parallel">A limit on threads, and cancellation.</param>
    /// <exception cref="ArgumentException">The kernel is unbounded or jumps at 0, or λ is not finite.</exception>
    /// <exception cref="NumericalException">
    /// It is out of range, or has no correct digit and need not be small.
    /// </exception>
    public Determinant<T> Determinant(ComplexNumber<T> lambda, ParallelOptions? parallel = null)
    {
        if (!lambda.IsFinite)
            throw new ArgumentException($"Lambda must be finite, but is {lambda}.");
        parallel ??= new();
        if (discretization is not { IsSmooth: true })
            return new TraceIntegral<T>(Kernel, Interval.Length, lambda, truncations, parallel).Determinant(Progress);
        if (lambda == default)
            return new(T.One, T.Zero);
        Truncation<T> whole = truncations.Growing(0, 0, parallel).First();
        Progress?.Report(0.2);
        return FredholmDeterminant<T>.Of(whole, lambda, discretization.Trace, parallel.CancellationToken);
    }

    /// <summary>The norm ‖(z − F)⁻¹‖ at each point z.</summary>
    /// <param name="points">The points.</param>
    /// <param name="parallel">A limit on threads, and cancellation.</param>
    /// <param name="progress">Told the fraction done, from any thread.</param>
    /// <exception cref="NumericalException">
    /// The kernel is not smooth, and a point is too near 0 to be resolved.
    /// </exception>
    public IReadOnlyList<ResolventNorm<T>> ResolventNorms(
        IReadOnlyList<ComplexNumber<T>> points, ParallelOptions? parallel = null, IProgress<double>? progress = null)
    {
        ArgumentNullException.ThrowIfNull(points);
        if (!points.All(z => z.IsFinite))
            throw new ArgumentException("Every point must be finite.");
        ResolventNorm<T>[] norms =
            new Resolvent<T>(truncations, Resolvent<T>.PointTolerance, parallel ?? new()).At(points, progress);
        int failed = Array.FindIndex(norms, norm => T.IsNaN(norm.Value));
        return failed < 0 ? norms : throw new NumericalException(
            $"The resolvent norm at {points[failed]} did not converge: with a kernel that is not smooth, "
            + "a point this near 0 needs too many degrees. Choose one further from 0.");
    }

    /// <summary>Resolvent norms on a grid, with the eigenvalues and the levels to draw.</summary>
    /// <param name="options">The grid and the levels; by default they are chosen from the operator.</param>
    /// <param name="parallel">A limit on threads, and cancellation.</param>
    /// <param name="progress">Told the fraction done, from any thread.</param>
    public Pseudospectra<T> Pseudospectra(
        PseudospectraOptions<T>? options = null,
        ParallelOptions? parallel = null,
        IProgress<double>? progress = null) => new(truncations, options ?? new(), parallel ?? new(), progress);
}
