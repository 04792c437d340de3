using FastFred.Operators.Spectra.Truncations;

namespace FastFred.Operators.Spectra.Resolvents;

/// <summary>
/// Checks the options for pseudospectra and fills in the defaults. The ε-pseudospectrum lies within ε of the numerical
/// range, so the box around that, with a margin, holds every contour; for a normal operator it is the eigenvalues' box.
/// </summary>
internal sealed class PseudospectraGrid<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private const int DefaultLevels = 5;

    // A point is held in about this many complex numbers on its way through the calculation.
    private const int NumbersPerPoint = 8;

    private static readonly T Ten = T.CreateChecked(10);

    public PseudospectraGrid(
        TruncationSequence<T> truncations, PseudospectraOptions<T> options, ParallelOptions parallel)
    {
        Check(options);
        Truncation<T> truncation = truncations.Growing(0, 0, parallel).First();
        Resolution = truncation.Unscale(truncation.Resolution);
        (T Least, T Greatest) real = default, imaginary = default;
        if (options.RealRange is null || options.ImaginaryRange is null || options.Levels is null)
        {
            real = Extent(truncation, T.One, parallel.CancellationToken);
            imaginary = Extent(truncation, new(T.Zero, T.One), parallel.CancellationToken);
        }

        T size = T.Max(T.Max(-real.Least, real.Greatest), T.Max(-imaginary.Least, imaginary.Greatest));
        Levels = options.Levels is { } levels ? [.. levels.Distinct().OrderDescending()] : LevelsFor(size);
        T margin = Levels[0] + T.Max(size, Levels[0]) / Ten;
        RealParts = Points(options.RealRange ?? Widen(real, margin), options.Columns);
        ImaginaryParts = Points(options.ImaginaryRange ?? Widen(imaginary, margin), options.Rows);
    }

    public T[] RealParts { get; }

    public T[] ImaginaryParts { get; }

    public T[] Levels { get; }

    public T Resolution { get; }

    private static void Check(PseudospectraOptions<T> options)
    {
        if (options.Columns < 2 || options.Rows < 2)
            throw new ArgumentException("A grid needs at least 2 points each way.");
        Limits.RequireBytes<ComplexNumber<T>>(
            (double)NumbersPerPoint * options.Rows * options.Columns, $"A grid of {options.Columns} by {options.Rows}");
        if (options.Levels is [] || options.Levels?.Any(level => level <= T.Zero || !T.IsFinite(level)) == true)
            throw new ArgumentException("The levels are values of epsilon: give one or more positive numbers.");
    }

    private static (T Least, T Greatest) Extent(
        Truncation<T> truncation, ComplexNumber<T> direction, CancellationToken cancellation)
    {
        T[] values = [T.Zero, .. truncation.Blocks.SelectMany(block => block.NumericalRange(direction, cancellation))];
        return (truncation.Unscale(values.Min()), truncation.Unscale(values.Max()));
    }

    private static T[] LevelsFor(T size)
    {
        T decade = T.IsZero(size) ? T.Zero : T.Round(T.Log10(size));
        return [.. Enumerable.Range(2, DefaultLevels)
            .Select(k => T.Pow(Ten, decade - T.ScaleB(T.CreateChecked(k), -1)))];
    }

    // Round ends hide rounding errors, so that a real operator gets a symmetric grid, which is half the work.
    private static Interval<T> Widen((T Least, T Greatest) extent, T margin)
    {
        T perUnit = T.Pow(Ten, -T.Floor(T.Log10(T.ScaleB(margin, -1))));
        T Round(T x) => T.Round(x * perUnit) / perUnit;
        return new(Round(extent.Least - margin), Round(extent.Greatest + margin));
    }

    private static T[] Points(Interval<T> range, int count)
    {
        T last = T.CreateChecked(count - 1);
        T Point(T j) => (range.Start * (last - j) + range.End * j) / last;
        T[] points = [range.Start, .. Enumerable.Range(1, count - 2).Select(j => Point(T.CreateChecked(j))), range.End];
        return points.Zip(points.Skip(1)).All(pair => pair.First < pair.Second) ? points : throw new ArgumentException(
            $"The range {range} cannot be divided into {count} distinct points in this precision. Change the region.");
    }
}
