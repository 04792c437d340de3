using FastFred.Operators.Spectra.Truncations;

namespace FastFred.Operators.Spectra.Eigenvalues;

/// <summary>An eigenvalue of one block of a truncation, not yet checked.</summary>
/// <param name="Block">The block.</param>
/// <param name="Index">Its place among the block's eigenvalues.</param>
/// <param name="Value">The eigenvalue as the QR iteration left it.</param>
/// <param name="HasConjugate">Whether it stands for a conjugate pair of a real operator.</param>
internal readonly record struct Candidate<T>(int Block, int Index, ComplexNumber<T> Value, bool HasConjugate)
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>All the candidates, largest modulus first.</summary>
    public static IEnumerable<Candidate<T>> Of(Truncation<T> truncation, ParallelOptions parallel)
    {
        List<Candidate<T>> all = [.. truncation.Eigenvalues(parallel)
            .SelectMany((values, block) =>
                values.Select((value, index) => new Candidate<T>(block, index, value, false)))
            .OrderByDescending(candidate => candidate.Value.Magnitude)];
        return truncation.IsReal ? MergeConjugates(all) : all;
    }

    // Complex arithmetic finds conjugates only to rounding. An eigenvalue is paired with the one nearest to its
    // conjugate, and is real if that is itself.
    private static IEnumerable<Candidate<T>> MergeConjugates(List<Candidate<T>> rest)
    {
        while (rest.Count > 0)
        {
            Candidate<T> first = rest[0];
            int partner = T.IsZero(first.Value.Imaginary) ? 0
                : rest.Index().MinBy(other => (other.Item.Value - first.Value.Conjugate()).Magnitude).Index;
            rest.RemoveAt(partner);
            if (partner > 0)
                rest.RemoveAt(0);
            yield return first with { HasConjugate = partner > 0 };
        }
    }
}
