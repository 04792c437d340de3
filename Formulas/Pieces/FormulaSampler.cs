using FastFred.Formulas.Evaluation;
using FastFred.Formulas.Offsets;
using FastFred.Operators;
using FastFred.Operators.Numbers;

namespace FastFred.Formulas.Pieces;

/// <summary>
/// Samples a formula on one of its pieces. Where rounding would cost digits, as near 0 in (1 − cos x)/x², it evaluates
/// again in a wider precision and rounds the result.
/// </summary>
internal sealed class FormulaSampler<T>(Evaluator<T> formula, Interval<T> piece, T?[]? branches)
    where T : struct, IFloatingPointIeee754<T>
{
    // Error bounds are sums of worst cases, so a harmless formula reaches some tens of roundings.
    private static readonly T HarmlessError = T.ScaleB(Rounding<T>.Epsilon, 6);

    private readonly bool canScale = ScaledEvaluator<T>.Suits(formula);

    private Anchor? Start => field ??= T.IsFinite(piece.Start) ? new(formula, piece.Start, branches) : null;

    private Anchor? End => field ??= T.IsFinite(piece.End) ? new(formula, piece.End, branches) : null;

    /// <summary>Samples that are accurate beside the largest value on a bounded part of the piece.</summary>
    public Func<T, Sample<T>> On(Interval<T> span)
    {
        T scale = Scale(span);
        return x =>
        {
            Sample<T> sample = InRange(x);

            // A 0/0 at x = 0 is the commonest NaN, and no precision helps it.
            return IsGood(sample, scale) || (T.IsZero(x) && !sample.Value.IsFinite)
                ? sample
                : Widened(sample, scale, new Plain(formula, x, branches));
        };
    }

    /// <summary>A sample at anchor + offset that is accurate beside its own value. Any thread may ask.</summary>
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

        // Samples from an end take its zero or singular point to be exactly there. This one does not, and so may
        // differ from them by what moving x that far would change.
        T shift = T.ScaleB(T.Max(Start?.Doubt ?? T.Zero, End?.Doubt ?? T.Zero), -3);
        T change = T.IsZero(shift)
            ? T.Zero
            : formula.Evaluate(new(x.Value, x.Error + shift), branches).Error - plain.Error;
        return T.IsFinite(change) ? sample with { Error = sample.Error + T.Abs(change) } : sample;
    }

    /// <summary>The value, by exponents if its factors are out of range.</summary>
    private Sample<T> InRange(Sample<T> x)
    {
        Sample<T> plain = formula.Evaluate(x, branches);
        return plain.Value.IsFinite || !canScale
            ? plain
            : Sample<T>.Better(plain, ScaledEvaluator<T>.Evaluate(formula, x, branches));
    }

    private static Sample<T> ByIncrements(Anchor near, T offset)
    {
        Sample<T> sample = near.In<T>().At(offset);
        return IsGood(sample, T.Zero) || (T.IsZero(near.Point + offset) && !sample.Value.IsFinite)
            ? sample
            : Widened(sample, T.Zero, new Anchored(near, offset));
    }

    // A NaN may be an ∞/∞, or a 0/0 from underflow, that a wider range of exponents resolves.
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

    private sealed class Plain(Evaluator<T> formula, T x, T?[]? branches) : IGenericWork<Sample<T>>
    {
        public Sample<T> In<TWide>()
            where TWide : struct, IFloatingPointIeee754<TWide> => Sample<T>.From(
                formula.In<TWide>().Evaluate(TWide.CreateChecked(x), Branches.Convert<T, TWide>(branches)));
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
