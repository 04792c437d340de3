using FastFred.Operators.Spectra.Eigenvalues;
using FastFred.Operators.Spectra.Resolvents;
using FastFred.Operators.Spectra.Truncations;

namespace FastFred.Operators;

/// <summary>Resolvent norms on a grid. The ε-pseudospectrum is where the norm exceeds 1/ε.</summary>
/// <typeparam name="T">The working precision.</typeparam>
public sealed class Pseudospectra<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly T[,] norms;

    internal Pseudospectra(
        TruncationSequence<T> truncations,
        PseudospectraOptions<T> options,
        ParallelOptions parallel,
        IProgress<double>? progress)
    {
        var grid = new PseudospectraGrid<T>(truncations, options, parallel);
        (RealParts, ImaginaryParts) = (grid.RealParts.AsReadOnly(), grid.ImaginaryParts.AsReadOnly());
        Levels = grid.Levels.AsReadOnly();
        Eigenvalues = LeadingEigenpairs<T>.ForPicture(truncations, parallel).AsReadOnly();

        ComplexNumber<T>[] points =
            [.. ImaginaryParts.SelectMany(y => RealParts.Select(x => new ComplexNumber<T>(x, y)))];
        norms = new T[RealParts.Count, ImaginaryParts.Count];
        var resolvent = new Resolvent<T>(truncations, Resolvent<T>.GridTolerance, parallel);
        foreach ((int index, ResolventNorm<T> norm) in resolvent.At(points, progress).Index())
            norms[index % RealParts.Count, index / RealParts.Count] = norm.Value;
        Resolution = grid.Resolution;
    }

    /// <summary>The real part of each column, ascending.</summary>
    public IReadOnlyList<T> RealParts { get; }

    /// <summary>The imaginary part of each row, ascending.</summary>
    public IReadOnlyList<T> ImaginaryParts { get; }

    /// <summary>The values of ε, descending.</summary>
    public IReadOnlyList<T> Levels { get; }

    /// <summary>
    /// The eigenvalues that are not lost in rounding; unless the kernel is smooth, the leading few dozen.
    /// </summary>
    public IReadOnlyList<ComplexNumber<T>> Eigenvalues { get; }

    /// <summary>The size of the rounding errors in the operator. A level at or below it has no meaning.</summary>
    public T Resolution { get; }

    /// <summary>
    /// The resolvent norm at a point of the grid. It is infinite beyond 1/<see cref="Resolution"/>, and NaN at a point
    /// too near 0 to be resolved for a kernel that is not smooth.
    /// </summary>
    public T this[int column, int row] => norms[column, row];
}
