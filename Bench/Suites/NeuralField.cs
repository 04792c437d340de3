using System.Numerics.Tensors;
using FastFred.Formulas;
using FastFred.Operators;
using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Operators.Plans;

namespace FastFred.Bench;

/// <summary>
/// u′ = −u + k ∗ tanh(u) on [−5, 5], with each method on the fewest nodes that give the integral to one accuracy.
/// </summary>
internal sealed class NeuralField(string kernel, double accuracy)
{
    private const double Reach = 5, TimeStep = 0.01;

    private readonly Fun<double> k = Formula.Parse($"{kernel} on [-10,10]").ToFun<double>();

    public delegate void Integral(ReadOnlySpan<double> values, Span<double> destination);

    private Fun<double> Exact => field ??= k.Convolve(Fun.Approximate(x => Math.Tanh(State(x)), -Reach, Reach));

    /// <summary>
    /// Gauss's rule, with the diagonal corrected so that constants are exact, which weakens a kink. Its matrix is
    /// applied by the plan's own vector code.
    /// </summary>
    public Stepper Nystrom() => Sizes().Select(size =>
    {
        (double[] x, double[] w) = Bench.Nystrom.Rule(size);
        (x, w) = (Array.ConvertAll(x, t => Reach * t), Array.ConvertAll(w, weight => Reach * weight));
        Fun<double> image = k.Convolve(Fun.FromLegendre([1.0], -Reach, Reach));
        var matrix = new DenseMatrix<RealNumber<double>>(size, size);
        for (int i = 0; i < size; i++)
        {
            double[] row = [.. k.Plain.Evaluate([.. x.Select(t => x[i] - t)]).Select((value, j) => value.Real * w[j])];
            row[i] += image[x[i]] - row.Sum();
            for (int j = 0; j < size; j++)
                matrix[i, j] = row[j];
        }

        return new Stepper(x, new TiledMatrix<double>(matrix).Apply);
    }).First(IsAccurate);

    /// <summary>A plan on one panel. If it is checked, its own test must vouch for the accuracy too.</summary>
    public Stepper Plan(bool isChecked) => Sizes().Select(size =>
    {
        var plan = new ConvolutionPlan<double>(k, [-Reach, Reach], size)
        {
            Tolerance = isChecked ? accuracy : double.PositiveInfinity,
        };
        return new Stepper(plan.Nodes.ToArray(), (values, destination) => plan.Apply(values, destination));
    }).First(IsAccurate);

    private static double State(double x) => 4 * Math.Cos(x + 0.3) * Math.Exp(-x * x / 20);

    private static IEnumerable<int> Sizes()
    {
        for (int size = 16; ; size += Math.Max(2, size / 24))
            yield return size;
    }

    private bool IsAccurate(Stepper stepper)
    {
        var found = new double[stepper.Nodes.Length];
        try
        {
            stepper.Convolve([.. stepper.Nodes.Select(x => Math.Tanh(State(x)))], found);
        }
        catch (NumericalException)
        {
            return false;
        }

        return Exact.Evaluate(stepper.Nodes).Zip(found, (exact, y) => Math.Abs(exact.Real - y)).Max() <= accuracy;
    }

    /// <summary>Euler's step from the same state each time.</summary>
    internal sealed record Stepper(double[] Nodes, Integral Convolve)
    {
        private readonly double[] u = [.. Nodes.Select(State)];
        private readonly double[] rates = new double[Nodes.Length], next = new double[Nodes.Length];

        public double Step()
        {
            TensorPrimitives.Tanh<double>(u, rates);
            Convolve(rates, next);
            TensorPrimitives.Lerp<double>(u, next, TimeStep, next);
            return next[0];
        }
    }
}
