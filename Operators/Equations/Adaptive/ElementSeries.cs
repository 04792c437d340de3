using FastFred.Operators.Equations.Collocation;
using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Operators.Meshes;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Equations.Adaptive;

/// <summary>A stored stage on one element of a solved window, with what is needed to judge it.</summary>
/// <param name="Segment">The function. Its error is that of the equations, as if the series were resolved.</param>
/// <param name="Values">The values at the element's points, with their errors.</param>
/// <param name="Tolerance">The size of last coefficients that those errors alone could give.</param>
internal sealed record ElementSeries<T>(Segment<T> Segment, Sample<T>[] Values, T Tolerance)
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>An <see cref="Excess"/> that may be noise which the tolerance has not foreseen.</summary>
    public static readonly T NearMiss = T.CreateChecked(32);

    /// <summary>The last coefficients over their tolerance: more than 1 if the series is not resolved.</summary>
    public T Excess => SeriesTail<T>.TailOf(Segment.Series) / Tolerance;

    /// <summary>A stored stage's series on each element of a window.</summary>
    public static ElementSeries<T>[] Of<TScalar>(
        Window<TScalar, T> window, Pass<TScalar, T> solution, StoredStage<T> held)
        where TScalar : struct, IScalar<TScalar, T>
    {
        (DenseMatrix<TScalar> values, T[] errors) = solution.Of(held.Stage);
        IEnumerable<int> probes = Enumerable.Range(1, values.Columns - 1);
        Sample<T> At(int row)
        {
            T spread = T.Zero;
            for (int probe = 1; probe < values.Columns; probe++)
                spread = T.Hypot(spread, values[row, probe].Magnitude);
            return new(new(values[row, 0].Real, values[row, 0].Imaginary), spread + errors[row]);
        }

        Sample<T>[][] samples = [.. window.Elements
            .Select((element, e) => Enumerable.Range(window.Offsets[e], element.Size).Select(At).ToArray())];

        // Where every value depends on every other, none is asked to be more accurate than their mean can be.
        T floor = window.System.IsCausal ? T.Zero : Rounding<T>.Epsilon * Mean(window.Elements, samples);
        return [.. solution.Of(held).Select((fit, e) =>
        {
            Element<T> element = window.Elements[e];
            (T rate, Series<T> series) = (element.Rates[held.Index], fit.Column(0));
            T[] weights = element.Weights(rate);
            T least = (floor + Rounding<T>.Negligible) / weights.Max();
            T noise = probes.Max(probe => SeriesTail<T>.TailOf(fit.Column(probe)));
            T tolerance = noise + fit.OwnError + T.ScaleB(Rounding<T>.Epsilon * fit.Height, 1) + least;
            T error = samples[e].Select((sample, j) => sample.Error / weights[j]).Max() + least
                + T.ScaleB(T.Min(SeriesTail<T>.TailOf(series), NearMiss * tolerance), 1);
            return new ElementSeries<T>(
                element.Shape with { Rate = rate, Series = series, Error = error }, samples[e], tolerance);
        })];
    }

    private static T Mean(Element<T>[] elements, Sample<T>[][] samples)
    {
        T length = elements[^1].End - elements[0].Start;
        return elements.SelectMany(
            (element, e) => samples[e].Select((v, j) => v.Value.Magnitude * (element.Measure(j) / length)))
            .Aggregate(T.Zero, (sum, part) => sum + part);
    }
}
