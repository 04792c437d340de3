namespace FastFred.Operators;

/// <summary>The eigenvalues of largest modulus, from the first truncation that settles them all.</summary>
internal static class LeadingEigenpairs<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The most eigenvalues of a kinked kernel: its matrix then has about 3500 rows.</summary>
    public const int MostWithKink = 2000;

    // Beyond this many, a small truncation is tried first, in case the later eigenvalues are lost in rounding anyway.
    private const int FirstTry = 128;

    // How far past the count to go before giving up; a strongly non-normal operator needs many more degrees.
    private const int SpareModes = 400;

    // As many of a kinked kernel's eigenvalues as a picture can tell apart.
    private const int Visible = 24;

    public static Eigenpair<T>[] Find(TruncationLadder<T> ladder, int count, ParallelOptions parallel)
    {
        if (ladder.Discretization.IsOneSided)
            return [.. Enumerable.Repeat(Eigenpair<T>.Lost(T.Zero), count)];
        if (!ladder.IsSmooth && count > MostWithKink)
        {
            throw new ArgumentException(
                $"A kernel with a kink or a jump is limited to {MostWithKink} eigenvalues. Ask for fewer.");
        }

        (int found, int size) = (0, 0);
        (int first, int last) = (Math.Min(count, FirstTry), count + SpareModes);
        foreach (Truncation<T> truncation in ladder.Climb(first, last, parallel.CancellationToken))
        {
            EigenpairSearch<T> search = new EigenpairSearch<T>(truncation, ladder.Discretization).Run(count, parallel);
            (found, size) = (search.Resolved.Count, truncation.Size);
            if (found >= count)
                return [.. search.Resolved.Take(count)];
            if (search.LostBelow is { } bound)
                return [.. search.Resolved, .. Enumerable.Repeat(Eigenpair<T>.Lost(bound), count - found)];
        }

        throw new NumericalException($"Only {found} of the {count} eigenvalues converged with {size} degrees. "
            + (found > 0 ? "Ask for fewer." : "The operator may have none but 0; its pseudospectra will show more."));
    }

    /// <summary>The resolved eigenvalues that the first truncation gives, for a picture.</summary>
    public static ComplexNumber<T>[] ForPicture(TruncationLadder<T> ladder, ParallelOptions parallel)
    {
        if (ladder.Discretization.IsOneSided)
            return [];
        Truncation<T> truncation = ladder.Climb(Visible, Visible, parallel.CancellationToken).First();
        var search = new EigenpairSearch<T>(truncation, ladder.Discretization);
        return [.. search.Run(int.MaxValue, parallel).Resolved.Select(pair => pair.Value)];
    }
}
