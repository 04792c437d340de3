using FastFred.Operators;

namespace FastFred.Formulas.Syntax;

/// <summary>The limits on text, on top of <see cref="Limits"/>. All are far above real use.</summary>
internal static class FormulaLimits
{
    public const int Length = 100_000, NumberLength = 2_000, Nesting = 200, Coefficients = 1 << 22;

    public static void Check(long count, long limit, string what, string remedy)
    {
        if (count > limit)
            throw new ArgumentException($"{count} {what} is more than the limit of {limit}. {remedy}");
    }

    public static void CheckPieces(int count) =>
        Check(count, Limits.MaxFittedPieces, "pieces", "Shorten the interval.");
}
