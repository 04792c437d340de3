using System.Buffers;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace FastFred.Precision;

/// <summary>
/// Writes a number to JSON as a string that restores every bit, since most readers would round a JSON number to double.
/// It reads strings and numbers. <see cref="DoubleDouble"/> and <see cref="Octuple"/> use it without being asked.
/// </summary>
/// <typeparam name="T">The number type.</typeparam>
public sealed class NumberJsonConverter<T> : JsonConverter<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <inheritdoc/>
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType switch
        {
            JsonTokenType.String => Parse(reader.GetString()),
            JsonTokenType.Number => T.Parse(reader.HasValueSequence ? reader.ValueSequence.ToArray() : reader.ValueSpan,
                NumberStyles.Float, CultureInfo.InvariantCulture),
            _ => SumOfParts(JsonElement.ParseValue(ref reader)),
        };

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.ToString(null, CultureInfo.InvariantCulture));

    /// <inheritdoc/>
    public override T ReadAsPropertyName(
        ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => Parse(reader.GetString());

    /// <inheritdoc/>
    public override void WriteAsPropertyName(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        writer.WritePropertyName(value.ToString(null, CultureInfo.InvariantCulture));

    // The serializer completes an exception that has no message with the type and the path.
    private static T Parse(string? text) =>
        T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out T value)
            ? value
            : throw new JsonException();

    // Without a converter, a DoubleDouble is written as its properties High and Low.
    private static T SumOfParts(JsonElement parts)
    {
        return parts.ValueKind == JsonValueKind.Object ? Part("High") + Part("Low") : throw new JsonException();

        T Part(string name) => parts.EnumerateObject()
            .FirstOrDefault(part => part.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Value
            is { ValueKind: JsonValueKind.Number } number
            ? T.CreateChecked(number.GetDouble())
            : throw new JsonException();
    }
}
