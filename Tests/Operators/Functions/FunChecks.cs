using FastFred.Operators;
using FastFred.Operators.Numbers;

namespace FastFred.Tests;

/// <summary>Functions and measures that the tests of the function layer share.</summary>
internal static class FunChecks
{
    public static Fun<double> Box(double start, double end, double height = 1) =>
        Fun.FromLegendre([height], start, end);

    public static Fun<double> Joined(params Fun<double>[] parts) => Fun.FromPieces(parts.SelectMany(f => f.Pieces));

    public static double[] BreaksOf(Fun<double> f) => [.. f.Pieces.Select(piece => piece.Interval.Start), f.Domain.End];

    /// <summary>Evenly spaced points, both ends among them.</summary>
    public static T[] Across<T>(Interval<T> interval, int steps)
        where T : struct, IFloatingPointIeee754<T> => Samples.Sequence(steps + 1, i =>
        i == steps ? interval.End : interval.Start + interval.Length / T.CreateChecked(steps) * T.CreateChecked(i));

    /// <summary>Asserts that f is within so many rounding errors of its largest value, where truth is finite.</summary>
    public static void AssertMatches<T>(Func<T, ComplexNumber<T>> truth, Fun<T> f, double roundings, int steps = 200)
        where T : struct, IFloatingPointIeee754<T>
    {
        T[] points = Across(f.Domain, steps);
        T error = T.Zero, size = T.Zero;
        foreach ((ComplexNumber<T> expected, ComplexNumber<T> actual) in points.Select(truth).Zip(f.Evaluate(points)))
        {
            if (expected.IsFinite)
                (error, size) = (T.Max(error, (actual - expected).Magnitude), T.Max(size, expected.Magnitude));
        }

        double found = double.CreateChecked(error / size / Rounding<T>.Epsilon);
        Assert.True(found <= roundings, $"{f} is off by {found:G3} rounding errors, more than {roundings}");
    }

    public static void AssertRefused<TException>(string words, Func<object> action)
        where TException : Exception =>
        Assert.Contains(words, Assert.ThrowsAny<TException>(action).Message, StringComparison.Ordinal);
}
