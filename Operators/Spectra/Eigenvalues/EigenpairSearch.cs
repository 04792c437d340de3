using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.Spectra.Truncations;

namespace FastFred.Operators.Spectra.Eigenvalues;

/// <summary>
/// Checks the eigenvalues of one truncation from the largest down. It stops at the first that is lost in rounding,
/// since the order of the rest is then unknown, or at the first whose eigenfunction needs more degrees.
/// </summary>
internal sealed class EigenpairSearch<T>(Truncation<T> truncation)
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly List<Eigenpair<T>> resolved = [];

    /// <summary>The eigenpairs found, in their final order.</summary>
    public IReadOnlyList<Eigenpair<T>> Resolved => resolved;

    /// <summary>A bound on the moduli of all other eigenvalues, if they are lost in rounding.</summary>
    public T? LostBelow { get; private set; }

    public EigenpairSearch<T> Run(int count, ParallelOptions parallel)
    {
        foreach (Candidate<T> candidate in Candidate<T>.Of(truncation, parallel))
        {
            parallel.CancellationToken.ThrowIfCancellationRequested();
            if (resolved.Count >= count && !EigenvalueOrder<T>.Rivals(Unscale(candidate.Value), resolved[count - 1]))
                continue;
            if (!TryResolve(candidate, parallel))
                return this;
        }

        if (resolved.Count < count
            && (truncation.Remainder <= truncation.Resolution || truncation.IsNearRounding(truncation.Remainder)))
            LostBelow = truncation.Largest(block => T.Max(block.NegligibleRadius(parallel), truncation.Remainder));
        return this;
    }

    // The first large coefficient is made positive. The largest would not do: rounding would choose among equals.
    private static void Normalize(Span<ComplexNumber<T>> u, bool isReal)
    {
        T[] moduli = [.. u.ToArray().Select(entry => entry.Magnitude)];
        T large = moduli.Max() / T.E;
        int pivot = Array.FindIndex(moduli, modulus => modulus > large);
        Vectors<ComplexNumber<T>, T>.Scale(u[pivot].Conjugate() / moduli[pivot], u);
        foreach (ref ComplexNumber<T> entry in isReal ? u : u.Slice(pivot, 1))
            entry = entry.Real;
        Vectors<ComplexNumber<T>, T>.Divide(u, Vectors<ComplexNumber<T>, T>.Norm(u));
    }

    private bool TryResolve(Candidate<T> candidate, ParallelOptions parallel)
    {
        BlockEigenpair<T> pair = truncation.Blocks[candidate.Block].Eigenpair(candidate.Index, parallel);
        ComplexNumber<T>[] u = truncation.Coefficients(candidate.Block, pair.Vector);
        // With no leakage the pair is one of the operator itself, and not merely of its truncation.
        T modulus = pair.Value.Magnitude, leakage = truncation.Leakage(u, modulus);
        if ((leakage > truncation.AllowedLeakage && !truncation.IsNearRounding(modulus))
            || truncation.MayHideMoreThan(modulus))
            return false;
        if (leakage > truncation.AllowedLeakage)
            pair = pair with { Error = pair.Error + pair.Condition * leakage };
        if (pair.Error >= pair.Value.Magnitude)
        {
            LostBelow = truncation.Unscale(pair.Value.Magnitude + pair.Error);
            return false;
        }

        bool isReal = truncation.IsReal && !candidate.HasConjugate;
        Normalize(u, isReal);
        ComplexNumber<T> value = Unscale(isReal ? pair.Value.Real : pair.Value);
        T error = truncation.Unscale(pair.Error + (isReal ? T.Abs(pair.Value.Imaginary) : T.Zero));

        // Eigenvalues that agree to rounding share their space, so only the others can spoil a vector.
        T gap = truncation.Blocks[candidate.Block].Eigenvalues(parallel.CancellationToken)
            .Select(other => (other - pair.Value).Magnitude).Where(distance => distance > T.ScaleB(pair.Error, 2))
            .Aggregate(modulus, T.Min);
        (Func<ComplexNumber<T>[], Sample<T>, T, Fun<T>> toFunction, T vectorError) =
            (truncation.ToFunction, pair.Error / gap);
        var function =
            new Lazy<Fun<T>>(() => toFunction(u, new(value, error), vectorError), LazyThreadSafetyMode.PublicationOnly);
        Add(value, function);
        if (candidate.HasConjugate)
            Add(value.Conjugate(), new(() => function.Value.Conjugate(), LazyThreadSafetyMode.PublicationOnly));
        return true;

        // Adding zero turns −0 into 0.
        void Add(ComplexNumber<T> z, Lazy<Fun<T>> f) =>
            EigenvalueOrder<T>.Insert(resolved, new(z + default(ComplexNumber<T>), error, pair.Condition, f));
    }

    private ComplexNumber<T> Unscale(ComplexNumber<T> z) =>
        new(truncation.Unscale(z.Real), truncation.Unscale(z.Imaginary));
}
