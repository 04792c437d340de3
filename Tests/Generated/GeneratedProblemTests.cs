using System.Diagnostics;
using FastFred.Operators;

namespace FastFred.Tests;

/// <summary>
/// Problems that combine features at random. To run others, set FASTFRED_SEEDS to a first seed and a count, as in
/// "1000 2000", and FASTFRED_LOG to a file that receives a line for each.
/// </summary>
public sealed class GeneratedProblemTests
{
    // Boundary value problems with abs(y) under a singular Fredholm kernel. Newton's meshes grow for minutes.
    private static readonly int[] TooSlow = [203, 299];

    [Fact]
    public void AFewAreRightWithinTheirEstimates() => Check(0, 24);

    [Fact]
    [Trait("Speed", "Slow")]
    public void SoAreHundreds()
    {
        int[] range =
            [.. (Environment.GetEnvironmentVariable("FASTFRED_SEEDS") ?? "24 300").Split(' ').Select(int.Parse)];
        Check(range[0], range[1]);
    }

    private static void Check(int first, int count)
    {
        Trial[] trials = [.. Enumerable.Range(first, count).Except(TooSlow).Select(Run)];

        Assert.Empty(trials.Where(trial => trial.Verdict == Verdict.EstimateTooSmall).Select(trial => trial.Text));
        Assert.InRange(trials.Count(trial => trial.Verdict == Verdict.Right), 0.9 * count, count);
    }

    private static Trial Run(int seed)
    {
        (var trial, long start) = (new Trial(seed), Stopwatch.GetTimestamp());
        try
        {
            (seed % 2 == 0 ? (Action<Trial>)RandomConvolution.Run : RandomEquation.Run)(trial);
        }
        catch (Exception refusal) when (refusal is NumericalException or ArgumentException)
        {
            trial.Fail(Verdict.Refused, refusal.Message);
        }

        if (Environment.GetEnvironmentVariable("FASTFRED_LOG") is { } path)
            File.AppendAllLines(
                path, [$"{trial.Verdict} {Stopwatch.GetElapsedTime(start).TotalSeconds:F1} s {trial.Text}"]);
        return trial;
    }
}
