namespace FastFred.Operators;

/// <summary>A calculation written once for every precision, so that <see cref="Verification"/> can rerun it.</summary>
public interface IComputation
{
    /// <summary>
    /// Computes the result with every number and function at the precision of <typeparamref name="T"/>.
    /// </summary>
    Fun<T> Compute<T>()
        where T : struct, IFloatingPointIeee754<T>;
}
