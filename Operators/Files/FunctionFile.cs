using FastFred.Operators.Files;
using FastFred.Operators.Files.Text;
using FastFred.Operators.Functions;
using FastFred.Precision;

namespace FastFred.Operators;

/// <summary>Saves and loads functions as JSON whose decimal strings restore every bit.</summary>
public static class FunctionFile
{
    private const string SingleName = "single", DoubleName = "double";
    private const string DoubleDoubleName = "double-double", OctupleName = "octuple";

    /// <summary>Saves a function atomically, with its errors.</summary>
    /// <typeparam name="T">One of float, double, DoubleDouble and Octuple.</typeparam>
    /// <exception cref="ArgumentException">
    /// The format has no such precision, or the file would be too large to load.
    /// </exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Save<T>(Fun<T> function, string path)
        where T : struct, IFloatingPointIeee754<T>
    {
        Action<Stream> write = Writer(function);
        AtomicFile.Write(path, write);
    }

    /// <summary>Writes what <see cref="Save"/> would to a stream, which stays open.</summary>
    /// <inheritdoc cref="Save" path="/exception"/>
    public static void Write<T>(Fun<T> function, Stream stream)
        where T : struct, IFloatingPointIeee754<T> => Writer(function)(stream);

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
            SingleName => Restore<float, T>(saved),
            DoubleName => Restore<double, T>(saved),
            DoubleDoubleName => Restore<DoubleDouble, T>(saved),
            OctupleName => Restore<Octuple, T>(saved),
            _ => throw Unknown(saved),
        };
    }

    private static Fun<T> Restore<TSaved, T>(SavedFunction saved)
        where TSaved : struct, IFloatingPointIeee754<TSaved>
        where T : struct, IFloatingPointIeee754<T>
    {
        if (!saved.HasPieces)
            return saved.RestoreSegments<TSaved>()!.ToPrecision<T>();
        Fun<TSaved> pieces = saved.RestorePieces<TSaved>();
        Fun<T> plain = pieces.ToPrecision<T>();
        if (saved.RestoreSegments<TSaved>() is not { } sharp)
            return plain;

        // Another program may have changed the pieces and left the rest as it was.
        bool Agree(Piece<TSaved> piece)
        {
            TSaved x = piece.Interval.Midpoint;
            (ComplexNumber<TSaved> value, TSaved error) = sharp.Estimate([x])[0];
            return (value - piece.ValueAt(x)).Magnitude <= TSaved.ScaleB(error + piece.ValueError, 2);
        }

        return sharp.HasDomain(pieces.Domain) && pieces.Pieces.All(Agree)
            ? Refinable<T>.Of(plain, [], plain.Noise, () => sharp.Converted<T>().Value)
            : throw new InvalidDataException("its \"pieces\" and its \"segments\" are different functions. If the "
                + "pieces were edited, delete the segments.");
    }

    private static Action<Stream> Writer<T>(Fun<T> function)
        where T : struct, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(function);
        string precision = PrecisionName<T>();
        var writer = new FunctionWriter<T>(function);
        CheckLoadable(writer.NumberCount <= FileLimits.Numbers);
        return stream => CheckLoadable(writer.Write(stream, precision) <= FileLimits.Bytes);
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
