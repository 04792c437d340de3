using FastFred.Operators;
using static System.FormattableString;

namespace FastFred.Tests;

/// <summary>A function with random features, which can be made in any precision, units and place.</summary>
/// <param name="Shape">A formula in X.</param>
/// <param name="Start">The start of its interval.</param>
/// <param name="End">The end.</param>
/// <param name="Grid">The points at which it is sampled, if it is a table.</param>
internal sealed record RandomFunction(string Shape, double Start, double End, double[] Grid = null)
{
    /// <summary>A density with tails, singular points, kinks or samples, and perhaps a wave.</summary>
    public static RandomFunction Density(Trial trial)
    {
        const double inf = double.PositiveInfinity;
        (double a, double length) = (trial.Between(0.5, 3), trial.Between(0.5, 4));
        double power = trial.Between(-0.85, 1.5);
        RandomFunction f = trial.Random.Next(10) switch
        {
            0 => new(Invariant($"exp(-{a}*X^2)"), -inf, inf),
            1 => new(Invariant($"X^({power})*exp(-{a}*X)"), 0, inf),
            2 => new(Invariant($"1/(1+{a}*X^2)"), -inf, inf),
            3 => new(Invariant($"exp(-{a}*abs(X))"), -inf, inf),
            4 => new(Invariant($"(1+X)^(-1-{a})"), 0, inf),
            5 or 6 => Bounded(trial, 0, length, maySample: true),
            7 => new(Invariant($"(X*({length}-X))^({power})"), 0, length),
            8 => new(Invariant($"exp(-{a}*X)"), 0, trial.Pick(8, 200.0)),
            _ => new(Invariant($"abs(X)^({power})"), -a, length),
        };
        bool mayWave = double.IsFinite(f.End) || f.Shape.Contains("exp", StringComparison.Ordinal);
        return mayWave && trial.Chance(0.25)
            ? f with { Shape = Invariant($"({f.Shape})*{trial.Pick("cos(", "exp(i*")}{a}*X)") }
            : f;
    }

    /// <summary>A coefficient or a right side.</summary>
    public static RandomFunction Bounded(Trial trial, double start, double end, bool maySample)
    {
        (double a, double inner) = (trial.Between(0.5, 3), start + (end - start) * trial.Between(0.1, 0.9));
        string smooth = Invariant($"1+cos({a}*X)/2");
        if (maySample && trial.Chance(0.3))
        {
            int cells = trial.Pick(8, 16, 64);
            double jitter = trial.Pick(0, 0.25);
            double Place(int k) => k == 0 || k == cells ? k : k + jitter * trial.Between(-1, 1);
            return new(smooth, start, end,
                [.. Enumerable.Range(0, cells + 1).Select(k => start + (end - start) * Place(k) / cells)]);
        }

        string shape = trial.Pick(
            smooth,
            smooth,
            Invariant($"abs(X-({inner}))"),
            Invariant($"1+heaviside(X-({inner}))"),
            Invariant($"sqrt(X-({start}))"),
            Invariant($"1+exp(-((X-({inner}))*{100 * a})^2)"),
            Invariant($"min(exp(X-({inner})),1)"));
        return new(shape, start, end);
    }

    /// <summary>The formula of x = 2^scale (X + shift).</summary>
    public string Formula(int scale = 0, double shift = 0) => Shape.Replace(
        "X", scale == 0 && shift == 0 ? "x" : Invariant($"(x*2^({-scale})-({shift}))"), StringComparison.Ordinal);

    public Fun<T> ToFun<T>(int scale = 0, double shift = 0)
        where T : struct, IFloatingPointIeee754<T>
    {
        T Moved(double x) => T.CreateChecked(Math.ScaleB(x + shift, scale));
        if (Grid is null)
            return Formulas.Formula.Parse(Formula(scale, shift)).Prepare<T>(new Interval<T>(Moved(Start), Moved(End)))
                .ToFun();

        // The samples are those of double in every precision.
        ComplexNumber<double>[] values = (this with { Grid = null }).ToFun<double>().Evaluate(Grid);
        return Fun.FromSamples<T>(
            [.. Grid.Select(Moved)],
            values.Select(z => new ComplexNumber<T>(T.CreateChecked(z.Real), T.CreateChecked(z.Imaginary))).ToArray());
    }

    public override string ToString() =>
        Invariant($"{Formula()} on [{Start},{End}]{(Grid is null ? "" : $" at {Grid.Length} points")}");
}
