using FastFred.Operators.Equations.Banded.Matrices;
using FastFred.Operators.Equations.Linear;
using FastFred.Operators.Numbers;
using FastFred.Operators.Panels;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Equations.Banded;

/// <summary>A <see cref="LinearTerm{T}"/> whose functions and kernels are polynomials on panels.</summary>
internal sealed class PanelTerm<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly T relativeError;

    private PanelTerm(ComplexNumber<T> scale, T relativeError, PanelFactor<T>[] factors, int order) =>
        (Scale, this.relativeError, Factors, Order) = (scale, relativeError, factors, order);

    public ComplexNumber<T> Scale { get; }

    public PanelFactor<T>[] Factors { get; }

    public int Order { get; }

    public bool IsLocal => Array.TrueForAll(Factors, factor => factor.IsLocal);

    /// <summary>The value of a derivative at the start of the first panel, wherever that is.</summary>
    public static PanelTerm<T> InitialValue(int order) => new(T.One, T.Zero, [new ValueFactor<T>(null)], order);

    /// <summary>The term, or null if one of its factors does not suit panels.</summary>
    public static PanelTerm<T>? Of(LinearTerm<T> term, Interval<T> interval)
    {
        (ComplexNumber<T> scale, T error) = term.Scale;
        T relativeError = T.IsZero(error) ? T.Zero : error / scale.Magnitude;
        var factors = new PanelFactor<T>[term.Factors.Length];
        for (int i = 0; i < factors.Length; i++)
        {
            if (term.Factors[i].OnPanels(interval, i == 0 ? scale : T.One) is not var (factor, rest))
                return null;
            (factors[i], scale) = (factor, i == 0 ? rest : scale);
        }

        return new(scale, relativeError, factors, term.Order);
    }

    /// <summary>About how much larger than its derivative of y the term can be.</summary>
    public T Size(Interval<T>[] panels) => Factors.Aggregate(Scale.Magnitude, (size, factor) => size
        * (factor.IsLocal ? panels.Max(factor.Size) : factor.Size(new(panels[0].Start, panels[^1].End))));

    /// <summary>The term on the panels from <paramref name="first"/> on, for y[panel][derivative].</summary>
    public Series<T>[] Apply(Interval<T>[] panels, Series<T>[][] y, int first, CancellationToken cancellation)
    {
        Series<T>[] v = Array.ConvertAll(y, derivatives => derivatives[Order]);
        int outermost = Array.FindIndex(Factors, factor => !factor.IsLocal);
        for (int i = Factors.Length - 1; i >= 0; i--)
            v = Factors[i].Apply(panels, v, i <= outermost ? first : 0, cancellation);
        return Scale == T.One ? v : Array.ConvertAll(v, series => series * Scale);
    }

    /// <summary>How far the term may be from what <see cref="Apply"/> gives, on each panel.</summary>
    public T[] Errors(Interval<T>[] panels, Series<T>[][] y, CancellationToken cancellation)
    {
        Series<T>[] v = Array.ConvertAll(y, derivatives => derivatives[Order]);
        var errors = new T[panels.Length];
        for (int i = Factors.Length - 1; i >= 0; i--)
        {
            errors = Factors[i].Spread(panels, v, errors);

            // A factor's errors include its rounding, so the last image is needed only for an inexact scale.
            if (i == 0 && T.IsZero(relativeError))
                return Array.ConvertAll(errors, error => error * Scale.Magnitude);
            v = Factors[i].Apply(panels, v, 0, cancellation);
        }

        T relative = T.ScaleB(Rounding<T>.Epsilon, 1) + relativeError;
        return [.. errors.Zip(
            v, (error, series) => (error + relative * series.Rms) * Scale.Magnitude)];
    }

    public BlockTerm<T> Blocks(Interval<T>[] panels, T weight, int? condition, CancellationToken cancellation) => new(
        Scale * weight, Array.ConvertAll(Factors, factor => Blocks(factor, panels, cancellation)), Order, condition);

    private static KernelBlock<T>?[,] Blocks(
        PanelFactor<T> factor, Interval<T>[] panels, CancellationToken cancellation)
    {
        var blocks = new KernelBlock<T>?[panels.Length, panels.Length];
        for (int target = 0; target < panels.Length; target++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int source = 0; source < panels.Length; source++)
                blocks[target, source] = factor.Block(panels, target, source);
        }

        return blocks;
    }
}
