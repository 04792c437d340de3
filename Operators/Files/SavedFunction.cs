using System.Globalization;
using System.Text.Json;

namespace FastFred.Operators;

/// <summary>The JSON of a saved function, checked part by part so that damage is named and never passed on.</summary>
internal sealed class SavedFunction : IDisposable
{
    private static readonly JsonDocumentOptions Options = new()
    {
        AllowDuplicateProperties = false,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    private readonly JsonDocument document;

    private SavedFunction(JsonDocument document)
    {
        this.document = document;
        JsonElement root = document.RootElement;
        if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("format", out JsonElement format)
            || Text(format) != FunctionFile.Format)
        {
            throw new InvalidDataException(
                $"it is not a saved function: it lacks \"format\": \"{FunctionFile.Format}\".");
        }
        CheckVersion(Text(Member(root, "version", "it")));
        Precision = Text(Member(root, "precision", "it")).Trim();
    }

    public string Precision { get; }

    public static SavedFunction Parse(string text)
    {
        if (string.IsNullOrWhiteSpace(text))
            throw new InvalidDataException("it is empty.");
        if (text.AsSpan().CountAny(',', '[', '{') > 2 * FileLimits.Numbers)
            throw new InvalidDataException($"it holds more than the limit of {FileLimits.Numbers} numbers.");
        try
        {
            return new SavedFunction(JsonDocument.Parse(text, Options));
        }
        catch (JsonException error)
        {
            throw Damaged(error.LineNumber is long line
                ? $"line {line + 1} is not valid JSON, or the file is cut short there"
                : "a key appears twice");
        }
        catch (InvalidOperationException)
        {
            throw Damaged("a key holds a broken \\u escape");
        }
    }

    public Fun<T> Restore<T>()
        where T : struct, IFloatingPointIeee754<T>
    {
        JsonElement pieces = List(document.RootElement, "pieces", "it");
        CheckSizes(pieces);
        try
        {
            return Fun.FromPieces(
                [.. pieces.EnumerateArray().Select((piece, k) => ReadPiece<T>(piece, $"piece {k + 1}"))]);
        }
        catch (ArgumentException error)
        {
            throw new InvalidDataException($"the saved function is damaged. {error.Message}", error);
        }
    }

    public void Dispose() => document.Dispose();

    private static void CheckVersion(string text)
    {
        if (!decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal version)
            || version < FunctionFile.Version)
        {
            throw Damaged($"{TextFile.Quote(text)} is not a version");
        }
        if (version > FunctionFile.Version)
        {
            throw new InvalidDataException($"it has format version {text}, which is newer than version "
                + $"{FunctionFile.Version} that this release reads. Upgrade FastFred.");
        }
    }

    private static void CheckSizes(JsonElement pieces)
    {
        if (pieces.GetArrayLength() > Limits.MaxPieces)
            throw new InvalidDataException($"it has more than the limit of {Limits.MaxPieces} pieces.");
        foreach ((int k, JsonElement piece) in pieces.EnumerateArray().Index())
            FileLimits.CheckCoefficientCount(List(piece, "coefficients", $"piece {k + 1}").GetArrayLength());
    }

    private static Piece<T> ReadPiece<T>(JsonElement piece, string owner)
        where T : struct, IFloatingPointIeee754<T>
    {
        if (Numbers<T>(piece, "interval", owner) is not [T start, T end])
            throw Damaged($"the \"interval\" of {owner} does not have two ends");
        T[] real = Numbers<T>(piece, "coefficients", owner);
        T[] imaginary = piece.TryGetProperty("imaginary", out _) ? Numbers<T>(piece, "imaginary", owner) : [];
        if (imaginary.Length != 0 && imaginary.Length != real.Length)
            throw Damaged($"{owner} has {real.Length} \"coefficients\" but {imaginary.Length} \"imaginary\" parts");

        // A misspelled "imaginary" would otherwise turn a complex function into its real part.
        if (piece.GetPropertyCount() > (imaginary.Length == 0 ? 2 : 3))
            throw Damaged($"{owner} has a key other than \"interval\", \"coefficients\" and \"imaginary\"");
        return new Piece<T>(new Interval<T>(start, end), real, imaginary);
    }

    private static T[] Numbers<T>(JsonElement parent, string name, string owner)
        where T : struct, IFloatingPointIeee754<T> =>
    [
        .. List(parent, name, owner).EnumerateArray().Select(Text).Select((text, k) =>
            text.Length <= FileLimits.NumberLength
            && T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out T number) && T.IsFinite(number)
                ? number
                : throw Damaged(
                    $"entry {k + 1} of \"{name}\" in {owner} is {TextFile.Quote(text)}, not a finite number")),
    ];

    private static JsonElement List(JsonElement parent, string name, string owner) =>
        Member(parent, name, owner) is { ValueKind: JsonValueKind.Array } list && list.GetArrayLength() > 0
            ? list
            : throw Damaged($"{owner} has no list of values under \"{name}\"");

    private static JsonElement Member(JsonElement parent, string name, string owner) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out JsonElement member)
            ? member
            : throw Damaged($"{owner} has no \"{name}\"");

    // Other programs may write numbers without quotes; their text still has every digit.
    private static string Text(JsonElement value)
    {
        try
        {
            return value.ValueKind == JsonValueKind.String ? value.GetString()! : value.GetRawText();
        }
        catch (InvalidOperationException)
        {
            throw Damaged("a string holds a broken \\u escape");
        }
    }

    private static InvalidDataException Damaged(string cause) =>
        new($"the saved function is damaged: {cause}. Save it again.");
}
