using FastFred.Operators.Pieces;

namespace FastFred.Operators.Samples;

/// <summary>Joins samples into pieces.</summary>
internal static class Interpolant<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private static readonly T Half = T.ScaleB(T.One, -1);

    public static PieceTable<T> Of(SampleSet<T> samples)
    {
        (T[] x, Series<T> y) = (samples.X, samples.Values);
        bool isEven = PieceTable<T>.AreEven(x);
        (T[] breaks, (Series<T>[] terms, T[] errors)) = samples.Interpolation switch
        {
            SampleInterpolation.Linear => (x, (Lines(y), [T.Zero])),
            SampleInterpolation.Spline => (x, new Spline<T>(x, isEven).Through(y, Lines(y))),
            SampleInterpolation.Steps => (Midpoints(x), ([y], [T.Zero])),
            var other => throw new ArgumentException($"There is no interpolation {other}."),
        };
        return Array.TrueForAll(terms, term => term.IsFinite)
            ? new(breaks, terms, errors) { IsEven = isEven, Samples = samples }
            : throw new NumericalException("The spline overflows. Scale the values down.");
    }

    /// <summary>A step leaves a line by half its rise, and a cubic leaves it by the terms that a line lacks.</summary>
    public static T Spread(SampleSet<T> samples)
    {
        Series<T> y = samples.Values.Normalize(out int exponent);
        Series<T>[] lines = Lines(y);
        T spread = T.Zero;
        if (samples.Interpolation == SampleInterpolation.Steps)
        {
            for (int cell = 0; cell < lines[1].Length; cell++)
                spread = T.Max(spread, lines[1][cell].Magnitude);
            return T.ScaleB(spread, exponent);
        }

        // |P₂ − 1| is at most 3/2, and |P₃ − t| nearly 1.
        Series<T>[] cubics = new Spline<T>(samples.X, PieceTable<T>.AreEven(samples.X)).Through(y, lines).Terms;
        for (int cell = 0; cell < cubics[0].Length; cell++)
            spread = T.Max(spread, (T.One + Half) * cubics[2][cell].Magnitude + cubics[3][cell].Magnitude);
        return T.ScaleB(spread, exponent);
    }

    private static Series<T>[] Lines(Series<T> y) => [Halves(y, T.One), Halves(y, -T.One)];

    private static Series<T> Halves(Series<T> y, T sign) => y.Map(y.Length - 1, (values, term) =>
    {
        (T right, T left) = (Half, sign * Half);
        for (int k = 0; k < term.Length; k++)
            term[k] = right * values[k + 1] + left * values[k];
    });

    private static T[] Midpoints(T[] x)
    {
        var breaks = new T[x.Length + 1];
        (breaks[0], breaks[^1]) = (x[0] - Half * (x[1] - x[0]), x[^1] + Half * (x[^1] - x[^2]));
        for (int k = 1; k < x.Length; k++)
            breaks[k] = Half * x[k - 1] + Half * x[k];
        for (int k = 0; k < x.Length; k++)
        {
            if (!(breaks[k] < breaks[k + 1]) || !T.IsFinite(breaks[k + 1] - breaks[k]))
            {
                throw new ArgumentException(FormattableString.Invariant($"The step round x = {x[k]} is too narrow or ")
                    + "too wide for this precision. Shift or scale x, or use a higher precision.");
            }
        }

        return breaks;
    }
}
