using FastFred.Operators;

namespace FastFred.Formulas;

/// <summary>Turns a formula on an interval into a function.</summary>
internal static class FormulaApproximation
{
    // A tiny piece is still checked at as many points as its first grids have.
    private const int FewestCheckPoints = 32;

    /// <summary>Resolves the formula to the working precision on each piece between its breakpoints.</summary>
    public static Fun<T> Adaptive<T>(Evaluator<T> formula, Interval<T> interval, ApproximationOptions<T> options)
        where T : struct, IFloatingPointIeee754<T>
    {
        var partition = new FormulaPartition<T>(formula, interval, options.CancellationToken);
        var sampler = new FormulaSampler<T>(formula);
        List<Piece<T>> pieces = [];

        // The pieces share the points at which a whole interval would be checked.
        T checkPoints = T.CreateChecked(options.CheckPoints);
        foreach (Interval<T> piece in partition.Pieces)
        {
            T?[] branches = partition.BranchesOn(piece);
            int share = int.CreateChecked(checkPoints * (piece.Length / interval.Length));
            ApproximationOptions<T> local = options with
            {
                CheckPoints = Math.Max(FewestCheckPoints, share),
                Landmarks = Landmarks.Find(formula, piece, branches, options.CancellationToken),
            };
            pieces.AddRange(Fun.Approximate(sampler.On(piece, branches), piece.Start, piece.End, local).Pieces);
        }

        return Fun.FromPieces(pieces);
    }

    /// <summary>
    /// The same, but split at 0 if need be. A kernel's kink may be hidden, as in sqrt(x^2), and a narrow peak at the
    /// end of a piece needs only about the square root of the degree.
    /// </summary>
    public static Fun<T> Kernel<T>(Evaluator<T> formula, Interval<T> interval, ApproximationOptions<T> options)
        where T : struct, IFloatingPointIeee754<T>
    {
        try
        {
            return Adaptive(formula, interval, options);
        }
        catch (NumericalException) when (interval.Start < T.Zero && interval.End > T.Zero)
        {
            Fun<T> left = Adaptive(formula, new(interval.Start, T.Zero), options);
            Fun<T> right = Adaptive(formula, new(T.Zero, interval.End), options);
            return Fun.FromPieces(left.Pieces.Concat(right.Pieces));
        }
    }
}
