using System.Runtime.CompilerServices;
using FastFred.Operators.Equations.Collocation;
using FastFred.Operators.Equations.Linear;
using FastFred.Operators.Functions;
using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Operators.Meshes;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using static System.FormattableString;

namespace FastFred.Operators.Equations.Adaptive;

/// <summary>
/// Solves on a window, reviews it and refines it, until the whole interval is accepted. A causal problem marches an
/// element at a time, and any other is refined as a whole.
/// </summary>
internal sealed class Refinement<TScalar, T>(
    CollocationSystem<T> system, Couplings<TScalar, T> couplings, IProgress<double>? progress,
    CancellationToken cancellation)
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    private const int MostElements = 20_000, SteadyElements = 128;

    // A window holds several matrices of this size at once.
    private const long MostMatrixBytes = 1 << 28;

    private readonly Splitter<T> splitter = new(system);
    private readonly Past<TScalar, T> past = new(system.Stored.Count);
    private readonly SolutionNorms<T> norms = new();
    private readonly Marcher<Element<T>[]> marcher = new(MostElements, _ => TooMany(MostElements));
    private double reported;

    /// <summary>The mesh, once it is solved.</summary>
    public Element<T>[] Mesh => [.. past.Elements];

    /// <summary>Starts from a mesh, or from the data's breaks if there is none.</summary>
    public Outcome<LinearSolution<T>> Solve(Element<T>[]? mesh) =>
        marcher.Run(Windows(mesh ?? [.. splitter.FirstMesh()]), Try, cancellation).Then(_ => Solution());

    private static NumericalException TooMany(int count) => new(
        $"The solution is not resolved by {count} pieces: it has too many breaks or oscillations. "
        + "Use a shorter interval, or functions with fewer pieces.");

    // A tail passed its check points only within a few errors, and its power goes on far beyond them.
    private static Segment<T> Finish(Segment<T> segment) => segment with
    {
        Series = segment.Series.Trim(),
        Error = segment.Chart.IsTail ? T.ScaleB(segment.Error, T.IsZero(segment.Rate) ? 2 : 4) : segment.Error,
    };

    private Element<T>[][] Windows(Element<T>[] elements) => system.IsCausal ? [.. elements.Chunk(1)] : [elements];

    private Outcome<LinearSolution<T>> Solution()
    {
        if (!past.Segments.All(row => row.All(segment => segment.Series.IsFinite)))
            return Piece<T>.Overflow(system.Graph.Interval);

        Fun<T>[] derivatives = [.. system.Graph.Derivatives
            .Select(held => new Fun<T>(past.Segments[held.Index].Select(Finish)))
            .Select(f => f.IsPolynomial || system.Graph.IsSingular ? f : PolynomialForm<T>.Of(f))];
        return new LinearSolution<T>(derivatives, norms.RelativeError, MeshCondition<TScalar, T>.Of(system, Mesh));
    }

    private Outcome<Step<Element<T>[]>> Try(Element<T>[] elements)
    {
        if (system.IsCausal)
            Report(1 - Math.Sqrt(marcher.ShareLeft));
        double size = elements.Sum(element => element.Size);
        if (size * size * Unsafe.SizeOf<TScalar>() > MostMatrixBytes)
            return TooMany(elements.Length);
        if (IsEndless())
            return TooMany(MostElements);

        return Changes(elements).Select(changes => changes.Count == 0
            ? new Step<Element<T>[]>(IsAccepted: true)
            : new(
                IsAccepted: false, Windows([.. elements.SelectMany(old => changes.GetValueOrDefault(old) ?? [old])])));
    }

    // A march whose steps and values have both been steady for long shows early that it cannot reach the end.
    private bool IsEndless()
    {
        Segment<T>[] y = past.Segments[system.Solution.Index];
        if (y.Length < SteadyElements)
            return false;

        (Segment<T>[] before, Segment<T>[] last) =
            (y[^SteadyElements..^(SteadyElements / 2)], y[^(SteadyElements / 2)..]);
        static T Span(Segment<T>[] row) => row[^1].End - row[0].Start;
        static T Size(Segment<T>[] row) => row.Max(segment => segment.Series.Rms);
        T left = (system.Graph.Interval.End - y[^1].End.Value) / Span(last) * T.CreateChecked(last.Length);
        return left > T.CreateChecked(16 * MostElements) && Span(last) < T.ScaleB(Span(before), 1)
            && Size(last) > Size(before) - T.ScaleB(Size(before), -5);
    }

    // Solves on a window. If nothing has to change, the window joins the past.
    private Outcome<Dictionary<Element<T>, Element<T>[]>> Changes(Element<T>[] elements)
    {
        var window = new Window<TScalar, T>(system, past, elements, couplings);
        if (window.Poles() is { Count: > 0 } poles)
        {
            return Outcome.All(poles.Select(pole => AroundPole(pole.Key, pole.Value)))
                .Select(parts => poles.Keys.Zip(parts).ToDictionary());
        }

        var equations = new WindowSystem<TScalar, T>(window, cancellation);
        if (!equations.IsFinite)
            return NoSolution(elements[0]);

        ElementSeries<T>[][] solved =
            [.. system.Stored.Select(held => ElementSeries<T>.Of(window, equations.Solution, held))];
        Segment<T>[][] Segments() => [.. past.Segments.Zip(
            solved, (before, held) => before.Concat(held.Select(part => part.Segment)).ToArray())];
        var review = new Review<T>(
            system, elements, solved, new(system, Segments(), InitialValues(equations.Solution.InitialValues)));
        Outcome<Dictionary<Element<T>, Element<T>[]>> changes =
            review.Changes(past.Segments[system.Solution.Index].LastOrDefault());
        if (!system.IsCausal)
            Report(1 - (double)T.ILogB(T.Max(review.Worst, T.One + T.One)) / Rounding<T>.Bits);
        if (changes.Value is not { Count: 0 })
            return changes;

        if (!system.IsCausal && !system.IsFirstKind && equations.InverseNorm() is var gain
            && !(Rounding<T>.Slack(gain) <= Refusals<T>.WorstError))
        {
            return Singular(gain);
        }

        norms.Add(elements, solved[system.Solution.Index], solved[0]);
        (past.Segments, past.InitialValues) = (Segments(), equations.Solution.InitialValues);
        foreach (StoredStage<T> held in system.Stored)
            past.Coefficients[held.Index].AddRange(equations.Solution.Of(held));
        past.Elements.AddRange(elements);
        return changes;
    }

    private static Sample<T>[] InitialValues(DenseMatrix<TScalar> values) =>
        [.. Enumerable.Range(0, values.Rows).Select(k => new Sample<T>(
            new(values[k, 0].Real, values[k, 0].Imaginary),
            Enumerable.Range(1, values.Columns - 1).Max(probe => values[k, probe].Magnitude)))];

    private Outcome<Element<T>[]> AroundPole(Element<T> element, Place<T> pole) =>
        pole.IsBreak && system.Graph.IsSingular
            ? splitter.Split(element, new(T.One, pole == element.Start ? -1 : 1))
            : new NumericalException(Invariant($"The equation overflows near x = {pole.Value:G6}. Scale it down."));

    private NumericalException NoSolution(Element<T> first) =>
        !system.IsCausal ? Singular(T.PositiveInfinity)
        : first.Chart.IsLogarithmic && first.Width < Rounding<T>.Epsilon * system.Length
            ? Splitter<T>.Unresolved(first.Start)
        : past.Elements.Count == 0 && system.Conditions.Length > 0 ? Refusals.DependentConditions()
        : Refusals.TooFast(first.Start.Value);

    private NumericalException Singular(T gain) =>
        Refusals.Singular(system.Conditions.Length, Invariant($"condition number {gain:G2}"), isResonant: true);

    private void Report(double fraction)
    {
        if (fraction > reported)
            progress?.Report(reported = fraction);
    }
}
