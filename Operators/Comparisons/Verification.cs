using FastFred.Operators.Comparisons;
using FastFred.Operators.Numbers;
using FastFred.Precision;

namespace FastFred.Operators;

/// <summary>Measures the error of a result against the same calculation in <see cref="Octuple"/>.</summary>
public static class Verification
{
    /// <summary>Runs a calculation in <typeparamref name="T"/> and in Octuple, and reports its total error.</summary>
    public static FunctionErrorReport Run<T>(IComputation computation, CancellationToken cancellationToken = default)
        where T : struct, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(computation);
        RequireNarrower<T>();
        return Compare(computation.Compute<T>(), computation.Compute<Octuple>(), cancellationToken);
    }

    /// <summary>
    /// The error of a convolution's arithmetic alone: it is repeated in Octuple on the same coefficients.
    /// </summary>
    public static FunctionErrorReport Convolution<T>(
        Fun<T> first, Fun<T> second, ConvolutionMode mode, ConvolutionOptions? options = null)
        where T : struct, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        RequireNarrower<T>();
        Fun<Octuple> reference =
            first.Plain.ToPrecision<Octuple>().Convolve(second.Plain.ToPrecision<Octuple>(), mode, options);
        return CompareSeries(first.Convolve(second, mode, options), reference, options?.CancellationToken ?? default);
    }

    /// <summary>
    /// Compares the values of two functions over the whole domain. The error includes that of evaluating
    /// <paramref name="computed"/> in its own precision. If it has a pole, errors are relative to each value,
    /// or to the median where that is larger.
    /// </summary>
    public static FunctionErrorReport Compare<T>(
        Fun<T> computed, Fun<Octuple> reference, CancellationToken cancellationToken = default)
        where T : struct, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(computed);
        ArgumentNullException.ThrowIfNull(reference);
        return Sample(computed, reference, ComparisonGrid.For(computed, reference), cancellationToken);
    }

    /// <summary>
    /// Compares two functions as Legendre series, which shows the error in the coefficients alone. Both are evaluated
    /// in Octuple, and pieces whose ends differ only by the rounding of <typeparamref name="T"/> share an interval.
    /// </summary>
    public static FunctionErrorReport CompareSeries<T>(
        Fun<T> computed, Fun<Octuple> reference, CancellationToken cancellationToken = default)
        where T : struct, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(computed);
        ArgumentNullException.ThrowIfNull(reference);
        Octuple[] points = ComparisonGrid.For(computed, reference);
        return Sample(Aligned(computed, reference), reference, points, cancellationToken);
    }

    /// <summary>Compares numbers pair by pair: eigenvalues, determinants, or the entries of a matrix.</summary>
    /// <exception cref="ArgumentException">The sequences are empty or differ in length.</exception>
    public static ErrorReport CompareValues<T>(
        IEnumerable<ComplexNumber<T>> computed, IEnumerable<ComplexNumber<Octuple>> reference,
        ErrorScale scale = ErrorScale.Largest)
        where T : struct, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(computed);
        ArgumentNullException.ThrowIfNull(reference);
        var tally = new ErrorTally(scale);
        using IEnumerator<ComplexNumber<Octuple>> expected = reference.GetEnumerator();
        foreach (ComplexNumber<T> value in computed)
            tally.Add(value, expected.MoveNext() ? expected.Current : throw UnequalLengths());
        return expected.MoveNext() ? throw UnequalLengths() : tally.Report();

        static ArgumentException UnequalLengths() =>
            new("The result and its reference differ in their number of values.");
    }

    private static void RequireNarrower<T>()
    {
        if (typeof(T) == typeof(Octuple))
            throw new ArgumentException(
                "Octuple is the reference, so it cannot be verified. Verify a narrower precision.");
    }

    private static FunctionErrorReport Sample<T>(
        Fun<T> computed, Fun<Octuple> reference, Octuple[] points, CancellationToken token)
        where T : struct, IFloatingPointIeee754<T>
    {
        ComplexNumber<Octuple>[] expected = [.. Evaluate(reference, points, token)];

        // Beside a pole there is no largest value, so there each is its own scale, and elsewhere the median is.
        ErrorTally tally = ComparisonGrid.Poles(computed).Length == 0
            ? new(ErrorScale.Largest)
            : new(ErrorScale.Each, expected.Select(value => value.Magnitude).Order().ElementAt(points.Length / 2));
        Octuple[] errors = [.. Evaluate(computed, points, token).Zip(expected, tally.Add)];
        return new FunctionErrorReport(tally.Report(), points, errors);
    }

    // The two domains differ by the rounding of the narrower precision, which the wider does not forgive.
    private static IEnumerable<ComplexNumber<T>> Evaluate<T>(
        Fun<T> function, Octuple[] points, CancellationToken cancellationToken)
        where T : struct, IFloatingPointIeee754<T>
    {
        const int batch = 64;
        function = function.Plain;
        return points.Select(x => T.Clamp(T.CreateSaturating(x), function.Domain.Start, function.Domain.End))
            .Chunk(batch)
            .SelectMany(some =>
            {
                cancellationToken.ThrowIfCancellationRequested();
                return function.Evaluate(some);
            });
    }

    private static Fun<Octuple> Aligned<T>(Fun<T> computed, Fun<Octuple> reference)
        where T : struct, IFloatingPointIeee754<T>
    {
        Fun<Octuple> wide = computed.ToPrecision<Octuple>();
        Octuple reach = Octuple.Max(Octuple.Abs(wide.Domain.Start), Octuple.Abs(wide.Domain.End));
        Octuple slack = 4 * Octuple.CreateChecked(Rounding<T>.Epsilon) * reach;
        bool correspond = wide.IsPolynomial && wide.Pieces.Count == reference.Pieces.Count
            && wide.Pieces.Zip(reference.Pieces).All(pair =>
                Octuple.Abs(pair.First.Interval.Start - pair.Second.Interval.Start) <= slack
                && Octuple.Abs(pair.First.Interval.End - pair.Second.Interval.End) <= slack);
        return correspond
            ? Fun.FromPieces(wide.Pieces.Zip(
                reference.Pieces,
                (piece, place) =>
                    new Piece<Octuple>(place.Interval, piece.RealCoefficients, piece.ImaginaryCoefficients)))
            : wide;
    }
}
