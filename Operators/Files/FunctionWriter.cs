using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using FastFred.Operators.Approximation;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Files;

/// <summary>
/// Writes a function as JSON. Polynomial pieces make version 1, whose readers pass over the other keys. Only a function
/// that has no such pieces needs version 2.
/// </summary>
internal sealed class FunctionWriter<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private const int Probes = 16;

    private readonly Fun<T> function;
    private readonly Segment<T>[] segments;

    public FunctionWriter(Fun<T> function)
    {
        this.function = function;
        segments = !function.IsPolynomial ? function.Segments
            : function.Refinable is { } own && function.Pieces.Any(HasLostStretch) ? own.Sharp?.Segments ?? []
            : [];
    }

    public long NumberCount => 1 + segments.Sum(segment => 14 + Count(segment.Series))
        + (function.IsPolynomial ? function.Pieces.Sum(piece => 3 + Count(piece.Series)) : 0);

    /// <summary>Writes the function, and gives the number of bytes.</summary>
    public long Write(Stream stream, string precision)
    {
        using var json = new Utf8JsonWriter(stream, new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, // Keeps the + of 1E+20.
        });
        json.WriteStartObject();
        json.WriteString("format", SavedFunction.Format);
        json.WriteNumber("version", function.IsPolynomial ? SavedFunction.FirstVersion : SavedFunction.LastVersion);
        json.WriteString("precision", precision);
        if (function.IsPolynomial)
        {
            WriteObjects(json, "pieces", function.Pieces, piece =>
            {
                WriteNumbers(json, "interval", [piece.Interval.Start, piece.Interval.End]);
                WriteSeries(json, piece.Series);
            });
            WriteNumbers(json, "errors", [.. function.Pieces.Select(piece => piece.Error)]);
        }

        if (segments.Length > 0)
            WriteObjects(json, "segments", segments, segment => WriteSegment(json, segment));
        json.WriteEndObject();
        json.Flush();
        stream.WriteByte((byte)'\n');
        return json.BytesCommitted + 1;
    }

    private static long Count(Series<T> series) => series.Real.Length + series.Imaginary.Length;

    /// <summary>Whether the polynomial has lost half its digits at more points than a zero would explain.</summary>
    private static bool HasLostStretch(Piece<T> piece) =>
        piece.ValueError > Rounding<T>.Negligible / Rounding<T>.Epsilon
        && Scatter<T>.Over(piece.Interval, Probes)
            .Count(x => piece.ValueError > Rounding<T>.HalfDigits * piece.ValueAt(x).Magnitude) > 1;

    private static void WriteSegment(Utf8JsonWriter json, Segment<T> segment)
    {
        WritePlace(json, "start", segment.Start);
        WritePlace(json, "end", segment.End);
        WritePlace(json, "origin", segment.Chart.Origin);
        WriteNumbers(json, "chart", [segment.Chart.Reference, segment.Chart.Span, segment.Rate]);
        WriteSeries(json, segment.Series);
        WriteNumbers(json, "error", [segment.Error, segment.RelativeError]);
    }

    private static void WritePlace(Utf8JsonWriter json, string name, Place<T> place)
    {
        T[] numbers = [place.Anchor, place.Offset, place.IsAnchoredAtBreak ? T.One : T.Zero];
        WriteNumbers(json, name, place == new Place<T>(place.Anchor) ? numbers[..1] : numbers);
    }

    private static void WriteSeries(Utf8JsonWriter json, Series<T> series)
    {
        WriteNumbers(json, "coefficients", series.Real);
        if (!series.IsReal)
            WriteNumbers(json, "imaginary", series.Imaginary);
    }

    private static void WriteObjects<TItem>(
        Utf8JsonWriter json, string name, IEnumerable<TItem> items, Action<TItem> write)
    {
        json.WriteStartArray(name);
        foreach (TItem item in items)
        {
            json.WriteStartObject();
            write(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteNumbers(Utf8JsonWriter json, string name, ReadOnlySpan<T> numbers)
    {
        json.WriteStartArray(name);
        foreach (T number in numbers)
            json.WriteStringValue(number.ToString(null, CultureInfo.InvariantCulture));
        json.WriteEndArray();
    }
}
