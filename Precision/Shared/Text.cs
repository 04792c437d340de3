using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text;
using System.Text.Json.Serialization;
using FastFred.Precision.Text;

namespace FastFred.Precision;

// Formatting and parsing.
// Like every file in this folder, it is compiled once for each number type: see the project file.
[JsonConverter(typeof(NumberJsonConverter<Octuple>))]
public readonly partial struct Octuple
{
    private const NumberStyles DefaultStyle = NumberStyles.Float | NumberStyles.AllowThousands;

    /// <summary>The shortest text that parses back to this number, in the current culture.</summary>
    public override string ToString() => ToString(null, null);

    /// <summary>The shortest text that parses back to this number.</summary>
    public string ToString(IFormatProvider? provider) => ToString(null, provider);

    /// <summary>Formats as G, R, E, F, N, P, C or a pattern such as 0.00E+0, in the current culture.</summary>
    public string ToString(string? format) => ToString(format, null);

    /// <summary>Formats as G, R, E, F, N, P, C or a pattern such as 0.00E+0.</summary>
    public string ToString(string? format, IFormatProvider? formatProvider) =>
        NumberFormatter.Format(this, format, formatProvider);

    /// <inheritdoc/>
    public bool TryFormat(
        Span<char> destination, out int charsWritten, ReadOnlySpan<char> format, IFormatProvider? provider)
    {
        string text = NumberFormatter.Format(this, format, provider);
        charsWritten = text.TryCopyTo(destination) ? text.Length : 0;
        return charsWritten == text.Length;
    }

    /// <inheritdoc/>
    public bool TryFormat(
        Span<byte> utf8Destination, out int bytesWritten, ReadOnlySpan<char> format, IFormatProvider? provider) =>
        Encoding.UTF8.TryGetBytes(NumberFormatter.Format(this, format, provider), utf8Destination, out bytesWritten);

    /// <summary>Reads a number in the current culture, rounded to nearest.</summary>
    public static Octuple Parse(string s) => Parse(s, DefaultStyle, null);

    /// <summary>Reads a number of the given style in the current culture, rounded to nearest.</summary>
    public static Octuple Parse(string s, NumberStyles style) => Parse(s, style, null);

    /// <summary>Reads a number in the current culture, and tells whether the text is one.</summary>
    public static bool TryParse([NotNullWhen(true)] string? s, out Octuple result) =>
        TryParse(s, DefaultStyle, null, out result);

    /// <inheritdoc/>
    public static Octuple Parse(string s, IFormatProvider? provider) => Parse(s, DefaultStyle, provider);

    /// <inheritdoc/>
    public static Octuple Parse(string s, NumberStyles style, IFormatProvider? provider) =>
        NumberParser.Parse<Octuple>(s ?? throw new ArgumentNullException(nameof(s)), style, provider);

    /// <inheritdoc/>
    public static bool TryParse([NotNullWhen(true)] string? s, IFormatProvider? provider, out Octuple result) =>
        TryParse(s, DefaultStyle, provider, out result);

    /// <inheritdoc/>
    public static bool TryParse(
        [NotNullWhen(true)] string? s, NumberStyles style, IFormatProvider? provider, out Octuple result) =>
        NumberParser.TryParse(s, style, provider, out result);

    /// <inheritdoc/>
    public static Octuple Parse(ReadOnlySpan<char> s, IFormatProvider? provider) => Parse(s, DefaultStyle, provider);

    /// <inheritdoc/>
    public static Octuple Parse(ReadOnlySpan<char> s, NumberStyles style, IFormatProvider? provider) =>
        NumberParser.Parse<Octuple>(s, style, provider);

    /// <inheritdoc/>
    public static bool TryParse(ReadOnlySpan<char> s, IFormatProvider? provider, out Octuple result) =>
        TryParse(s, DefaultStyle, provider, out result);

    /// <inheritdoc/>
    public static bool TryParse(
        ReadOnlySpan<char> s, NumberStyles style, IFormatProvider? provider, out Octuple result) =>
        NumberParser.TryParse(s, style, provider, out result);

    /// <inheritdoc/>
    public static Octuple Parse(ReadOnlySpan<byte> utf8Text, IFormatProvider? provider) =>
        Parse(utf8Text, DefaultStyle, provider);

    /// <inheritdoc/>
    public static Octuple Parse(ReadOnlySpan<byte> utf8Text, NumberStyles style, IFormatProvider? provider) =>
        NumberParser.Parse<Octuple>(Encoding.UTF8.GetString(utf8Text), style, provider);

    /// <inheritdoc/>
    public static bool TryParse(ReadOnlySpan<byte> utf8Text, IFormatProvider? provider, out Octuple result) =>
        TryParse(utf8Text, DefaultStyle, provider, out result);

    /// <inheritdoc/>
    public static bool TryParse(
        ReadOnlySpan<byte> utf8Text, NumberStyles style, IFormatProvider? provider, out Octuple result) =>
        NumberParser.TryParse(Encoding.UTF8.GetString(utf8Text), style, provider, out result);
}
