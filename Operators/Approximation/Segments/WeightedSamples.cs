using FastFred.Kernels;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Approximation.Segments;

/// <summary>A cell's samples with an exponential weight divided out, in the order of the chart that suits it.</summary>
/// <remarks>
/// A series is accurate only beside its largest value. So a cell is accepted only if, under its weight, the samples
/// stay within a factor 16 of each other. Around a zero they cannot, and there the largest value nearby counts.
/// </remarks>
internal sealed class WeightedSamples<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly CellSamples<T> grid;
    private readonly Chart<T> chart;
    private readonly T rate;
    private readonly bool isReversed;
    private readonly T[] coordinates, errors, sizes;
    private readonly ComplexNumber<T>[] values;

    /// <param name="grid">The samples.</param>
    /// <param name="slope">The weight's rate along the chart that starts at the cell's left end.</param>
    public WeightedSamples(CellSamples<T> grid, T slope)
    {
        // The chart starts where the weight is largest, so that the weight is at most 1 and most accurate there.
        (this.grid, rate, isReversed) = (grid, slope, slope * grid.Cell.Chart().Span > T.Zero);
        chart = grid.Cell.Chart(isReversed);
        int count = grid.Steps + 1;
        (coordinates, errors, sizes, values) = (new T[count], new T[count], new T[count], new ComplexNumber<T>[count]);
        for (int j = 0; j < count; j++)
        {
            Sample<T> sample = grid.Samples[Node(j)];
            coordinates[j] = chart.Span * grid.Fraction(j);
            T weight = T.IsZero(rate) ? T.One : T.Exp(rate * coordinates[j]);
            (values[j], errors[j], sizes[j]) = (sample.Value / weight, sample.Error / weight, SizeOf(sample) / weight);
        }
    }

    /// <summary>A sample's modulus or, where that has cancelled, about the size of the numbers it came from.</summary>
    public static T SizeOf(Sample<T> sample) => sample.Value.Magnitude + T.ScaleB(sample.Error, Rounding<T>.Bits - 7);

    public bool IsEven()
    {
        T top = sizes.Max(), window = T.One / T.CreateChecked(6);
        if (!T.IsFinite(top))
            return false;
        if (T.ScaleB(sizes.Min(), 4) >= top)
            return true;

        // A double zero leaves 1/36 of the largest value within a sixth of the cell. At a break, a grading does better.
        T Nearby(int j) => grid.IsBreak(Node(j))
            ? sizes[j]
            : sizes.Where((_, k) => T.Abs(grid.Fraction(k) - grid.Fraction(j)) <= window).Max();
        return HasZero() && Enumerable.Range(0, 17).All(j => T.ScaleB(Nearby(j * grid.Steps / 16), 6) >= top);
    }

    /// <summary>The Chebyshev coefficients, and the largest of their last eighth beside the largest sample.</summary>
    public (Series<T> Coefficients, T Tail) Interpolate()
    {
        Series<T> coefficients = Series<T>.From(values).ValuesToChebyshev(ChebyshevKind.Second);
        return (coefficients, coefficients.Largest(values.Length - 1 - grid.Steps / 8, values.Length));
    }

    public T Scale => values.Max(value => value.Magnitude);

    public T LeastWeight => T.Exp(rate * chart.Span);

    public T DeclaredNoise => errors.Max();

    /// <summary>
    /// The noise from rounding the values, the weight, and the nodes' offsets; or x too, as a delegate may.
    /// </summary>
    public T RoundingNoise(bool roundsX)
    {
        // Close to a break, places keep it as their anchor and x is never formed.
        static T Rounded(Place<T> end) => T.Abs(end.IsAnchoredAtBreak ? end.Offset : end.Value);
        T noise = T.Zero, shift = chart.IsLogarithmic ? T.One
            : roundsX ? T.Max(Rounded(grid.Cell.Start), Rounded(grid.Cell.End))
            : T.Zero;
        for (int j = 1; j < values.Length; j++)
        {
            T size = T.Max(values[j].Magnitude, values[j - 1].Magnitude) * Rounding<T>.Epsilon;
            T change = (values[j] - values[j - 1]).Magnitude * Rounding<T>.Epsilon;
            T run = T.Abs(coordinates[j] - coordinates[j - 1]);
            T fromEnd = T.Abs(chart.Span) * T.Min(grid.Fraction(j), grid.Fraction(grid.Steps - j));
            T own = size * (T.One + T.Abs(rate) * (T.Abs(coordinates[j]) + shift));
            noise = T.Max(noise, own + change * ((fromEnd + shift) / run));
        }

        return noise;
    }

    /// <summary>The segment of some Chebyshev coefficients, cut where they sink into their tail.</summary>
    public Segment<T> ToSegment(Series<T> coefficients, T tail)
    {
        T scale = Scale, relative = T.Zero, rest = T.Zero;
        Series<T> kept = coefficients.DropBelow(
            T.Max(tail + tail, T.ScaleB(scale, -2 - Rounding<T>.Bits)), out T dropped);

        // The samples' errors are split into a share of each value, as at the largest, and a bound on the rest.
        for (int j = 0; j < values.Length; j++)
        {
            if (values[j].Magnitude + values[j].Magnitude > scale && errors[j] < T.ScaleB(scale, -2))
                relative = T.Max(relative, errors[j] / values[j].Magnitude);
        }

        for (int j = 0; j < values.Length; j++)
            rest = T.Max(rest, errors[j] - relative * values[j].Magnitude);
        return new(grid.Cell.Start, grid.Cell.End, chart, kept.ChebyshevToLegendre())
        {
            Rate = rate,
            Error = rest + rest + dropped + T.ScaleB(tail, 2) + RoundingNoise(roundsX: false),
            RelativeError = relative,
        };
    }

    /// <summary>
    /// Whether a segment has the right limits. The coefficients of a faint √d look like noise, but add up at its break.
    /// </summary>
    public bool IsHeldAtBreaks(Segment<T> segment)
    {
        T allowed = T.ScaleB(RoundingNoise(roundsX: true), 2) + DeclaredNoise;
        bool IsHeld(int j, T end) =>
            !grid.IsBreak(Node(j)) || (segment.Series.Evaluate(end) - values[j]).Magnitude <= allowed;
        return IsHeld(0, -T.One) && IsHeld(grid.Steps, T.One);
    }

    private int Node(int j) => isReversed ? grid.Steps - j : j;

    /// <summary>Whether the samples change sign, dip between larger ones, or fall to nothing at an end.</summary>
    private bool HasZero()
    {
        if (T.ScaleB(sizes[0], 10) < sizes[1] || T.ScaleB(sizes[^1], 10) < sizes[^2])
            return true;
        for (int j = 1; j < values.Length; j++)
        {
            if (T.Sign(values[j].Real) * T.Sign(values[j - 1].Real) < 0
                || (j < grid.Steps && sizes[j] + sizes[j] < T.Min(sizes[..j].Max(), sizes[(j + 1)..].Max())))
            {
                return true;
            }
        }

        return false;
    }
}
