using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using FastFred.Precision;

namespace FastFred.Operators;

/// <summary>Saves and loads functions as JSON whose decimal strings restore every bit.</summary>
public static class FunctionFile
{
    internal const string Format = "fastfred-function";
    internal const int Version = 1;

    private const string SingleName = "single", DoubleName = "double";
    private const string DoubleDoubleName = "double-double", OctupleName = "octuple";

    /// <summary>Saves a function atomically.</summary>
    /// <typeparam name="T">One of float, double, DoubleDouble and Octuple.</typeparam>
    /// <exception cref="ArgumentException">
    /// The format has no such precision, or the file would be too large to load.
    /// </exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Save<T>(Fun<T> function, string path)
        where T : struct, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(function);
        string precision = PrecisionName<T>();
        long numbers = 1 + function.Pieces.Sum(p => 2L + p.RealCoefficients.Length + p.ImaginaryCoefficients.Length);
        CheckLoadable(numbers <= FileLimits.Numbers);
        AtomicFile.Write(path, stream =>
        {
            using var json = new Utf8JsonWriter(stream, new JsonWriterOptions
            {
                Indented = true,
                NewLine = "\n",
                Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, // Keeps the + of 1E+20.
            });
            Write(json, function, precision);
            json.Flush();
            stream.WriteByte((byte)'\n');
            CheckLoadable(json.BytesCommitted < FileLimits.Bytes);
        });
    }

    /// <summary>
    /// Loads a function. One saved in another precision is first restored exactly in that precision and then
    /// converted, so a saved double 0.1 stays that binary number and does not become one tenth.
    /// </summary>
    /// <typeparam name="T">The precision wanted.</typeparam>
    /// <exception cref="InvalidDataException">The file is damaged, too large, or of a newer version.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static Fun<T> Load<T>(string path)
        where T : struct, IFloatingPointIeee754<T> => TextFile.Parse(path, Parse<T>);

    /// <summary>The precision of a saved function: single, double, double-double or octuple.</summary>
    internal static string PrecisionOf(string text)
    {
        using var saved = SavedFunction.Parse(text);
        return saved.Precision;
    }

    internal static Fun<T> Parse<T>(string text)
        where T : struct, IFloatingPointIeee754<T>
    {
        using var saved = SavedFunction.Parse(text);
        return saved.Precision switch
        {
            SingleName => saved.Restore<float>().ToPrecision<T>(),
            DoubleName => saved.Restore<double>().ToPrecision<T>(),
            DoubleDoubleName => saved.Restore<DoubleDouble>().ToPrecision<T>(),
            OctupleName => saved.Restore<Octuple>().ToPrecision<T>(),
            _ => throw Unknown(saved),
        };
    }

    private static void Write<T>(Utf8JsonWriter json, Fun<T> function, string precision)
        where T : struct, IFloatingPointIeee754<T>
    {
        json.WriteStartObject();
        json.WriteString("format", Format);
        json.WriteNumber("version", Version);
        json.WriteString("precision", precision);
        json.WriteStartArray("pieces");
        foreach (Piece<T> piece in function.Pieces)
        {
            json.WriteStartObject();
            WriteNumbers(json, "interval", [piece.Interval.Start, piece.Interval.End]);
            WriteNumbers(json, "coefficients", piece.RealCoefficients);
            if (!piece.IsReal)
                WriteNumbers(json, "imaginary", piece.ImaginaryCoefficients);
            json.WriteEndObject();
        }
        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WriteNumbers<T>(Utf8JsonWriter json, string name, ReadOnlySpan<T> numbers)
        where T : IFormattable
    {
        json.WriteStartArray(name);
        foreach (T number in numbers)
            json.WriteStringValue(number.ToString(null, CultureInfo.InvariantCulture));
        json.WriteEndArray();
    }

    private static string PrecisionName<T>()
        where T : struct => default(T) switch
        {
            float => SingleName,
            double => DoubleName,
            DoubleDouble => DoubleDoubleName,
            Octuple => OctupleName,
            _ => throw new ArgumentException(
                $"Functions of {typeof(T).Name} cannot be saved. Convert with ToPrecision."),
        };

    private static InvalidDataException Unknown(SavedFunction saved) => new(
        $"the precision {TextFile.Quote(saved.Precision)} is not double, double-double, octuple or single.");

    private static void CheckLoadable(bool fits)
    {
        if (!fits)
        {
            throw new ArgumentException("The function is too large to be loaded again: a file holds at most "
                + $"{FileLimits.Numbers} numbers and {FileLimits.Megabytes} MB. Save it in parts.");
        }
    }
}
