using FastFred.Operators.Numbers;
using FastFred.Operators.Spectra.Truncations;

namespace FastFred.Operators.Spectra.Eigenvalues;

/// <summary>The eigenvalues of largest modulus, from the first truncation that settles them all.</summary>
internal static class LeadingEigenpairs<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The most eigenvalues of a kinked kernel: its matrix then has about 3500 rows.</summary>
    public const int MostWithKink = 2000;

    // How far past the count to go before giving up; a strongly non-normal operator needs many more degrees.
    private const int SpareModes = 400;

    // As many of a kinked kernel's eigenvalues as a picture can tell apart.
    private const int Visible = 24;

    public static Outcome<Eigenpair<T>[]> Find(
        TruncationSequence<T> truncations, int count, ParallelOptions parallel, IProgress<double>? progress)
    {
        if (truncations.IsOneSided)
            return Enumerable.Repeat(Eigenpair<T>.Lost(T.Zero), count).ToArray();
        if (!truncations.IsSmooth && count > MostWithKink)
        {
            throw new ArgumentException(
                $"A kernel that is not one smooth piece is limited to {MostWithKink} eigenvalues. Ask for fewer.");
        }

        (int found, int size) = (0, 0);
        double left = 1;
        foreach (Truncation<T> truncation in truncations.Growing(count, count + SpareModes, parallel))
        {
            // How many steps there will be is not known, so each is given a share of what is left.
            progress?.Report(1 - (left *= 0.8));
            EigenpairSearch<T> search = new EigenpairSearch<T>(truncation).Run(count, parallel);
            (found, size) = (search.Resolved.Count, truncation.Size);
            if (found >= count)
                return search.Resolved.Take(count).ToArray();
            if (search.LostBelow is { } bound)
                return search.Resolved.Concat(Enumerable.Repeat(Eigenpair<T>.Lost(bound), count - found)).ToArray();
        }

        return new NumericalException(
            $"Only {found} of the {count} eigenvalues converged with a matrix of order {size}. "
            + (found > 0 ? "Ask for fewer." : "The operator may have none but 0; its pseudospectra will show more."));
    }

    /// <summary>The eigenvalues that are quickly resolved, for a picture.</summary>
    public static ComplexNumber<T>[] ForPicture(TruncationSequence<T> truncations, ParallelOptions parallel)
    {
        if (truncations.IsOneSided)
            return [];

        // A mesh takes several steps to resolve any.
        IReadOnlyList<Eigenpair<T>> resolved = [];
        foreach (Truncation<T> truncation in truncations.Growing(Visible, SpareModes / 2, parallel))
        {
            EigenpairSearch<T> search = new EigenpairSearch<T>(truncation).Run(int.MaxValue, parallel);
            resolved = search.Resolved;
            if (truncations is DegreeSequence<T> || resolved.Count >= Visible || search.LostBelow is not null)
                break;
        }

        return [.. resolved.Select(pair => pair.Value)];
    }
}
