using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;
using FastFred.Operators.Files.Text;

namespace FastFred.Operators.Files.Tables;

/// <summary>
/// Numbers as programs spell them: 1.5e-3, 1.5D-03, 1.5f-3, 0.15-102, 1//3, 1+2i, 1 + 2im, (1+2j) and (1,2).
/// The digits go straight to the working precision.
/// </summary>
internal static partial class NumberSyntax
{
    private const string Unsigned = @"(?>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[edqf][-+]?[0-9]+)?)";

    // Fortran drops the E to make room for an exponent of three digits.
    private const string Real = @"[-+]?(?:[0-9]*\.[0-9]+[-+][1-9][0-9]{2,3}|" + Unsigned + ")";

    private const string Sum = @"(?:(?<re>[-+]?" + Unsigned + @")\s*(?=[-+]))?"
        + @"(?:\+\s*(?=-))?(?<sign>[-+]?)\s*(?:(?<im>" + Unsigned + @")\s?\*?)?(?:i|j|(?<=.)im)";

    private const RegexOptions Options =
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    private static readonly SearchValues<char> Decimal = SearchValues.Create("0123456789+-.eE");

    /// <summary>Reads a number, which is infinite if it is beyond the range of the precision.</summary>
    public static bool TryParse<T>(string text, out ComplexNumber<T> value)
        where T : struct, IFloatingPointIeee754<T>
    {
        value = default;
        if (text.Length > FileLimits.NumberLength)
            return false;
        if (!text.AsSpan().ContainsAnyExcept(Decimal)
            && T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out T real))
            value = real;
        else if (RealNumber.IsMatch(text))
            value = Parse<T>(text);
        else if (Fraction.Match(text) is { Success: true } fraction)
            value = Parse<T>(fraction.Groups["p"].Value) / Parse<T>(fraction.Groups["q"].Value);
        else if (ComplexForm.Match(text) is { Success: true, Groups: var parts })
            value = new(Parse<T>(parts["re"].Success ? parts["re"].Value : "0"), ImaginaryPart<T>(parts));
        else
            return false;
        return true;
    }

    public static bool HasNonzeroDigit(string text) =>
        ExponentOrDenominator.Replace(text, "").AsSpan().ContainsAnyInRange('1', '9');

    private static T ImaginaryPart<T>(GroupCollection parts)
        where T : struct, IFloatingPointIeee754<T> =>
        Parse<T>(parts["sign"].Value + (parts["im"].Success ? parts["im"].Value : "1"));

    private static T Parse<T>(string real)
        where T : struct, IFloatingPointIeee754<T> =>
        T.Parse(ExponentMark.Replace(real, "e"), NumberStyles.Float, CultureInfo.InvariantCulture);

    [GeneratedRegex("^" + Real + "$", Options)]
    private static partial Regex RealNumber { get; }

    [GeneratedRegex("^(?<p>[-+]?[0-9]+)//?(?<q>[1-9][0-9]{0,299})$", Options)]
    private static partial Regex Fraction { get; }

    [GeneratedRegex("^(?:" + Sum + @"|\(\s*" + Sum + @"\s*\)"
        + @"|\(\s*(?<re>" + Real + @")\s*,\s*(?<im>" + Real + @")\s*\))$", Options)]
    private static partial Regex ComplexForm { get; }

    [GeneratedRegex("[dqf]|(?<=[0-9])(?=[-+])", Options)]
    private static partial Regex ExponentMark { get; }

    [GeneratedRegex("[edqf/][-+]?[0-9]+", Options)]
    private static partial Regex ExponentOrDenominator { get; }
}
