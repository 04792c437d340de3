using FastFred.Kernels;
using FastFred.Kernels.Numbers;
using FastFred.Kernels.Transforms;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Approximation;

/// <summary>
/// A function's samples at an even number of Chebyshev points of the first kind. These avoid the ends and the middle,
/// where 0/0 and the jumps between pieces are found. Sizes are in units of 2^<see cref="Exponent"/>.
/// </summary>
internal sealed class SampleGrid<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private static readonly PlanCache<T, Nodes> Plans = new(count => new(count), count => 2L * count);

    private readonly Interval<T> interval;
    private readonly Nodes nodes;

    // The samples as they came. There are no errors if the function declares none.
    private readonly Series<T> raw;
    private readonly T[] errors;

    public SampleGrid(Sampler<T> sampler, int count)
    {
        (interval, nodes) = (sampler.Interval, Plans[count]);
        Points = nodes.On(sampler);
        (raw, errors) = sampler.Read(Points);
        IsUsable = raw.IsFinite && NumberTraits<T>.FirstNonFinite(errors) < 0;
        int exponent = 0;
        if (IsUsable)
            (Values, LargestError) = (raw.Normalize(out exponent), Scale<T>.Largest(errors));
        Exponent = exponent;
    }

    public T[] Points { get; }

    /// <summary>Whether every sample is finite. If not, there are no <see cref="Values"/>.</summary>
    public bool IsUsable { get; }

    public Series<T> Values { get; }

    public int Exponent { get; }

    public int Count => Points.Length;

    /// <summary>The largest error that the function admits to, in its own units.</summary>
    public T LargestError { get; }

    /// <summary>That error, or the one that underflow causes.</summary>
    public T DeclaredNoise => T.ScaleB(T.Max(T.Epsilon, LargestError), -Exponent);

    public IEnumerable<Sample<T>> Samples => Enumerable.Range(0, Count).Select(j => this[j]);

    public Sample<T> this[int j] => new(raw[j], errors.Length == 0 ? T.Zero : errors[j]);

    /// <summary>How much the rounding of x can change a value: ε max|x| max|f′|, with f′ from differences.</summary>
    public T ArgumentNoise()
    {
        T noise = T.Zero, rounding = Rounding<T>.Epsilon * interval.Reach;
        (T[] points, T[] real, T[] imaginary) = (Points, Values.Real, Values.Imaginary);
        for (int j = 1; j < points.Length; j++)
        {
            T run = points[j] - points[j - 1], rise = T.Abs(real[j] - real[j - 1]);
            if (imaginary.Length > 0)
                rise += T.Abs(imaginary[j] - imaginary[j - 1]);
            T change = rise * (rounding / run);
            if (change > noise && run > T.Zero)
                noise = change;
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
        .Select((slope, j) => slope * (nodes.Canonical[j] - interval.ToCanonical(Points[j])));

    private static void DifferentiateChebyshev(T[] c, T[] derivative)
    {
        for (int k = c.Length - 1; k > 0; k--)
            derivative[k - 1] = derivative[k + 1] + T.CreateChecked(2 * k) * c[k];
        derivative[0] = T.ScaleB(derivative[0], -1);
    }

    /// <summary>The Chebyshev points, and each one's offset from the nearest of the ends and the middle.</summary>
    private sealed class Nodes
    {
        private readonly T[] offsets;
        private readonly int outer;

        public Nodes(int count)
        {
            T[] t = Canonical = new T[count];
            Chebyshev.Points<T>(ChebyshevKind.First, t);
            offsets = [.. t];

            // Near an end, 1 − |cos θ| = sin²θ / (1 + |cos θ|) keeps its relative accuracy, and sin θ is another node.
            // A function that is steep beside an end at 0, such as exp(−x) on [0, 100], then gets no noise from x.
            for (; t[outer] + t[outer] < -T.One; outer++)
            {
                T sine = t[outer + count / 2];
                offsets[outer] = outer > count / 6 ? t[outer] + T.One : sine * sine / (T.One - t[outer]);
                offsets[count - 1 - outer] = -offsets[outer];
            }
        }

        public T[] Canonical { get; }

        public T[] On(Sampler<T> sampler)
        {
            var points = new T[offsets.Length];
            (T start, T middle, T end) = (sampler.Interval.Start, sampler.Interval.Midpoint, sampler.Interval.End);
            T half = sampler.Interval.HalfLength;
            for (int j = 0; j < points.Length; j++)
            {
                T anchor = j < outer ? start : j < points.Length - outer ? middle : end;
                points[j] = sampler.Inside(anchor + half * offsets[j]);
            }

            return points;
        }
    }
}
