using FastFred.Operators;
using MathNet.Numerics.Optimization;
using Peer = MathNet.Numerics.LinearAlgebra;

namespace FastFred.Bench;

/// <summary>The manual's recipe for two lifetimes, on one thread.</summary>
internal sealed class FitStudy : IStudy
{
    public string Name => "fit";

    public string Summary => "A two-exponential decay, fitted by Math.NET's Levenberg-Marquardt and a plan.";

    public void Run(string[] arguments)
    {
        MathNet.Numerics.Control.UseSingleThread();
        ConvolutionPlan<double> plan = Decay.Plan();
        double[] clean = Seen(plan, t => 2 * Math.Exp(-t / 0.8) + Math.Exp(-t / 3.5));
        double[] counts = [.. clean.Select((y, k) => y + Math.Sqrt(y) * Math.Sin(k * k))];
        NonlinearMinimizationResult fit = Fit(plan, counts);
        Markdown.Header("Plan", "Fit", "Both", "Iterations", "Lifetimes");
        Markdown.Row(
            Timing.Format(Timing.BestSeconds(() => Decay.Plan(), budget: 2)),
            Timing.Format(Timing.BestSeconds(() => Fit(plan, counts), budget: 2)),
            Timing.Format(Timing.BestSeconds(() => Fit(Decay.Plan(), counts), budget: 2)),
            $"{fit.Iterations}",
            $"{fit.MinimizingPoint[1]:F4}, {fit.MinimizingPoint[3]:F4}");
    }

    private static double[] Seen(ConvolutionPlan<double> plan, Func<double, double> decay)
    {
        var seen = new double[plan.Points.Length];
        plan.Apply([.. plan.Nodes.ToArray().Select(decay)], seen);
        return seen;
    }

    private static NonlinearMinimizationResult Fit(ConvolutionPlan<double> plan, double[] counts)
    {
        Peer.VectorBuilder<double> vector = Peer.Vector<double>.Build;
        IObjectiveModel model = ObjectiveFunction.NonlinearModel(
            (p, _) => vector.Dense(Seen(plan, t => p[0] * Math.Exp(-t / p[1]) + p[2] * Math.Exp(-t / p[3]))),
            (p, _) => Peer.Matrix<double>.Build.DenseOfColumnArrays(
                Seen(plan, t => Math.Exp(-t / p[1])),
                Seen(plan, t => p[0] * t / (p[1] * p[1]) * Math.Exp(-t / p[1])),
                Seen(plan, t => Math.Exp(-t / p[3])),
                Seen(plan, t => p[2] * t / (p[3] * p[3]) * Math.Exp(-t / p[3]))),
            vector.Dense(Decay.Times),
            vector.Dense(counts));
        return new LevenbergMarquardtMinimizer().FindMinimum(model, [1, 0.5, 1, 5], lowerBound: [0, 0.1, 0, 0.1]);
    }
}
