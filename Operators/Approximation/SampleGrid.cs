using FastFred.Kernels;

namespace FastFred.Operators;

/// <summary>
/// A function's samples at an even number of Chebyshev points of the first kind. These avoid the ends and the middle,
/// where 0/0 and the jumps between pieces are found. Sizes are in units of 2^<see cref="Exponent"/>.
/// </summary>
internal sealed class SampleGrid<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Interval<T> interval;
    private readonly T[] nodes;

    public SampleGrid(Sampler<T> sampler, int count)
    {
        (interval, nodes, Points) = (sampler.Interval, new T[count], new T[count]);
        Chebyshev.Points<T>(ChebyshevKind.First, nodes);
        for (int j = 0; j < count; j++)
            Points[j] = sampler.Inside(Point(j));
        Samples = sampler.At(Points);

        int exponent = 0;
        IsUsable = Array.TrueForAll(Samples, sample => sample.IsUsable);
        if (IsUsable)
            Values = Series<T>.From(Array.ConvertAll(Samples, sample => sample.Value)).Normalize(out exponent);
        Exponent = exponent;
    }

    public T[] Points { get; }

    public Sample<T>[] Samples { get; }

    /// <summary>Whether every sample is finite. If not, there are no <see cref="Values"/>.</summary>
    public bool IsUsable { get; }

    public Series<T> Values { get; }

    public int Exponent { get; }

    public int Count => Points.Length;

    /// <summary>The largest error that the function admits to, or that underflow causes.</summary>
    public T DeclaredNoise() =>
        T.ScaleB(Samples.Aggregate(T.Epsilon, (largest, sample) => T.Max(largest, sample.Error)), -Exponent);

    /// <summary>How much the rounding of x can change a value: ε max|x| max|f′|, with f′ from differences.</summary>
    public T ArgumentNoise()
    {
        T noise = T.Zero, rounding = Rounding<T>.Epsilon * interval.Reach;
        for (int j = 1; j < Count; j++)
        {
            T run = Points[j] - Points[j - 1];
            ComplexNumber<T> rise = Values[j] - Values[j - 1];
            if (run > T.Zero)
                noise = T.Max(noise, (T.Abs(rise.Real) + T.Abs(rise.Imaginary)) * (rounding / run));
        }

        return noise;
    }

    /// <summary>How often the real and imaginary parts turn from rising to falling or back.</summary>
    public int Turns() => Breakpoints.Turns(Values.Real).Count() + Breakpoints.Turns(Values.Imaginary).Count();

    /// <summary>
    /// The values at the Chebyshev points themselves, from those at the rounded points: f(t) ≈ f(t + δ) − δ f′(t).
    /// </summary>
    /// <param name="chebyshev">The Chebyshev coefficients from which f′ is taken.</param>
    public Series<T> ValuesAtExactNodes(Series<T> chebyshev) => Values + chebyshev
        .Map(Count, DifferentiateChebyshev)
        .ChebyshevToValues()
        .Select((slope, j) => slope * (nodes[j] - interval.ToCanonical(Points[j])));

    private static void DifferentiateChebyshev(T[] c, T[] derivative)
    {
        for (int k = c.Length - 1; k > 0; k--)
            derivative[k - 1] = derivative[k + 1] + T.CreateChecked(2 * k) * c[k];
        derivative[0] = T.ScaleB(derivative[0], -1);
    }

    // Near an end, 1 − |cos θ| = sin²θ / (1 + |cos θ|) keeps its relative accuracy, and sin θ is another node.
    // A function that is steep beside an end at 0, such as exp(−x) on [0, 100], then gets no noise from its points.
    private T Point(int j)
    {
        T t = nodes[j];
        if (j > Count / 6 && j < Count - 1 - Count / 6)
            return interval.FromCanonical(t);
        T sine = nodes[(j + Count / 2) % Count], distance = interval.HalfLength * (sine * sine / (T.One + T.Abs(t)));
        return T.IsNegative(t) ? interval.Start + distance : interval.End - distance;
    }
}
