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
    }
}
