using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Operators.Quadrature;

namespace FastFred.Operators.Equations.Collocation;

/// <summary>
/// Tests a trial solution between the collocation points, which can miss a tail's slope or a narrow echo.
/// </summary>
/// <param name="system">The problem.</param>
/// <param name="stored">The segments of each stored stage.</param>
/// <param name="initialValues">The initial values.</param>
internal sealed class TrialSolution<T>(CollocationSystem<T> system, Segment<T>[][] stored, Sample<T>[] initialValues)
    where T : struct, IFloatingPointIeee754<T>
{
    public Segment<T>[][] Stored => stored;

    public Sample<T>[] InitialValues => initialValues;

    public Place<T>[] Points => system.Points.Places;

    /// <summary>
    /// Whether the equation holds at a place, and each stored stage is what it stands for, within their errors.
    /// </summary>
    public bool Accepts(Place<T> x)
    {
        static bool Vanishes(Sample<T> sample) =>
            !(sample.Value.Magnitude > T.ScaleB(sample.Error, 1) + Rounding<T>.Negligible);
        return Vanishes(system.Residual.At(this, x)) && system.Stored.Skip(1)
            .All(held => Vanishes(held.Stage.At(this, x) - stored[held.Index].At(x)));
    }

    /// <summary>The value that a stored stage ought to have at a place in a tail.</summary>
    public Sample<T> Implied(StoredStage<T> held, Place<T> x)
    {
        if (held.Stage is not Stage<T>.Unknown)
            return held.Stage.At(this, x);

        // The residual is affine in the coefficient of u's tail. A large one shows the slope without cancellation.
        int index = stored[0].IndexAt(x);
        Segment<T> tail = stored[0][index] with { Error = T.Zero };
        Sample<T> Residual(T coefficient)
        {
            Segment<T>[][] rows = [.. stored];
            void SetTail(int k, ComplexNumber<T> value)
            {
                rows[k] = [.. rows[k]];
                rows[k][index] = tail with { Series = Series<T>.From([value]) };
            }

            // An equation of the first kind may see u only through a product that is stored apart.
            SetTail(0, coefficient);
            var changed = new TrialSolution<T>(system, rows, initialValues);
            foreach (StoredStage<T> held in system.IsFirstKind ? system.Stored.Skip(1) : [])
                SetTail(held.Index, held.Stage.At(changed, x).Value / tail.WeightAt(x));
            return system.Residual.At(changed, x);
        }

        (Sample<T> rest, T weight) = (Residual(T.Zero), T.Exp(tail.Growth(tail.CoordinateOf(x))));
        ComplexNumber<T> slope = default;
        T large = tail.Height + Rounding<T>.Negligible;
        for (; T.IsFinite(large); large = T.ScaleB(large, Rounding<T>.Bits))
        {
            ComplexNumber<T> change = Residual(large).Value - rest.Value;
            slope = change / (large * weight);
            if (!(T.ScaleB(change.Magnitude, 1) <= rest.Value.Magnitude) || T.IsZero(rest.Value.Magnitude))
                break;
        }

        return new(-rest.Value / slope, rest.Error / slope.Magnitude);
    }

    /// <summary>
    /// Places in an element where something may lie unseen between its points: a layer beside a break, a narrow
    /// segment of a given function, or the echo of a break or a narrow element in a narrow segment of a kernel.
    /// </summary>
    public IEnumerable<Place<T>> Suspects(Element<T> element)
    {
        T gap = element.Width / T.CreateChecked(element.Chart.IsLogarithmic ? 1 : element.Size / 3);
        bool IsHidden(Place<T> start, T width) => start - element.Start >= T.Zero && element.End - start >= width
            && T.Abs(element.Shape.CoordinateOf(start + width) - element.Shape.CoordinateOf(start))
                * T.CreateChecked(GaussRule<T>.Standard / 3) < T.Abs(element.Chart.Span);

        IEnumerable<(Place<T> Start, T Width)> features =
            from product in system.Graph.Products
            from segment in Within(product.Function, element.Start, element.End)
            where IsHidden(segment.Start, segment.End - segment.Start)
            select (segment.Start, segment.End - segment.Start);
        IEnumerable<(Place<T> Start, T Width)> echoes =
            from stage in system.Graph.Convolutions
            from part in stage.Kernel.Segments.Zip(stage.Kernel.Sizes)
            let delay = part.First.Start.Value
            where part.First.End - part.First.Start < gap && part.Second > Rounding<T>.Epsilon * stage.Kernel.Size
            from source in Within(stored[stage.Input.Index], element.Start + -delay, element.End + -delay)
            let own = part.First.End - part.First.Start
            from echo in Sharp(source)
            where IsHidden(echo.Start + delay, echo.Width + own)
            orderby source.Height
                * part.Second * (T.IsZero(echo.Width) ? T.One : T.Min(T.One, echo.Width / own)) descending
            select (echo.Start + delay, echo.Width + own);

        // Off centre, where an odd feature would vanish.
        return Layers(element).Concat(features.Concat(echoes.Take(GaussRule<T>.Standard / 2))
            .Select(feature => feature.Start + feature.Width / T.Sqrt(T.CreateChecked(5))));
    }

    // A segment, and each of its ends that is a break.
    private static IEnumerable<(Place<T> Start, T Width)> Sharp(Segment<T> source) => new[] { source.Start, source.End }
        .Where(end => end.IsBreak).Select(end => (end, T.Zero)).Append((source.Start, source.End - source.Start));

    // A smooth function can meet the equation at a break and at every other point, and miss a layer as thin as a
    // kernel.
    private IEnumerable<Place<T>> Layers(Element<T> element)
    {
        T finest = system.KernelScale;
        T distance = element.Width / T.CreateChecked(element.Size * element.Size / 4 + 2);
        for (; T.ScaleB(distance, 3) > finest; distance = T.ScaleB(distance, -2))
        {
            if (element.Start.IsBreak)
                yield return element.Start + distance;
            if (element.End.IsBreak)
                yield return element.End + -distance;
        }
    }

    private static Segment<T>[] Within(Segment<T>[] row, Place<T> start, Place<T> end) =>
        row[row.IndexAt(start)..(row.IndexAt(end) + 1)];
}
