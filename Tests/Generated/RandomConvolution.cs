using FastFred.Operators;
using FastFred.Operators.Convolution;
using FastFred.Operators.Numbers;
using FastFred.Precision;

namespace FastFred.Tests;

/// <summary>Convolves two random functions in random units and places, and checks what needs no reference.</summary>
internal static class RandomConvolution
{
    public static void Run(Trial trial)
    {
        (RandomFunction first, RandomFunction second) = (RandomFunction.Density(trial), RandomFunction.Density(trial));
        int scale = trial.Pick(0, 0, -83, 100, -20, 9);
        double shift = trial.Pick(0, 0, 1.5, -40);
        trial.Note($"{first} * {second}, scale 2^{scale}, shift {shift}");

        (Fun<double> f, Fun<double> g) = (first.ToFun<double>(), second.ToFun<double>());
        Fun<double> h = f.Convolve(g);
        (double low, double high) = (Math.Max(h.Domain.Start, -9), Math.Min(h.Domain.End, 12));
        double[] points = [.. Enumerable.Range(0, 5).Select(_ => low + (high - low) * trial.Between(0.02, 0.98))];
        Sample<double>[] values = h.Estimate(points);

        trial.Judge(
            values,
            first.ToFun<DoubleDouble>()
                .ConvolveAt(second.ToFun<DoubleDouble>(), [.. points.Select(x => (DoubleDouble)x)]));
        trial.Agree("commutativity", values, g.ConvolveAt(f, points));
        trial.Agree("reflection", values, f.Reflect().ConvolveAt(g.Reflect(), [.. points.Select(x => -x)]));
        if (h.Representation is not DeferredConvolution<double>)
            trial.Agree("mass", [h.EstimateIntegral()], [f.EstimateIntegral() * g.EstimateIntegral()]);

        (Fun<double> movedF, Fun<double> movedG) = (first.ToFun<double>(scale, shift), second.ToFun<double>(scale));
        Sample<double> unit = Math.ScaleB(1, -scale);
        Sample<double>[] moved =
            movedF.Convolve(movedG).Estimate([.. points.Select(x => Math.ScaleB(x + shift, scale))]);
        trial.Agree("units", values, [.. moved.Select(value => value * unit)]);
        trial.Agree("mass in other units", [f.EstimateIntegral()], [movedF.EstimateIntegral() * unit]);
        if (first.Shape.Contains("exp(-", StringComparison.Ordinal)
            && !first.Shape.Contains(")*", StringComparison.Ordinal))
            trial.Agree("mean", [f.Mean() + (Sample<double>)shift], [movedF.Mean() * unit]);
        if (f.IsReal)
            CheckPlan(trial, f, points);
    }

    private static void CheckPlan(Trial trial, Fun<double> kernel, double[] points)
    {
        double rate = trial.Between(-3, 3), cut = trial.Between(-0.9, 1.9), jump = trial.Pick(0, 1);
        Fun<double> Part(double start, double end, double level) =>
            Fun.Approximate(t => level + Math.Exp(rate * t), start, end);
        Fun<double> v = Fun.Join([Part(-1, cut, 0), Part(cut, 2, jump)]);
        var plan = new ConvolutionPlan<double>(kernel, [-1, cut, 2], trial.Pick(12, 24, 40), points)
        {
            Tolerance = double.PositiveInfinity,
        };
        var found = new double[points.Length];
        double error = plan.Apply([.. v.Evaluate(plan.Nodes).Select(value => value.Real)], found);
        Sample<double> Truth(double x) =>
            x - kernel.Domain.Start > -1 && x - kernel.Domain.End < 2 ? kernel.ConvolveAt(v, [x])[0] : default;
        trial.Agree("plan", [.. found.Select(y => new Sample<double>(y, error))], [.. points.Select(Truth)]);
    }
}
