using FastFred.Formulas.Evaluation;
using FastFred.Formulas.Features;
using FastFred.Formulas.Syntax;
using FastFred.Kernels;
using FastFred.Operators;
using FastFred.Operators.Approximation;
using FastFred.Operators.Functions;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Formulas.Pieces;

/// <summary>A formula on an interval.</summary>
internal sealed class FormulaPlan<T> : PiecePlan<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // However long the formula, it is checked at as many points as its first grid has.
    private const int FewestCheckPoints = 32;

    // A formula of more operations than this is checked at fewer points, for the same cost.
    private const int OrdinaryLength = 1000;

    private readonly Lazy<Tape?> tape;

    public FormulaPlan(PieceSyntax syntax, Interval<T> interval)
    {
        (Interval, Formula) = (interval, new Evaluator<T>(syntax.Formula!));
        tape = new(() => Tape.Of(Formula));
        if (syntax.Degree is not { } degree)
            return;
        StatedLength = 1 + Constant<T>.Integer(degree, 0, Limits.MaxDegree, "degree");
        if (!interval.IsBounded)
            throw degree.Token.Error("A polynomial needs a bounded interval. Give finite ends, or leave out 'degree'.");
    }

    public Evaluator<T> Formula { get; }

    public override Fun<T> Build(Interval<T> part, ApproximationOptions<T> options, bool splits)
    {
        if (StatedLength > 0)
        {
            Func<T, Sample<T>> samples = new FormulaSampler<T>(Formula, Interval, null).On(Interval).At;
            return PartOf(
                Fun.Interpolate(samples, Interval.Start, Interval.End, StatedLength - 1, ChebyshevKind.First), part);
        }

        if (Formula.Root.Variable is null && !part.IsBounded)
            return Fun.Constant(Constant<T>.Complex(Formula.Root), part);

        var partition = new FormulaPartition<T>(Formula, part, splits, options.CancellationToken);
        long checkPoints = (long)options.CheckPoints * OrdinaryLength / Math.Max(OrdinaryLength, Formula.Length);
        options = options with
        {
            CheckPoints = (int)Math.Max(Math.Min(FewestCheckPoints, options.CheckPoints), checkPoints),
            Landmarks = [.. options.Landmarks, .. partition.Landmarks],
        };
        return splits ? Piecewise(partition.Pieces, part, options) : Polynomials(partition.Pieces, part, options);
    }

    private Fun<T> Piecewise(Interval<T>[] pieces, Interval<T> whole, ApproximationOptions<T> options)
    {
        T[] starts = Array.ConvertAll(pieces, piece => piece.Start);
        var samplers = new FormulaSampler<T>?[pieces.Length];
        return Fitter<T>.Piecewise(
            Sampler<T>.OfPlaces(At, whole) with { HasUnderflowed = HasUnderflowed },
            span => SamplerAt(new(span.Start)).On(span),
            options with { Breakpoints = [.. options.Breakpoints, .. starts] });

        Sample<T>[] At(Place<T>[] places)
        {
            if (pieces.Length == 1 || places.Length == 0)
                return SamplerAt(new(whole.Start)).At(places);
            var samples = new Sample<T>[places.Length];
            for (int start = 0, end; start < places.Length; start = end)
            {
                FormulaSampler<T> sampler = SamplerAt(places[start]);
                for (end = start + 1; end < places.Length && SamplerAt(places[end]) == sampler;)
                    end++;
                sampler.At(places[start..end]).CopyTo(samples, start);
            }

            return samples;
        }

        // A piece owns its start, unless the point lies before it by less than a rounding.
        FormulaSampler<T> SamplerAt(Place<T> x)
        {
            int found = Array.BinarySearch(starts, Rounding<T>.Add(x.Anchor, x.Offset, out T lost));
            int index = Math.Max(0, found < 0 ? ~found - 1 : lost < T.Zero ? found - 1 : found);
            return samplers[index] ??= SamplerOn(pieces[index]);
        }
    }

    private bool HasUnderflowed(Interval<T> part) =>
        new Ranges<T>(Formula, part).Largest(Formula.Length - 1) <= Rounding<T>.Negligible;

    /// <summary>One polynomial on each piece. They share the check points of the whole interval.</summary>
    private Fun<T> Polynomials(Interval<T>[] pieces, Interval<T> whole, ApproximationOptions<T> options)
    {
        List<Piece<T>> polynomials = [];
        whole.RequireBounded();
        foreach (Interval<T> piece in pieces)
        {
            ApproximationOptions<T> local = options.ForPart(piece, whole);
            polynomials.AddRange(Fun.Approximate(SamplerOn(piece).On(piece).At, piece.Start, piece.End, local).Pieces);
        }

        return Fun.FromPieces(polynomials);
    }

    private FormulaSampler<T> SamplerOn(Interval<T> piece) =>
        new(Formula, piece, Formula.HasSwitches ? Branches.On(Formula, piece, Formula.Length - 1) : null, tape.Value);
}
