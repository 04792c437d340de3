namespace FastFred.Operators;

/// <summary>Adds up, window by window, the norms by which a solution is summarised.</summary>
internal sealed class Tally<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private Norm solution, error, highest, rightSide, residual;
    private bool isUnbounded;

    public T RelativeError => Ratio(error, Of(solution));

    /// <summary>The bound on the residual, beside the right side or the highest derivative.</summary>
    public T Residual => Ratio(residual, T.Max(Of(highest), Of(rightSide)));

    public T Condition => T.IsZero(Residual) ? T.One : T.Max(T.One, RelativeError / Residual);

    /// <summary>Takes y and u on each element, and the residual's bound and the right side at each point.</summary>
    public void Add(Element<T>[] elements, Trace<T>[] y, Trace<T>[] u, T[] residuals, Sample<T>[] given)
    {
        for (int e = 0, row = 0; e < elements.Length; e++)
        {
            isUnbounded |= elements[e].Chart.IsTail && u[e].Segment.Rate < T.Zero;
            T[] weights = elements[e].Weights(y[e].Segment.Rate);
            for (int j = 0; j < elements[e].Size; j++, row++)
            {
                T measure = elements[e].Measure(j);
                solution = solution.Plus(y[e].Values[j].Value.Magnitude, measure);
                error = error.Plus(y[e].Segment.Error * weights[j], measure);
                highest = highest.Plus(u[e].Values[j].Value.Magnitude, measure);
                rightSide = rightSide.Plus(given[row].Value.Magnitude, measure);
                residual = residual.Plus(residuals[row], measure);
            }
        }
    }

    private T Of(Norm norm) => isUnbounded ? norm.One : norm.Two;

    private T Ratio(Norm norm, T size) => T.IsZero(size) ? T.Zero : Of(norm) / size;

    /// <summary>The norms in L¹ and L².</summary>
    private readonly record struct Norm(T One, T Two)
    {
        public Norm Plus(T value, T measure) => new(One + value * measure, T.Hypot(Two, value * T.Sqrt(measure)));
    }
}
