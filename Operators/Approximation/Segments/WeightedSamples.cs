using System.Runtime.CompilerServices;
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
    // A sample has about this many times the size of its error bound, unless it has cancelled.
    private static readonly T SizePerError = T.ScaleB(T.One, Rounding<T>.Bits - 7);

    private readonly CellSamples<T> grid;
    private readonly Chart<T> chart;
    private readonly bool isReversed;
    private readonly T[] errors, sizes, magnitudes;
    private readonly Series<T> values;
    private readonly T leastSize, largestSize;
    private bool? isEven;
    private T? exactNoise;

    /// <param name="grid">The samples.</param>
    /// <param name="slope">The weight's rate along the chart that starts at the cell's left end.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WeightedSamples(CellSamples<T> grid, T slope)
    {
        // The chart starts where the weight is largest, so that the weight is at most 1 and most accurate there.
        (this.grid, Slope, isReversed) = (grid, slope, slope * grid.Chart().Span > T.Zero);
        chart = grid.Chart(isReversed);
        int count = grid.Steps + 1;
        (errors, sizes, magnitudes) = (new T[count], new T[count], new T[count]);
        T[] real = new T[count], imaginary = [];
        (T least, T largest, T scale, T noise) = (T.PositiveInfinity, T.Zero, T.Zero, T.Zero);
        for (int j = 0; j < count; j++)
        {
            (ComplexNumber<T> value, T error) = grid.Samples[Node(j)];
            T weight = T.IsZero(slope) ? T.One : T.Exp(slope * Coordinate(j));
            (real[j], errors[j]) = (value.Real / weight, error / weight);
            if (!T.IsZero(value.Imaginary))
                (imaginary = imaginary is [] ? new T[count] : imaginary)[j] = value.Imaginary / weight;
            magnitudes[j] = T.IsZero(value.Imaginary) ? T.Abs(real[j]) : value.Magnitude / weight;
            sizes[j] = magnitudes[j] + errors[j] * SizePerError;
            (least, largest) = (T.MinNative(least, sizes[j]), T.MaxNative(largest, sizes[j]));
            (scale, noise) = (T.MaxNative(scale, magnitudes[j]), T.MaxNative(noise, errors[j]));
        }

        (values, leastSize, largestSize, Scale, DeclaredNoise) = (new(real, imaginary), least, largest, scale, noise);
    }

    public T Slope { get; }

    public T Scale { get; }

    public T DeclaredNoise { get; }

    public T LeastWeight => T.Exp(Slope * chart.Span);

    /// <summary>A sample's modulus or, where that has cancelled, about the size of the numbers it came from.</summary>
    public static T SizeOf(Sample<T> sample) => sample.Value.Magnitude + sample.Error * SizePerError;

    public bool IsEven => isEven ??= HasOneSize();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool HasOneSize()
    {
        if (!T.IsFinite(largestSize))
            return false;
        if (T.ScaleB(leastSize, 4) >= largestSize)
            return true;

        // A double zero leaves 1/36 of the largest value within a sixth of the cell. At a break, a grading does better.
        T window = T.One / T.CreateChecked(6), enough = T.ScaleB(largestSize, -6);
        for (int j = 0; j <= grid.Steps; j += grid.Steps / 16)
        {
            bool isHeld = sizes[j] >= enough;
            for (int k = 0; k < sizes.Length && !isHeld && !grid.IsBreak(Node(j)); k++)
                isHeld = sizes[k] >= enough && T.Abs(grid.Fraction(k) - grid.Fraction(j)) <= window;
            if (!isHeld)
                return false;
        }

        return HasZero();
    }

    /// <summary>The Chebyshev coefficients, and the largest of their last eighth beside the largest sample.</summary>
    public (Series<T> Coefficients, T Tail) Interpolate()
    {
        Series<T> coefficients = values.ValuesToChebyshev(ChebyshevKind.Second);
        return (coefficients, coefficients.Largest(values.Length - 1 - grid.Steps / 8, values.Length));
    }

    /// <summary>
    /// The noise from rounding the values, the weight, and the nodes' offsets; or x too, as a delegate may.
    /// </summary>
    public T RoundingNoise(bool roundsX) => roundsX ? Noise(roundsX) : exactNoise ??= Noise(roundsX);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Noise(bool roundsX)
    {
        // Close to a break, places keep it as their anchor and x is never formed.
        static T Rounded(Place<T> end) => T.Abs(end.IsAnchoredAtBreak ? end.Offset : end.Value);
        T noise = T.Zero, shift = chart.IsLogarithmic ? T.One
            : roundsX ? T.Max(Rounded(grid.Cell.Start), Rounded(grid.Cell.End))
            : T.Zero;
        for (int j = 1; j < values.Length; j++)
        {
            T size = T.MaxNative(magnitudes[j], magnitudes[j - 1]) * Rounding<T>.Epsilon;
            T change = (values[j] - values[j - 1]).Magnitude * Rounding<T>.Epsilon;
            T run = T.Abs(Coordinate(j) - Coordinate(j - 1));
            T fromEnd = T.Abs(Coordinate(Math.Min(j, grid.Steps - j)));
            T own = size * (T.One + T.Abs(Slope) * (T.Abs(Coordinate(j)) + shift));
            noise = T.Max(noise, own + change * ((fromEnd + shift) / run));
        }

        return noise;
    }

    /// <summary>The segment of some Chebyshev coefficients, cut where they sink into their tail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Segment<T> ToSegment(Series<T> coefficients, T tail)
    {
        T scale = Scale, quarter = T.ScaleB(scale, -2), relative = T.Zero, rest = T.Zero;
        Series<T> kept = coefficients.DropBelow(
            T.Max(tail + tail, T.ScaleB(scale, -2 - Rounding<T>.Bits)), out T dropped);

        // The samples' errors are split into a share of each value, as at the largest, and a bound on the rest.
        for (int j = 0; j < values.Length; j++)
        {
            if (magnitudes[j] + magnitudes[j] > scale && errors[j] < quarter)
                relative = T.MaxNative(relative, errors[j] / magnitudes[j]);
        }

        for (int j = 0; j < values.Length; j++)
            rest = T.MaxNative(rest, errors[j] - relative * magnitudes[j]);
        return new(grid.Cell.Start, grid.Cell.End, chart, kept.ChebyshevToLegendre())
        {
            Rate = Slope,
            Error = rest + rest + dropped + T.ScaleB(tail, 2) + RoundingNoise(roundsX: false),
            RelativeError = relative,
        };
    }

    /// <summary>
    /// Whether a segment has the right limits. The coefficients of a faint √d look like noise, but add up at its break.
    /// </summary>
    public bool IsHeldAtBreaks(Segment<T> segment)
    {
        bool IsHeld(int j, T end) => !grid.IsBreak(Node(j)) || (segment.Series.Evaluate(end) - values[j]).Magnitude
            <= T.ScaleB(RoundingNoise(roundsX: true), 2) + DeclaredNoise;
        return IsHeld(0, -T.One) && IsHeld(grid.Steps, T.One);
    }

    private T Coordinate(int j) => chart.Span * grid.Fraction(j);

    private int Node(int j) => isReversed ? grid.Steps - j : j;

    /// <summary>Whether the samples change sign, dip between larger ones, or fall to nothing at an end.</summary>
    private bool HasZero()
    {
        if (T.ScaleB(sizes[0], 10) < sizes[1] || T.ScaleB(sizes[^1], 10) < sizes[^2])
            return true;
        (T before, T dip) = (sizes[0], T.PositiveInfinity);
        for (int j = 1; j < values.Length; j++)
        {
            if (T.Sign(values.Real[j]) * T.Sign(values.Real[j - 1]) < 0 || dip + dip < sizes[j])
                return true;
            dip = sizes[j] + sizes[j] < before ? T.Min(dip, sizes[j]) : dip;
            before = T.Max(before, sizes[j]);
        }

        return false;
    }
}
