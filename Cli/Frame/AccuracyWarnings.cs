using FastFred.Operators;

namespace FastFred.Cli.Frame;

/// <summary>The reasons to trust a function argument to fewer digits than the working precision has.</summary>
internal static class AccuracyWarnings
{
    // Fewer lost digits than this are ordinary rounding.
    private const double DigitsWorthAWarning = 4;

    public static List<string> About<T>(string name, Fun<T> function, string? savedPrecision)
        where T : struct, IFloatingPointIeee754<T>
    {
        List<string> warnings = [];
        string[] precisions = Precisions.Names;
        if (savedPrecision is not null && precisions.IndexOf(savedPrecision) < precisions.IndexOf(Precisions.Name<T>()))
            warnings.Add($"{name} was saved in {savedPrecision} precision, so it is no more accurate than that.");
        T error = function.SamplingError;
        if (T.IsZero(error) || !function.IsPolynomial)
            return warnings;

        double digits = -double.Log10(double.CreateSaturating(function.RelativeSamplingError));
        if (function.Degree == 0 && T.IsZero(function.Norm()))
            warnings.Add($"{name} is taken as zero: it is lost in rounding or underflow of {error:G1}.");
        else if (digits + DigitsWorthAWarning < -double.Log10(double.CreateChecked(Precisions.Epsilon<T>())))
            warnings.Add($"Rounding leaves only about {digits:F0} digits of {name}. Use a wider --precision for more.");
        return warnings;
    }
}
