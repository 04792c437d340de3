using System.Globalization;
using System.Text.Json;
using FastFred.Operators.Files.Text;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Files;

/// <summary>The JSON of a saved function, checked part by part so that damage is named and never passed on.</summary>
internal sealed partial class SavedFunction : IDisposable
{
    public const string Format = "fastfred-function";
    public const int FirstVersion = 1, LastVersion = 2;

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
            || Text(format) != Format)
        {
            throw new InvalidDataException(
                $"it is not a saved function: it lacks \"format\": \"{Format}\".");
        }
        HasPieces = ReadVersion(Text(Member(root, "version", "it"))) == FirstVersion;
        Precision = Text(Member(root, "precision", "it")).Trim();
    }

    public string Precision { get; }

    public bool HasPieces { get; }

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

    public Fun<T> RestorePieces<T>()
        where T : struct, IFloatingPointIeee754<T>
    {
        JsonElement root = document.RootElement, pieces = List(root, "pieces", "it");
        CheckSizes(pieces, "piece");
        T[]? errors = root.TryGetProperty("errors", out _)
            ? Numbers<T>(root, "errors", "it", mayBeInfinite: true)
            : null;
        if (errors is not null && (errors.Length != pieces.GetArrayLength() || errors.Min() < T.Zero))
            throw Damaged("\"errors\" does not hold one number, 0 or more, for each piece");
        return Checked(() => Fun.FromPieces(
            [.. pieces.EnumerateArray().Select((piece, k) => ReadPiece(piece, $"piece {k + 1}", errors?[k]))]));
    }

    public void Dispose() => document.Dispose();

    private static TResult Checked<TResult>(Func<TResult> build)
    {
        try
        {
            return build();
        }
        catch (ArgumentException error)
        {
            throw new InvalidDataException($"the saved function is damaged. {error.Message}", error);
        }
    }

    private static int ReadVersion(string text)
    {
        if (!decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal version)
            || version < FirstVersion || (version < LastVersion && version != FirstVersion))
        {
            throw Damaged($"{TextFile.Quote(text)} is not a version");
        }

        return version <= LastVersion ? (int)version : throw new InvalidDataException(
            $"it has format version {text}, which is newer than version {LastVersion} that this release reads. "
            + "Upgrade FastFred.");
    }

    private static void CheckSizes(JsonElement parts, string kind)
    {
        if (parts.GetArrayLength() > FileLimits.Pieces)
            throw new InvalidDataException($"it has more than the limit of {FileLimits.Pieces} {kind}s.");
        foreach ((int k, JsonElement part) in parts.EnumerateArray().Index())
            FileLimits.CheckCoefficientCount(List(part, "coefficients", $"{kind} {k + 1}").GetArrayLength());
    }

    private static Piece<T> ReadPiece<T>(JsonElement piece, string owner, T? error)
        where T : struct, IFloatingPointIeee754<T>
    {
        if (Numbers<T>(piece, "interval", owner) is not [T start, T end])
            throw Damaged($"the \"interval\" of {owner} does not have two ends");
        Series<T> series = ReadSeries<T>(piece, owner, "interval");

        // A file that states no errors is taken to be right to a few roundings of its own precision.
        return new(new Interval<T>(start, end), series, default, error ?? series.SumOfSizes(Rounding<T>.Slack(T.One)));
    }

    private static Series<T> ReadSeries<T>(JsonElement part, string owner, params string[] otherKeys)
        where T : struct, IFloatingPointIeee754<T>
    {
        T[] real = Numbers<T>(part, "coefficients", owner);
        T[] imaginary = part.TryGetProperty("imaginary", out _) ? Numbers<T>(part, "imaginary", owner) : [];
        if (imaginary.Length != 0 && imaginary.Length != real.Length)
            throw Damaged($"{owner} has {real.Length} \"coefficients\" but {imaginary.Length} \"imaginary\" parts");

        // A misspelled "imaginary" would otherwise turn a complex function into its real part.
        if (part.GetPropertyCount() > otherKeys.Length + (imaginary.Length == 0 ? 1 : 2))
            throw Damaged($"{owner} has a key other than \"{string.Join("\", \"", otherKeys)}\", \"coefficients\" and "
                + "\"imaginary\"");
        return new(real, imaginary);
    }

    private static T[] Numbers<T>(JsonElement parent, string name, string owner, bool mayBeInfinite = false)
        where T : struct, IFloatingPointIeee754<T> =>
    [
        .. List(parent, name, owner).EnumerateArray().Select(Text).Select((text, k) =>
            text.Length <= FileLimits.NumberLength
            && T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out T number)
            && (T.IsFinite(number) || (mayBeInfinite && T.IsInfinity(number)))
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
