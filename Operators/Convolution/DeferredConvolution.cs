using FastFred.Operators.Convolution.Layout;
using FastFred.Operators.Convolution.Tables;
using FastFred.Operators.Functions;
using FastFred.Operators.Numbers;
using FastFred.Operators.Samples;

namespace FastFred.Operators.Convolution;

/// <summary>
/// The convolution of a table with a function that does not share its grid. It may have as many pieces as the two have
/// pairs, so its values are found when they are asked for, and its pieces only if they are needed.
/// </summary>
/// <remarks>Where the pieces are few, only a lattice of values is quicker, and they answer all else.</remarks>
internal sealed class DeferredConvolution<T> : Representation<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Convolution<T> convolution;
    private readonly ConvolutionValues<T> values;
    private readonly Lazy<Fun<T>> whole;
    private readonly bool hasFewPieces;

    private DeferredConvolution(Convolution<T> convolution, T endTolerance)
        : base(convolution.Window.Interval, endTolerance)
    {
        (this.convolution, values, Sums) = (convolution, new(convolution), convolution.Operands.Sums!);
        whole = new(() => (values.Pieces ?? convolution.ByGeneralPath()).OrThrow());
        hasFewPieces = ConvolutionPlanner<T>.HasFewPieces(convolution.Operands);
    }

    public CellSums<T> Sums { get; }

    /// <summary>Whether the window cuts nothing off.</summary>
    public bool IsFull => Domain.Start <= Table.Domain.Start + Kernel.Domain.Start
        && Table.Domain.End + Kernel.Domain.End <= Domain.End;

    /// <summary>The same function with its pieces made.</summary>
    public Fun<T> Whole => whole.Value;

    public override bool IsReal => Table.IsReal && Kernel.IsReal;

    public override bool IsPolynomial => Kernel.IsPolynomial;

    // Exact pieces have the first degree. Those of a kernel that is not polynomial are fitted, up to the second.
    public override int Degree => hasFewPieces ? Whole.Degree
        : IsPolynomial && ConvolutionPlanner<T>.General(convolution.Operands) == ConvolutionPath.Pairs
        ? Table.Degree + Kernel.Degree + 1
        : PolynomialForm<T>.HighestDegree;

    public override T SamplingError => T.Zero;

    public override IReadOnlyList<Piece<T>> Pieces => Whole.Pieces;

    public override Piece<T>[] Row => Whole.Row;

    public override Refinable<T>? WayBack => hasFewPieces ? Whole.Refinable : null;

    public override string Summary =>
        hasFewPieces ? Whole.Representation.Summary : FormattableString.Invariant($"the sum over {Table.Count} cells");

    private PieceTable<T> Table => Sums.Table;

    private Fun<T> Kernel => Sums.Kernel;

    /// <summary>Puts off a convolution whose operands have <see cref="Operands{T}.Sums"/>.</summary>
    public static Fun<T> Of(Convolution<T> convolution)
    {
        convolution.Options.Progress?.Report(1);
        return new(new DeferredConvolution<T>(
            convolution with { Options = convolution.Options.ForLater() }, convolution.Window.Tolerance));
    }

    public override Sample<T>[] Sample(ReadOnlySpan<T> points, bool countsRoundingOfX)
    {
        if (hasFewPieces)
        {
            return values.OnLattice(points.ToArray(), countsRoundingOfX)
                ?? Whole.Representation.Sample(points, countsRoundingOfX);
        }

        // Only the pieces have a limit at infinity.
        T[] all = points.ToArray(), finite = Array.FindAll(all, T.IsFinite);
        Sample<T>[] samples = values.At(finite, countsRoundingOfX);
        int next = 0;
        return finite.Length == all.Length
            ? samples
            : Array.ConvertAll(all, x => T.IsFinite(x) ? samples[next++] : Whole.Estimate([x])[0]);
    }

    public override ComplexNumber<T> Evaluate(T x) => hasFewPieces ? Whole.Evaluate(x) : base.Evaluate(x);

    public override T SizeNear(T x) =>
        hasFewPieces ? Whole.Representation.SizeNear(x) : SizeBeside(x, Table.NearnessAt(x));

    public override Sample<T> Moment(int power, T centre) =>
        power == 0 && IsFull && ConvolutionPlanner<T>.IntegratesKernel(convolution.Operands)
            ? Table.Moment(0, centre) * Kernel.EstimateIntegral()
            : Whole.Representation.Moment(power, centre);

    public override Fun<T> Restrict(Interval<T> part) => new(On(part));

    // The map may conjugate, which passes through a real table alone.
    public override Fun<T> Scale(Scaling<T> scaling) => Table.IsReal
        ? new(With(new(new(Table), Kernel.Representation.Scale(scaling))))
        : Whole.Representation.Scale(scaling);

    public override Fun<T> Reflect() => new(Reflected());

    public override Fun<T> WithErrors(Func<T, T> change) => Whole.WithErrors(change);

    public override Outcome<Fun<T>> Derivative() => Whole.Representation.Derivative();

    public override Outcome<Fun<T>> Antiderivative() =>
        (ConvolutionPlanner<T>.IntegratesKernel(convolution.Operands)
            ? DeferredIntegral<T>.Of(this, () => Whole.Antiderivative())
            : null) ?? Whole.Representation.Antiderivative();

    public override Outcome<Fun<TOther>> ToPrecision<TOther>() => Whole.Representation.ToPrecision<TOther>();

    public DeferredConvolution<T> On(Interval<T> part) => With(convolution.Operands, OutputRange<T>.On(part));

    public DeferredConvolution<T> Reflected() =>
        With(new(Table.Reflect(), Kernel.Reflect()), convolution.Window.Reflect());

    /// <summary>The convolution of other functions, by default on the same window.</summary>
    public DeferredConvolution<T> With(Operands<T> operands, OutputRange<T>? window = null) =>
        new(convolution with { Operands = operands, Window = window ?? convolution.Window }, EndTolerance);
}
