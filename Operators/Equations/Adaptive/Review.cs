using FastFred.Operators.Equations.Collocation;
using FastFred.Operators.Meshes;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Equations.Adaptive;

/// <summary>Decides which elements of a solved window must change, and how.</summary>
/// <param name="system">The problem.</param>
/// <param name="elements">The window's elements.</param>
/// <param name="solved">For each stored stage, its series on each of them.</param>
/// <param name="trial">The trial solution.</param>
internal sealed class Review<T>(
    CollocationSystem<T> system, Element<T>[] elements, ElementSeries<T>[][] solved, TrialSolution<T> trial)
    where T : struct, IFloatingPointIeee754<T>
{
    private const int MostRefits = 3, MostNearMisses = 2;

    // The octaves from a tail's edge to its check points.
    private const int Near = 9, Far = 100;

    // An unresolved element spoils its neighbours a little, so those that are this many octaves better wait.
    private const int Patience = 10;

    // A causal solution may grow by this many octaves on one element. More would drown its early values.
    private const int Growth = 6;

    private readonly Splitter<T> splitter = new(system);
    private readonly Dictionary<Element<T>, Element<T>[]> changes = [];
    private Exception? failure;

    /// <summary>The largest <see cref="ElementSeries{T}.Excess"/>.</summary>
    public T Worst => solved.Max(held => held.Max(part => part.Excess));

    /// <summary>The replacement of each element that fails. One with new rates replaces itself.</summary>
    /// <param name="earlier">The solution on the element before, if there is one.</param>
    public Outcome<Dictionary<Element<T>, Element<T>[]>> Changes(Segment<T>? earlier)
    {
        foreach ((int e, Element<T> element) in elements.Index())
        {
            if (element.Chart.IsTail)
                CheckTail(e);
            else if (element.Chart.IsLogarithmic || system.IsCausal)
                CheckRates(e);
        }

        // A wrong weight makes its whole grading look unresolved.
        HashSet<Place<T>> unsettled = [.. changes.Keys.Select(element => element.Chart.Origin)];
        T threshold = T.Max(T.One, T.ScaleB(Worst, -Patience));
        foreach ((int e, Element<T> element) in elements.Index())
        {
            ElementSeries<T> worst = solved.Select(held => held[e]).MaxBy(part => part.Excess)!;
            bool isNearMiss = worst.Excess < ElementSeries<T>.NearMiss;
            if (!(worst.Excess > threshold) || (isNearMiss && element.NearMisses >= MostNearMisses)
                || changes.ContainsKey(element)
                || (element.Chart.IsLogarithmic && unsettled.Contains(element.Chart.Origin)))
            {
                continue;
            }

            Split(element, SeriesTail<T>.Of(worst.Segment.Series));
            foreach (Element<T> part in changes[element])
                part.NearMisses = isNearMiss ? element.NearMisses + 1 : 0;
        }

        if (changes.Count == 0 && system.IsCausal && GrowsTooFast(earlier))
        {
            bool isWeighted = !T.IsZero(elements[0].Rates[system.Solution.Index]);
            Split(elements[0], new(T.Zero, isWeighted ? 0 : -1));
        }

        if (changes.Count == 0)
            Array.ForEach(elements, CheckSuspects);
        if (changes.Count == 0)
            Array.ForEach([.. Enumerable.Range(0, elements.Length)], LocaliseError);
        return failure is null ? changes : failure;
    }

    // The rate that joins two values, if they are clear of their errors and point the same way.
    private static T? Slope(Sample<T> first, Sample<T> second, T span)
    {
        static bool IsClear(Sample<T> sample) =>
            T.ScaleB(sample.Error, 4) + Rounding<T>.Negligible < sample.Value.Magnitude;
        ComplexNumber<T> ratio = second.Value / first.Value;
        return IsClear(first) && IsClear(second) && ratio.Real > T.Zero && T.IsNormal(ratio.Magnitude)
            ? T.Log(ratio.Magnitude) / span
            : null;
    }

    // Only a causal problem can keep the digits of a solution that vanishes at a point.
    private T Allowed(T rate) => system.IsCausal ? rate : T.Min(rate, T.Zero);

    private void CheckRates(int e)
    {
        Element<T> element = elements[e];
        T span = element.Coordinates[^1] - element.Coordinates[0];
        T RateFor(Sample<T>[] values, T old)
        {
            T widest = T.CreateChecked(4 * Rounding<T>.Bits);
            if (Slope(values[0], values[^1], span) is not { } slope || T.Abs(slope * span) > widest)
                return old;

            // A linear element stays a polynomial unless its values keep one sign over a range that would cost digits.
            bool isPlain = !element.Chart.IsLogarithmic && (T.Abs(slope * span) < T.CreateChecked(Growth / 2)
                || Array.Exists(values, value => Slope(values[0], value, span) is null));
            return isPlain ? T.Zero : T.Abs((Allowed(slope) - old) * span) > T.One + T.One ? Allowed(slope) : old;
        }

        T[] rates = [.. solved.Select((held, k) => RateFor(held[e].Values, element.Rates[k]))];
        if (element.Refits < MostRefits && !rates.SequenceEqual(element.Rates))
            Refit(element, rates);
    }

    private void CheckTail(int e)
    {
        Element<T> tail = elements[e];
        Place<T> At(int octaves) => tail.Chart.Origin + T.ScaleB(tail.Chart.Reference, -octaves);
        (Place<T> near, Place<T> far) = (At(Near), At(Far));
        bool hidesNothing = system.Breaks.Between(tail.Start, tail.End, near) is null;

        // Deep in a tail an equation of the first kind says nothing, and a rate can be fitted to any one point.
        bool holdsAtEdge = !system.IsFirstKind || trial.Accepts(At(3));
        if (hidesNothing && holdsAtEdge && trial.Accepts(near) && trial.Accepts(far))
            return;

        // In the first kind the collocated value itself hangs on the rates, and a product moves with the rate of u.
        T? DeepSlope(StoredStage<T> held) => Slope(
            trial.Implied(held, near), trial.Implied(held, far),
            tail.Shape.CoordinateOf(far) - tail.Shape.CoordinateOf(near));
        T shift = system.IsFirstKind ? DeepSlope(system.Stored[0]) - tail.Rates[0] ?? T.Zero : T.Zero;
        T[] rates = [.. system.Stored.Select(held =>
        {
            Sample<T> value = solved[held.Index][e].Values[0];
            T? To(Place<T> x) =>
                Slope(value, trial.Implied(held, x), tail.Shape.CoordinateOf(x) - tail.Coordinates[0]);
            T slope = Allowed((system.IsFirstKind ? DeepSlope(held) + (held.Index > 0 ? shift : T.Zero) : null)
                ?? To(far) ?? To(near) ?? T.Zero);

            // A slope that is small even over the whole grading is that of a bounded function on the way to its limit.
            bool isBounded = T.Abs(slope) * T.CreateChecked(tail.Depth + Far) < T.ScaleB(T.One, -2);
            return isBounded || slope <= Rounding<T>.HalfDigits - T.One ? T.Zero : slope;
        })];
        T change = rates.Zip(tail.Rates, (rate, old) => T.Abs(rate - old)).Max();
        if (tail.Refits < (change > T.ScaleB(T.One, -6) ? MostRefits + rates.Length : T.IsZero(change) ? 0 : 1))
            Refit(tail, rates);
        else if (!Splitter<T>.IsDeepest(tail))
            changes[tail] = [.. splitter.Deepen(tail, rates)];
        else
            Roughen(e, far);
    }

    // No power fits, as none does a logarithm. That is harmless as long as the tail has no mass.
    private void Roughen(int e, Place<T> far)
    {
        Element<T> tail = elements[e];
        foreach (StoredStage<T> held in system.Stored)
        {
            ElementSeries<T> part = solved[held.Index][e];
            (Sample<T> implied, ComplexNumber<T> fitted) = (trial.Implied(held, far), part.Segment.At(far).Value);
            T deepMass = implied.Value.Magnitude * T.Abs(far - tail.Chart.Origin);
            if (!(T.ScaleB(deepMass, 4) <= part.Segment.Height * tail.Width))
                failure ??= Splitter<T>.Unresolved(far);
            T miss = T.ScaleB((implied.Value - fitted).Magnitude / fitted.Magnitude, 3);
            solved[held.Index][e] =
                part with { Segment = part.Segment with { RelativeError = T.MinNumber(miss, T.One) } };
        }
    }

    private void Refit(Element<T> element, T[] rates)
    {
        element.Refit(rates);
        changes[element] = [element];
    }

    private void Split(Element<T> element, SeriesTail<T> tail, Place<T>? suspect = null)
    {
        Outcome<Element<T>[]> parts = splitter.Split(element, tail, suspect);
        (changes[element], failure) = (parts.Value ?? [], failure ?? parts.Failure);
    }

    private bool GrowsTooFast(Segment<T>? earlier)
    {
        (Element<T> element, ElementSeries<T> y) = (elements[0], solved[system.Solution.Index][0]);
        if (element.Chart.IsLogarithmic)
            return false;
        if (!T.IsZero(y.Segment.Rate))
        {
            T least = element.Weights(y.Segment.Rate)
                .Zip(y.Values, (weight, v) => (v.Value.Magnitude + v.Error) / weight).Min();
            return y.Segment.Height > T.ScaleB(least + y.Segment.Error, Growth);
        }

        T before = T.Max(y.Values[0].Value.Magnitude, earlier is { IsPolynomial: true } ? earlier.Height : T.Zero);
        if (!(y.Values.Max(sample => sample.Value.Magnitude) > T.ScaleB(before, Growth) + T.ScaleB(y.Segment.Error, 4)))
            return false;

        // Growth from nothing looks alike on every scale, so it is followed only down to that of the kernels.
        return before > T.ScaleB(y.Values[0].Error, 4) + Rounding<T>.Negligible
            || system.Graph.Convolutions.Any(stage => element.Width > T.ScaleB(stage.Kernel.Scale, Growth));
    }

    // An element has one error. Far wider than the kernels, it is cut where that would hide the digits at one end.
    private void LocaliseError(int e)
    {
        ElementSeries<T> y = solved[system.Solution.Index][e];
        bool Hides(Sample<T> end) => T.ScaleB(Rounding<T>.HalfDigits * end.Value.Magnitude, -2) is var half
            && end.Error + end.Error < half && half < y.Segment.Error;
        int side = Hides(y.Values[0]) ? -1 : Hides(y.Values[^1]) ? 1 : 0;
        T size = solved[system.Solution.Index].Max(part => part.Segment.Height);
        if (side != 0 && y.Segment.Error > T.ScaleB(Rounding<T>.Epsilon * size, 16) && y.Segment.IsPolynomial
            && elements[e].Width > T.ScaleB(system.KernelScale, 3))
            Split(elements[e], new(T.Zero, side));
    }

    private void CheckSuspects(Element<T> element)
    {
        if (trial.Suspects(element).Where(x => !trial.Accepts(x)).Take(1).ToArray() is not [var suspect])
            return;
        if (!element.Chart.IsTail)
            Split(element, default, suspect);
        else if (Splitter<T>.IsDeepest(element))
            failure ??= Splitter<T>.Unresolved(suspect);
        else
            changes[element] = [.. splitter.Deepen(element, element.Rates)];
    }
}
