using FastFred.Operators.Convolution.Tables;
using FastFred.Operators.Functions;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Convolution;

/// <summary>
/// The running integral of a table's convolution, without the pieces of either. With G that of the kernel g,
/// <code>∫ₐˣ f ∗ g = (f ∗ G)(x) − (f ∗ G)(a).</code>
/// </summary>
/// <param name="sum">f ∗ G</param>
/// <param name="origin">The point a, and the value of f ∗ G there.</param>
/// <param name="makeWhole">Gives the same function from the convolution's pieces.</param>
internal sealed class DeferredIntegral<T>(
    DeferredConvolution<T> sum, (T X, Sample<T> Value) origin, Func<Fun<T>> makeWhole)
    : Representation<T>(sum.Domain, sum.EndTolerance)
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Lazy<Fun<T>> whole = new(makeWhole);

    public override bool IsReal => sum.IsReal;

    public override bool IsPolynomial => Whole.IsPolynomial;

    public override int Degree => Whole.Degree;

    public override T SamplingError => T.Zero;

    public override IReadOnlyList<Piece<T>> Pieces => Whole.Pieces;

    public override string Summary => sum.Summary;

    private Representation<T> Whole => whole.Value.Representation;

    /// <summary>The integral from the start of the window, or null if the kernel has none.</summary>
    public static Fun<T>? Of(DeferredConvolution<T> h, Func<Fun<T>> makeWhole)
    {
        CellSums<T> sums = h.Sums;
        (Interval<T> window, Interval<T> f, Interval<T> g) = (h.Domain, sums.Table.Domain, sums.Kernel.Domain);
        (T first, T last) = (window.Start - f.End, window.End - f.Start);
        (T start, T end) = (T.Max(first, g.Start), T.Min(last, g.End));
        if (!(start < end) || !T.IsFinite(last) != !T.IsFinite(end))
            return null;

        // The margin keeps the rounding of the lags from cutting the kernel short.
        Fun<T> kernel = KernelIntegral<T>.Part(sums.Kernel, new(start - f.Length, end + f.Length));
        if (kernel.Representation.Antiderivative().Value is not { } integral)
            return null;
        if (last > integral.Domain.End)
        {
            (ComplexNumber<T> total, T error) = integral.Representation.Sample([g.End], countsRoundingOfX: false)[0];
            var level = new Piece<T>(new(g.End, last + f.Length), Series<T>.From([total]), default, error);
            integral = Fun.Join<T>([integral, new([level])]);
        }

        DeferredConvolution<T> sum = h.With(new(new(sums.Table), integral));
        Sample<T> before =
            window.Start > f.Start + g.Start ? sum.Sample([window.Start], countsRoundingOfX: false)[0] : default;
        return new(new DeferredIntegral<T>(sum, (window.Start, before), makeWhole));
    }

    public override Sample<T>[] Sample(ReadOnlySpan<T> points, bool countsRoundingOfX)
    {
        Sample<T>[] samples = sum.Sample(points, countsRoundingOfX);
        for (int i = 0; i < samples.Length; i++)
        {
            if (points[i] == origin.X || origin.Value != default)
                samples[i] = points[i] == origin.X ? default : samples[i] - origin.Value;

            // What lies before the window can drown what lies in it.
            if (points[i] != origin.X && origin.Value.Error > Rounding<T>.HalfDigits * samples[i].Value.Magnitude)
                samples[i] = Sample<T>.Better(samples[i], Whole.Sample(points.Slice(i, 1), countsRoundingOfX)[0]);
        }

        return samples;
    }

    public override T SizeNear(T x) => SizeBeside(x, sum.Sums.Table.NearnessAt(x));

    public override Fun<T> Reflect() =>
        new(new DeferredIntegral<T>(sum.Reflected(), (-origin.X, origin.Value), () => Whole.Reflect()));

    public override Fun<T> Restrict(Interval<T> part) =>
        new(new DeferredIntegral<T>(sum.On(part), origin, () => Whole.Restrict(part)));

    public override Fun<T> Scale(Scaling<T> scaling) => Whole.Scale(scaling);

    public override Sample<T> Moment(int power, T centre) => Whole.Moment(power, centre);

    public override Fun<T> WithErrors(Func<T, T> change) => Whole.WithErrors(change);

    public override Outcome<Fun<T>> Derivative() => Whole.Derivative();

    public override Outcome<Fun<T>> Antiderivative() => Whole.Antiderivative();

    public override Outcome<Fun<TOther>> ToPrecision<TOther>() => Whole.ToPrecision<TOther>();
}
