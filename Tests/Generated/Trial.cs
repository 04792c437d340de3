using FastFred.Operators;
using FastFred.Operators.Numbers;
using FastFred.Precision;

namespace FastFred.Tests;

/// <summary>What came of a generated problem. The later members are the worse.</summary>
public enum Verdict
{
    Right,
    EstimateTooLarge,
    Refused,
    EstimateTooSmall,
}

/// <summary>Gathers the checks of one generated problem.</summary>
internal sealed class Trial(int seed)
{
    // The digits of a value are not promised below this.
    private const double Underflow = 1e-280;

    public Random Random { get; } = new(seed);

    public Verdict Verdict { get; private set; }

    public string Text { get; private set; } = $"seed {seed}";

    public void Note(string text) => Text += $" | {text}";

    public TItem Pick<TItem>(params TItem[] items) => items[Random.Next(items.Length)];

    public bool Chance(double probability) => Random.NextDouble() < probability;

    /// <summary>A number of a few bits, which every precision reads alike.</summary>
    public double Between(double low, double high) => Math.Round(64 * (low + (high - low) * Random.NextDouble())) / 64;

    public void Fail(Verdict verdict, string why)
    {
        if (verdict > Verdict)
            Note(why);
        Verdict = verdict > Verdict ? verdict : Verdict;
    }

    /// <summary>Two ways to the same values must agree within their errors.</summary>
    public void Agree(string check, Sample<double>[] one, Sample<double>[] other)
    {
        foreach ((Sample<double> a, Sample<double> b) in one.Zip(other).Where(pair => pair.First.Value.IsFinite))
        {
            if (!((a.Value - b.Value).Magnitude <= a.Error + b.Error + Underflow))
                Fail(Verdict.EstimateTooSmall, $"{check}: {a.Value} ± {a.Error:E1} against {b.Value} ± {b.Error:E1}");
        }
    }

    /// <summary>Each estimate must cover the distance from the wider result, and most should be near it.</summary>
    public void Judge(Sample<double>[] found, Sample<DoubleDouble>[] wider)
    {
        Sample<double>[] truth = Array.ConvertAll(wider, Sample<double>.From);
        Agree("double-double", found, truth);
        int idle = found.Zip(truth).Count(pair => pair.First.Error > Underflow + 1e4 * Math.Max(
            (pair.First.Value - pair.Second.Value).Magnitude, Rounding<double>.Epsilon * pair.Second.Value.Magnitude));
        if (2 * idle > found.Length)
            Fail(Verdict.EstimateTooLarge, $"{found[0].Value} ± {found[0].Error:E1} against {truth[0].Value}");
    }
}
