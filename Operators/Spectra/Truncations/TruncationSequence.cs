namespace FastFred.Operators.Spectra.Truncations;

/// <summary>The ever larger truncations of an operator to try in turn.</summary>
internal abstract class TruncationSequence<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>Whether the operator has finite rank, so that the first truncation is all of it.</summary>
    public virtual bool IsSmooth => false;

    /// <summary>Whether the kernel is not smooth and vanishes on one side of 0.</summary>
    public abstract bool IsOneSided { get; }

    public abstract bool IsReal { get; }

    /// <summary>
    /// Truncations for the leading eigenpairs, or for norms if <paramref name="modes"/> is 0. The last has room for
    /// about <paramref name="most"/> half waves.
    /// </summary>
    public abstract IEnumerable<Truncation<T>> Growing(int modes, int most, ParallelOptions parallel);
}
