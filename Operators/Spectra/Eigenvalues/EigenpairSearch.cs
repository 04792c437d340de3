namespace FastFred.Operators;

/// <summary>
/// Checks the eigenvalues of one truncation from the largest down. It stops at the first that is lost in rounding,
/// since the order of the rest is then unknown, or at the first whose eigenfunction needs more degrees.
/// </summary>
internal sealed class EigenpairSearch<T>(Truncation<T> truncation, Discretization<T> discretization)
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

        if (resolved.Count < count && truncation.Remainder <= truncation.Resolution)
            LostBelow = truncation.Largest(block => block.NegligibleRadius(parallel));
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
        if (truncation.Leakage(u) > T.ScaleB(truncation.Resolution, -2))
            return false;
        if (pair.Error >= pair.Value.Magnitude)
        {
            LostBelow = truncation.Unscale(pair.Value.Magnitude + pair.Error);
            return false;
        }

        bool isReal = truncation.IsReal && !candidate.HasConjugate;
        Normalize(u, isReal);
        ComplexNumber<T> value = Unscale(isReal ? pair.Value.Real : pair.Value);
        T error = truncation.Unscale(pair.Error + (isReal ? T.Abs(pair.Value.Imaginary) : T.Zero));
        Fun<T> function = ToFunction(u);
        Add(value, function);
        if (candidate.HasConjugate)
            Add(value.Conjugate(), function.Conjugate());
        return true;

        // Adding zero turns −0 into 0.
        void Add(ComplexNumber<T> z, Fun<T> f) =>
            EigenvalueOrder<T>.Insert(resolved, new(z + default(ComplexNumber<T>), error, pair.Condition, f));
    }

    private Fun<T> ToFunction(ComplexNumber<T>[] u)
    {
        int length = 1 + Array.FindLastIndex(u, entry => entry.Magnitude > Rounding<T>.Epsilon);
        return u.All(entry => T.IsZero(entry.Imaginary))
            ? discretization.ToFunction<RealNumber<T>>([.. u.Take(length).Select(entry => (RealNumber<T>)entry.Real)])
            : discretization.ToFunction<ComplexNumber<T>>(u.AsSpan(0, length));
    }

    private ComplexNumber<T> Unscale(ComplexNumber<T> z) =>
        new(truncation.Unscale(z.Real), truncation.Unscale(z.Imaginary));
}
