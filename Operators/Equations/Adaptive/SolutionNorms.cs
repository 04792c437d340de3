using FastFred.Operators.Equations.Collocation;

namespace FastFred.Operators.Equations.Adaptive;

/// <summary>Adds up, window by window, the norms of a solution and of its error.</summary>
internal sealed class SolutionNorms<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private Norm solution, error;
    private bool isUnbounded;

    /// <summary>In L², or in L¹ if the highest derivative is unbounded.</summary>
    public T RelativeError => T.IsZero(Of(solution)) ? T.Zero : Of(error) / Of(solution);

    /// <summary>Takes y and u on each element.</summary>
    public void Add(Element<T>[] elements, ElementSeries<T>[] y, ElementSeries<T>[] u)
    {
        foreach ((int e, Element<T> element) in elements.Index())
        {
            isUnbounded |= element.Chart.IsTail && u[e].Segment.Rate < T.Zero;
            T[] weights = element.Weights(y[e].Segment.Rate);
            for (int j = 0; j < element.Size; j++)
            {
                solution = solution.Plus(y[e].Values[j].Value.Magnitude, element.Measure(j));
                error = error.Plus(y[e].Segment.Error * weights[j], element.Measure(j));
            }
        }
    }

    private T Of(Norm norm) => isUnbounded ? norm.One : norm.Two;

    /// <summary>The norms in L¹ and L².</summary>
    private readonly record struct Norm(T One, T Two)
    {
        public Norm Plus(T value, T measure) => new(One + value * measure, T.Hypot(Two, value * T.Sqrt(measure)));
    }
}
