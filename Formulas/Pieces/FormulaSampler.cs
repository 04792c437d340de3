using System.Runtime.CompilerServices;
using FastFred.Formulas.Evaluation;
using FastFred.Formulas.Offsets;
using FastFred.Formulas.Syntax;
using FastFred.Operators;
using FastFred.Operators.Approximation;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Formulas.Pieces;

/// <summary>
/// Samples a formula on one of its pieces. Where rounding would cost digits, as near 0 in (1 − cos x)/x², it evaluates
/// again in a wider precision and rounds the result.
/// </summary>
internal sealed class FormulaSampler<T>(Evaluator<T> formula, Interval<T> piece, T?[]? branches, Tape? tape = null)
    where T : struct, IFloatingPointIeee754<T>
{
    // Error bounds are sums of worst cases, so a harmless formula reaches some tens of roundings.
    private static readonly T HarmlessError = T.ScaleB(Rounding<T>.Epsilon, 6);

    private readonly bool canScale = ScaledEvaluator<T>.Suits(formula);

    private readonly bool callsBessel =
        Enumerable.Range(0, formula.Length).Any(step => formula.NodeAt(step).Function >= Function.BesselJ);

    private Anchor? Start => field ??= T.IsFinite(piece.Start) ? new(formula, piece.Start, branches) : null;

    private Anchor? End => field ??= T.IsFinite(piece.End) ? new(formula, piece.End, branches) : null;

    /// <summary>Samples that are accurate beside the largest value on a bounded part of the piece.</summary>
    public Sampler<T> On(Interval<T> span)
    {
        T scale = Scale(span);
        Sample<T> One(T x)
        {
            Sample<T> sample = InRange(x);

            // A 0/0 at x = 0 is the commonest NaN, and no precision helps it.
            return IsGood(sample, scale) || (T.IsZero(x) && !sample.Value.IsFinite)
                ? sample
                : Widened(sample, scale, new Plain(formula, new(x), branches));
        }

        return new(One, span)
        {
            Batch = tape is null ? null : points =>
                Together(Array.ConvertAll(points, x => new Place<T>(x)), null, scale, x => One(x.Anchor)),
        };
    }

    /// <summary>Samples that are each accurate beside their own value. Any thread may ask.</summary>
    public Sample<T>[] At(Place<T>[] places)
    {
        bool isSure = T.IsZero(Start?.Doubt ?? T.Zero) && T.IsZero(End?.Doubt ?? T.Zero);
        T[]? doubts = isSure || tape is null ? null : Array.ConvertAll(places, x => Doubt(x.Anchor));
        bool widensFirst = callsBessel && isSure && tape is not null;
        return Together(places, doubts, T.Zero, x => (widensFirst ? OnceWider(x) : null) ?? At(x.Anchor, x.Offset));
    }

    /// <summary>One such sample, at anchor + offset.</summary>
    public Sample<T> At(T anchor, T offset)
    {
        Sample<T> x = Sample<T>.Sum(anchor, offset);
        Anchor? near = anchor == piece.Start ? Start : anchor == piece.End ? End : null;
        Sample<T> plain = InRange(new(x.Value, x.Error + (near?.Doubt ?? T.Zero)));
        Sample<T> sample =
            IsGood(plain, T.Zero) ? plain : ByIncrements(near ?? new(formula, anchor, branches, isEnd: false), offset);
        if (!sample.Value.IsFinite && canScale)
            sample =
                Sample<T>.Better(sample, NumberType<T>.Widest.Run(new Rescaled(formula, anchor, offset, branches)));
        if (near is not null)
            return sample;

        T shift = Doubt(anchor);
        T change = T.IsZero(shift)
            ? T.Zero
            : formula.Evaluate(new(x.Value, x.Error + shift), branches).Error - plain.Error;
        return T.IsFinite(change) ? sample with { Error = sample.Error + T.Abs(change) } : sample;
    }

    /// <summary>
    /// Samples from an end take its zero or singular point to be exactly there. Those from another anchor do not, and
    /// so may differ from them by what moving x this far would change.
    /// </summary>
    private T Doubt(T anchor)
    {
        Anchor? nearer = End is null || anchor - piece.Start < piece.End - anchor ? Start : End;
        return nearer is null ? T.Zero : anchor == nearer.Point ? nearer.Doubt : nearer.Doubt / T.CreateChecked(8);
    }

    /// <summary>The tape's samples where they are good, and the others one by one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sample<T>[] Together(Place<T>[] places, T[]? doubts, T scale, Converter<Place<T>, Sample<T>> alone)
    {
        if (places is not Place<double>[] plain
            || tape?.Evaluate(plain, doubts as double[], branches as double?[]) is not Sample<T>[] samples)
            return Array.ConvertAll(places, alone);
        for (int i = 0; i < samples.Length; i++)
        {
            if (!IsGood(samples[i], scale))
                samples[i] = alone(places[i]);
        }

        return samples;
    }

    /// <summary>The value, by exponents if its factors are out of range.</summary>
    private Sample<T> InRange(Sample<T> x)
    {
        Sample<T> plain = formula.Evaluate(x, branches);
        return plain.Value.IsFinite || !canScale
            ? plain
            : Sample<T>.Better(plain, ScaledEvaluator<T>.Evaluate(formula, x, branches));
    }

    /// <summary>
    /// A sample in the next precision, if it is good. A Bessel function costs about the same in any precision, and
    /// increments would call it several times.
    /// </summary>
    private Sample<T>? OnceWider(Place<T> x)
    {
        if (x.Anchor == piece.Start || x.Anchor == piece.End)
            return null;
        Sample<T> sample = NumberType<T>.Wider[0].Run(new Plain(formula, x, branches));
        return IsGood(sample, T.Zero) ? sample : null;
    }

    private static Sample<T> ByIncrements(Anchor near, T offset)
    {
        Sample<T> sample = near.In<T>().At(offset);
        return IsGood(sample, T.Zero) || (T.IsZero(near.Point + offset) && !sample.Value.IsFinite)
            ? sample
            : Widened(sample, T.Zero, new Anchored(near, offset));
    }

    // A NaN may be an ∞/∞, or a 0/0 from underflow, that a wider range of exponents resolves.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsGood(Sample<T> sample, T scale) => sample.Value.IsFinite
        && sample.Error <= HarmlessError * T.Max(T.Max(scale, Rounding<T>.Underflow), sample.Value.Magnitude);

    // Only the widest type has a wider range too.
    private static Sample<T> Widened(Sample<T> sample, T scale, IGenericWork<Sample<T>> evaluation)
    {
        foreach (NumberType type in NumberType<T>.Wider)
        {
            if (!IsGood(sample, scale) && (sample.Value.IsFinite || type == NumberType<T>.Widest))
                sample = type.Run(evaluation);
        }

        return sample;
    }

    /// <summary>A lower bound on the largest modulus. Too low a bound only costs time.</summary>
    private T Scale(Interval<T> span)
    {
        const int probes = 15; // One good probe is enough, and these cost less than the coarsest grid.
        T scale = T.Zero;
        for (int probe = 1; probe <= probes; probe++)
        {
            T x = span.Start + span.Length * (T.CreateChecked(probe) / T.CreateChecked(probes + 1));
            Sample<T> sample = formula.Evaluate(x, branches);
            if (sample.Value.IsFinite)
                scale = T.Max(scale, sample.Value.Magnitude - sample.Error);
        }

        return scale;
    }

    private sealed class Plain(Evaluator<T> formula, Place<T> x, T?[]? branches) : IGenericWork<Sample<T>>
    {
        public Sample<T> In<TWide>()
            where TWide : struct, IFloatingPointIeee754<TWide> => Sample<T>.From(formula.In<TWide>().Evaluate(
                Sample<TWide>.Sum(TWide.CreateChecked(x.Anchor), TWide.CreateChecked(x.Offset)),
                Branches.Convert<T, TWide>(branches)));
    }

    private sealed class Rescaled(Evaluator<T> formula, T anchor, T offset, T?[]? branches) : IGenericWork<Sample<T>>
    {
        public Sample<T> In<TWide>()
            where TWide : struct, IFloatingPointIeee754<TWide> => Sample<T>.From(ScaledEvaluator<TWide>.Evaluate(
                formula.In<TWide>(),
                Sample<TWide>.Sum(TWide.CreateChecked(anchor), TWide.CreateChecked(offset)),
                Branches.Convert<T, TWide>(branches)));
    }

    private sealed class Anchored(Anchor near, T offset) : IGenericWork<Sample<T>>
    {
        public Sample<T> In<TWide>()
            where TWide : struct, IFloatingPointIeee754<TWide> =>
                Sample<T>.From(near.In<TWide>().At(TWide.CreateChecked(offset)));
    }

    /// <summary>An anchor in each precision that is asked for. Only an end of the piece has coincidences.</summary>
    private sealed class Anchor(Evaluator<T> formula, T anchor, T?[]? branches, bool isEnd = true)
    {
        private readonly Lazy<Coincidence<T>[]?> coincidences =
            new(() => isEnd ? Coincidences.At(formula, anchor, branches) : null);

        private readonly PerPrecision anchored = new();

        public T Point => anchor;

        /// <summary>How far the anchor may be from the point that it stands for.</summary>
        public T Doubt => T.IsZero(anchor) || coincidences.Value is null ? T.Zero : Coincidences.Slack(anchor);

        public AnchoredFormula<TWide> In<TWide>()
            where TWide : struct, IFloatingPointIeee754<TWide> => anchored.Get(() => new AnchoredFormula<TWide>(
                formula.In<TWide>(), TWide.CreateChecked(anchor), Branches.Convert<T, TWide>(branches),
                Coincidences.Convert<T, TWide>(coincidences.Value)));
    }
}
