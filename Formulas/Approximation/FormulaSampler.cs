using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Formulas;

/// <summary>
/// Samples a formula for approximation. Where rounding would cost digits on the scale of the whole piece, as near 0 in
/// (1 − cos x)/x², it evaluates again in a wider precision and rounds the result.
/// </summary>
internal sealed class FormulaSampler<T>(Evaluator<T> formula)
    where T : struct, IFloatingPointIeee754<T>
{
    // Error bounds are sums of worst cases, so a harmless formula reaches some tens of roundings.
    private static readonly T HarmlessError = T.ScaleB(Roundoff<T>.Epsilon, 6);

    private Evaluator<DoubleDouble>? doubleDouble;
    private Evaluator<Octuple>? octuple;

    public Func<T, Sample<T>> On(Interval<T> piece, T?[]? branches)
    {
        T tolerance = HarmlessError * T.Max(Scale(piece, branches), Roundoff<T>.Underflow);
        return x =>
        {
            Sample<T> sample = formula.Evaluate(x, branches);
            return IsGood(sample, tolerance) ? sample : Refine(sample, x, branches, tolerance);
        };
    }

    // A NaN may be an ∞/∞, or a 0/0 from underflow, that a wider range of exponents resolves.
    private static bool IsGood(Sample<T> sample, T tolerance) =>
        sample.Value.IsFinite && sample.Error <= T.Max(tolerance, HarmlessError * sample.Value.Magnitude);

    private static Sample<T> Evaluate<TWide>(Evaluator<TWide> wide, T x, T?[]? branches)
        where TWide : struct, IFloatingPointIeee754<TWide>
    {
        TWide?[]? wideBranches = branches is null
            ? null
            : Array.ConvertAll(branches, branch => branch is { } value ? TWide.CreateChecked(value) : (TWide?)null);
        Sample<TWide> sample = wide.Evaluate(TWide.CreateChecked(x), wideBranches);
        var value = new ComplexNumber<T>(T.CreateChecked(sample.Value.Real), T.CreateChecked(sample.Value.Imaginary));
        return Roundoff<T>.Rounded(value, T.CreateChecked(sample.Error));
    }

    private Sample<T> Refine(Sample<T> sample, T x, T?[]? branches, T tolerance)
    {
        if (typeof(T) == typeof(double) && sample.Value.IsFinite)
            sample = Evaluate(doubleDouble ??= new Evaluator<DoubleDouble>(formula.Root), x, branches);

        // A 0/0 at x = 0 is the commonest NaN, and no precision helps it.
        if (typeof(T) == typeof(Octuple) || IsGood(sample, tolerance) || (T.IsZero(x) && !sample.Value.IsFinite))
            return sample;
        return Evaluate(octuple ??= new Evaluator<Octuple>(formula.Root), x, branches);
    }

    /// <summary>A lower bound on the largest modulus. Too low a bound only costs time.</summary>
    private T Scale(Interval<T> piece, T?[]? branches)
    {
        const int probes = 15; // One good probe is enough, and these cost less than the coarsest grid.
        T scale = T.Zero;
        for (int probe = 1; probe <= probes; probe++)
        {
            T x = piece.Start + piece.Length * (T.CreateChecked(probe) / T.CreateChecked(probes + 1));
            Sample<T> sample = formula.Evaluate(x, branches);
            if (sample.Value.IsFinite)
                scale = T.Max(scale, sample.Value.Magnitude - sample.Error);
        }

        return scale;
    }
}
