using FastFred.Operators.Numbers;

namespace FastFred.Operators.Functions;

/// <summary>
/// Polynomial pieces that know the way back to the digits that they lack. A polynomial is accurate only beside its
/// largest value, so far smaller values are fetched from where it came from. Nothing is computed until one is asked
/// for.
/// </summary>
/// <remarks>
/// Each operation acts on the polynomials at once, and on the sharp form when that is needed. If the sharp form cannot
/// be had, the polynomials still stand, with errors that say what they are worth.
/// </remarks>
internal sealed class Refinable<T> : Representation<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // A result keeps its inputs alive and is sharpened through them, so a long chain starts afresh.
    private const int LongestChain = 64;

    // An input that is used twice is asked for its values twice, so only short expressions are followed point by point.
    private const int MostNodes = 64;

    // Beyond this many pieces a sum or a product is as dear to refine as samples are.
    private const int MostPieces = 1024;

    private readonly PiecewisePolynomial<T> plain;
    private readonly Lazy<Fun<T>?> sharp;

    private Refinable(Fun<T> function, Func<Fun<T>?> sharpen)
        : base(function.Domain, function.EndTolerance)
    {
        (plain, sharp) =
            (function.Representation as PiecewisePolynomial<T> ?? new(function.Row, EndTolerance), new(sharpen));
        Plain = new(plain);
    }

    /// <summary>Better values at some points, or null if the sharp form is the cheaper way to them.</summary>
    public delegate Sample<T>[]? Improver(T[] points, Sample<T>[] known);

    /// <summary>The polynomials alone.</summary>
    public Fun<T> Plain { get; }

    /// <summary>The function with every value accurate beside the values nearby, if it can be had.</summary>
    public Fun<T>? Sharp => sharp.Value;

    /// <summary>The relative error of the inputs, which no second look can remove.</summary>
    public T Noise { get; private init; }

    /// <summary>Whether the pieces were cut short for narrow features, at points where nothing breaks.</summary>
    public bool IsSplit { get; private init; }

    public override bool IsReal => plain.IsReal;

    public override bool IsPolynomial => true;

    public override int Degree => plain.Degree;

    public override T SamplingError => plain.SamplingError;

    public override IReadOnlyList<Piece<T>> Pieces => plain.Pieces;

    public override Piece<T>[] Row => plain.Row;

    public override string Summary => plain.Summary;

    private Improver? Improve { get; init; }

    private int Chain { get; init; }

    private int Nodes { get; init; } = 1;

    /// <summary>The polynomials that an operation made of its inputs, with the way to their lost digits.</summary>
    public static Fun<T> Of(Fun<T> plain, Fun<T>[] inputs, T noise, Func<Fun<T>?> sharpen, Improver? improve = null)
    {
        Refinable<T>[] refinable = [.. inputs.Select(input => input.Refinable).OfType<Refinable<T>>()];
        int chain = inputs is [] ? 0 : 1 + refinable.Select(input => input.Chain).DefaultIfEmpty().Max();
        return chain > LongestChain ? plain : new(new Refinable<T>(plain, sharpen)
        {
            Improve = improve,
            Noise = noise,
            IsSplit = Array.Exists(refinable, input => input.IsSplit),
            Chain = chain,
            Nodes = Math.Min(MostNodes, 1 + refinable.Sum(input => input.Nodes)),
        });
    }

    /// <summary>The polynomials that were fitted to a function whose sharp form is at hand.</summary>
    public static Fun<T> OfKnown(Fun<T> plain, Fun<T> sharp, bool isSplit) =>
        new(new Refinable<T>(plain, () => sharp) { Noise = plain.Noise, IsSplit = isSplit });

    /// <summary>The result of an operation whose value at each x follows from its inputs' values there.</summary>
    public static Fun<T> OfPointwise(
        Fun<T> plain, Fun<T>[] inputs, Func<Sample<T>[], Sample<T>> combine, Func<Fun<T>?> sharpen)
    {
        if (Array.TrueForAll(inputs, f => f.Refinable is null) || (inputs.Length > 1 && plain.Row.Length > MostPieces))
            return plain;
        Sample<T>[] Combined(T[] points, Sample<T>[] known)
        {
            Sample<T>[][] values = Array.ConvertAll(
                inputs, f => f.Estimate(Array.ConvertAll(points, x => T.Clamp(x, f.Domain.Start, f.Domain.End))));

            // Within a rounding of a jump, an input may be on its other side.
            return [.. known.Select((rough, i) => combine(Array.ConvertAll(values, input => input[i])) is var value
                && (value.Value - rough.Value).Magnitude <= T.ScaleB(value.Error + rough.Error, 1) ? value : rough)];
        }

        bool isShort = inputs.Sum(f => f.Refinable?.Nodes ?? 0) < MostNodes;
        return Of(plain, inputs, inputs.Max(f => f.Noise), sharpen, isShort ? Combined : null);
    }

    /// <summary>Whether an error is as small beside this size as a second look could be expected to make it.</summary>
    /// <remarks>A sharp value has some hundred roundings, and its segment may be 16 times as large as it is.</remarks>
    public static bool IsAccurate(T error, T size, T noise) =>
        error <= size * T.Max(T.ScaleB(Rounding<T>.Epsilon, 9), T.ScaleB(noise, 4));

    /// <summary>
    /// A number that is measured on the polynomials, and on the sharp form too if it has lost digits.
    /// </summary>
    public Sample<T> Measure(Func<Fun<T>, Sample<T>> measure)
    {
        Sample<T> rough = measure(Plain);
        return IsAccurate(rough.Error, rough.Value.Magnitude, Noise) || Sharp is null
            ? rough
            : Sample<T>.Better(rough, measure(Sharp));
    }

    public override Sample<T>[] Sample(ReadOnlySpan<T> points, bool countsRoundingOfX)
    {
        Sample<T>[] samples = plain.Sample(points, countsRoundingOfX);
        List<(int Index, T X, T Error)> poor = [];
        for (int i = 0; i < points.Length; i++)
        {
            if (plain.PieceAt(points[i])?.ValueError is { } error
                && !IsAccurate(error, samples[i].Value.Magnitude, Noise))
                poor.Add((i, T.Clamp(points[i], Domain.Start, Domain.End), error));
        }

        T[] wanted = [.. poor.Select(point => point.X)];
        Sample<T>[]? better = poor.Count == 0
            ? null
            : Improve?.Invoke(wanted, [.. poor.Select(point => samples[point.Index])]) ?? Sharp?.Estimate(wanted);
        for (int k = 0; k < better?.Length; k++)
        {
            if (better[k].IsUsable && better[k].Error < poor[k].Error)
                samples[poor[k].Index] = better[k];
        }

        return samples;
    }

    public override T SizeNear(T x) => plain.SizeNear(x);

    public override Sample<T> Moment(int power, T centre) => Measure(f => f.Representation.Moment(power, centre));

    public override Fun<T> Restrict(Interval<T> part) =>
        Derive(plain.Restrict(part), Noise, f => SegmentedFunction<T>.Clip(f, part));

    public override Fun<T> Scale(Scaling<T> scaling) => OfPointwise(
        plain.Scale(scaling), [new(this)], values => scaling.Of(values[0]), () => Sharp?.Representation.Scale(scaling));

    public override Fun<T> Reflect() => Derive(plain.Reflect(), Noise, f => f.Reflect());

    // The sharp form would not know of the change.
    public override Fun<T> WithErrors(Func<T, T> change) => plain.WithErrors(change);

    public override Outcome<Fun<T>> Derivative() => plain.Derivative().Select(slope =>
        Derive(slope, Noise * Row.Max(piece => piece.Series.SlopeGain), f => f.Representation.Derivative()));

    public override Outcome<Fun<T>> Antiderivative() =>
        plain.Antiderivative().Select(integral => Derive(integral, Noise, f => RunningIntegral<T>.Fit(f)));

    public override Outcome<Fun<TOther>> ToPrecision<TOther>() => plain.ToPrecision<TOther>().Select(converted =>
        Refinable<TOther>.Of(
            converted, [], TOther.CreateSaturating(Noise), () => Sharp?.Representation.ToPrecision<TOther>().Value));

    private Fun<T> Derive(Fun<T> result, T noise, Func<Fun<T>, Outcome<Fun<T>>> operation) =>
        Of(result, [new(this)], noise, () => operation(Sharp ?? Plain).Value);
}
