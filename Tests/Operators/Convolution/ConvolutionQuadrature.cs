using FastFred.Kernels;
using FastFred.Operators;
using FastFred.Operators.Numbers;
using FastFred.Precision;

namespace FastFred.Tests;

/// <summary>The convolution at a point, by Gauss quadrature in double-double over each pair of pieces.</summary>
internal sealed class ConvolutionQuadrature
{
    private readonly Fun<DoubleDouble> f, g;
    private readonly DoubleDouble[] nodes, weights;

    public ConvolutionQuadrature(Fun<double> first, Fun<double> second)
    {
        (f, g) = (first.ToPrecision<DoubleDouble>(), second.ToPrecision<DoubleDouble>());
        int count = (f.Degree + g.Degree) / 2 + 1;
        (nodes, weights) = (new DoubleDouble[count], new DoubleDouble[count]);
        Legendre.GaussRule<DoubleDouble>(nodes, weights);
    }

    public ComplexNumber<double> At(DoubleDouble x)
    {
        ComplexNumber<DoubleDouble> sum = default;
        foreach (var (p, q) in f.Pieces.SelectMany(p => g.Pieces.Select(q => (p, q))))
        {
            DoubleDouble start = DoubleDouble.Max(q.Interval.Start, x - p.Interval.End);
            DoubleDouble half = (DoubleDouble.Min(q.Interval.End, x - p.Interval.Start) - start) / 2;
            for (int i = 0; half > 0 && i < nodes.Length; i++)
            {
                DoubleDouble t = start + half * (1 + nodes[i]);
                sum += Value(p, x - t) * Value(q, t) * (half * weights[i]);
            }
        }

        return new((double)sum.Real, (double)sum.Imaginary);
    }

    /// <summary>
    /// Asserts that h is right at and between its breakpoints, but for the tolerance times its largest value and for
    /// what moving x by the rounding of the functions' own breakpoints can change.
    /// </summary>
    public void AssertAgrees(Fun<double> h, double tolerance)
    {
        double[] points = [.. h.Pieces.SelectMany(piece => FunChecks.Across(piece.Interval, 3)).Distinct()];
        ComplexNumber<double>[] expected = Array.ConvertAll(points, x => At(x));
        double allowed = tolerance * expected.Max(z => z.Magnitude);
        DoubleDouble shift = 2 * Rounding<double>.Slack((double)(f.Domain.Reach + g.Domain.Reach));
        foreach ((double x, ComplexNumber<double> truth) in points.Zip(expected))
        {
            double error = (h.Evaluate(x) - truth).Magnitude;
            double Moved() => (At(x - shift) - truth).Magnitude + (At(x + shift) - truth).Magnitude;
            Assert.True(
                error <= allowed || error <= allowed + Moved(),
                $"{h} is off by {error:E1} at {x}; {allowed:E1} is allowed");
        }
    }

    private static ComplexNumber<DoubleDouble> Value(Piece<DoubleDouble> piece, DoubleDouble x)
    {
        DoubleDouble t = 2 * (x - piece.Interval.Start) / piece.Interval.Length - 1, previous = 0, current = 1;
        ComplexNumber<DoubleDouble> sum = default;
        for (int k = 0; k <= piece.Degree; k++)
        {
            sum += piece.Series[k] * current;
            (previous, current) = (current, ((2 * k + 1) * t * current - k * previous) / (k + 1));
        }

        return sum;
    }
}
