using FastFred.Cli.Frame;
using FastFred.Operators;

namespace FastFred.Cli.Results;

/// <summary>The warning for printed values that have lost over half their digits.</summary>
internal static class LostDigits<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // Telling a loss from an ordinary zero takes more evaluations, so the count stops here.
    private const int MostCounted = 100;

    private static readonly T Epsilon = Precisions.Epsilon<T>(), HalfDigits = T.Sqrt(Epsilon);

    /// <summary>An error below this is that of a tail which the library has cut off as underflowed.</summary>
    public static T Underflow { get; } =
        T.Max(T.Epsilon / (Epsilon * Epsilon * Epsilon), T.Pow(Epsilon, T.CreateChecked(18)));

    /// <summary>Whether an error takes over half the digits of a value of this size.</summary>
    public static bool In(T size, T error) => !(error <= HalfDigits * size) && !T.IsInfinity(size);

    /// <summary>Warns once for a whole table.</summary>
    /// <param name="job">The job.</param>
    /// <param name="points">The points.</param>
    /// <param name="samples">The values there.</param>
    /// <param name="isLoss">Tells whether a small value is more than an ordinary zero.</param>
    public static void Warn(Job<T> job, T[] points, Sample<T>[] samples, Func<T, bool> isLoss)
    {
        int[] rows = [.. Enumerable.Range(0, points.Length)
            .Where(row => In(samples[row].Value.Magnitude, samples[row].Error) && isLoss(points[row]))
            .Take(MostCounted)];
        if (rows is [])
            return;
        int worst = rows.MinBy(row => samples[row].Value.Magnitude / samples[row].Error);
        string count = rows.Length == MostCounted ? $"{MostCounted} or more" : $"{rows.Length}";
        string others = rows.Length == 1 ? "" : $", the worst of {count} that have lost half theirs";
        Warn(job, $"the value at x = {points[worst]}{others}", samples[worst]);
    }

    public static void Warn(Job<T> job, string subject, Sample<T> sample)
    {
        int digits = int.CreateSaturating(T.Log10(sample.Value.Magnitude / sample.Error));
        string trusted = digits < 1 ? "no digit" : digits == 1 ? "only 1 digit" : $"only {digits} digits";
        job.Warn($"Trust {trusted} of {subject}: its error may be {sample.Error:0.0E+0}."
            + (job.PrintsErrors ? "" : " Add --errors to see the error of each row."));
    }
}
