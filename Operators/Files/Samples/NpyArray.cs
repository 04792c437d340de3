using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using FastFred.Operators.Files.Text;

namespace FastFred.Operators.Files.Samples;

/// <summary>A NumPy array of numbers with two dimensions, as <c>numpy.save</c> writes it.</summary>
internal sealed partial class NpyArray
{
    private const string Remedy = "Save numpy.column_stack([x, values]).";

    private readonly byte[] entries;
    private readonly char kind;
    private readonly int size, rows, columns;
    private readonly bool isBigEndian, isByColumns;

    // A signature, the version, the length of a Python dictionary that describes the array, and then its entries.
    public NpyArray(Stream stream)
    {
        byte[] start = Take(stream, Signature.Length + 2);
        long length = start[^2] == 1
            ? BinaryPrimitives.ReadUInt16LittleEndian(Take(stream, sizeof(ushort)))
            : BinaryPrimitives.ReadUInt32LittleEndian(Take(stream, sizeof(uint)));
        string header = Encoding.UTF8.GetString(Take(stream, length));
        if (NumberType.Match(header) is not { Success: true, Groups: var type })
            throw new InvalidDataException($"it is no plain array of numbers of up to 64 bits. {Remedy}");
        if (TwoDimensions.Match(header) is not { Success: true, Groups: var shape })
            throw new InvalidDataException($"samples need an array of two dimensions, with x and the values. {Remedy}");

        static int Whole(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);
        (kind, size, isBigEndian) = (type["kind"].Value[0], Whole(type["size"]), type["order"].Value == ">");
        (rows, columns, isByColumns) = (Whole(shape[1]), Whole(shape[2]), FortranOrder.IsMatch(header));
        entries = Take(stream, (double)rows * columns * size);
        if (stream.Position < stream.Length)
            throw new InvalidDataException($"more follows its first array. {Remedy}");
    }

    private static ReadOnlySpan<byte> Signature => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    private int PartSize => kind == 'c' ? size / 2 : size;

    public static bool Begins(Stream stream)
    {
        Span<byte> start = stackalloc byte[Signature.Length];
        int count = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stream.Position -= count;
        return start[..count].SequenceEqual(Signature);
    }

    public SampleTable<T> Samples<T>(ColumnChoice choice, Action<string> note)
        where T : struct, IFloatingPointIeee754<T>
    {
        // np.array([x, y]) has a sample in each column.
        bool liesInRows = rows == 2 && columns > 3 && choice.IsOpen;
        if (liesInRows)
            note("its first row is taken as x, and the second as the values.");
        (int count, int width) = liesInRows ? (columns, rows) : (rows, columns);
        FileLimits.CheckSampleCount(Math.Max(count, width));
        int[] chosen = choice.Among([.. Enumerable.Range(0, width).Select(k => new Column(k, [], IsNumeric: true))]);

        var samples = new SampleRows<T>(liesInRows ? "column" : "row", note);
        for (int k = 0; k < count; k++)
        {
            ComplexNumber<T> x = Finite(0), value = Finite(1), extra = chosen.Length > 2 ? Finite(2) : T.Zero;
            bool partsAreReal = chosen.Length == 2 || T.IsZero(value.Imaginary) && T.IsZero(extra.Imaginary);
            if (!T.IsZero(x.Imaginary) || !partsAreReal)
                throw samples.Error(k + 1, "a complex number stands for x, or for a real or imaginary part.");
            samples.Add(k + 1, x.Real, new(value.Real, value.Imaginary + extra.Real));

            ComplexNumber<T> Finite(int part) =>
                (liesInRows ? Entry<T>(chosen[part], k) : Entry<T>(k, chosen[part])) is var entry && entry.IsFinite
                    ? entry
                    : throw samples.Error(k + 1, "an entry is NaN or infinite. Correct or remove that sample.");
        }
        int? bits = kind is 'i' or 'u' ? null : PartSize switch { 2 => 10, 4 => 23, _ => 52 };
        return samples.ToTable(PrintedDigits.Binary(bits));
    }

    private static byte[] Take(Stream stream, double count)
    {
        if (count > stream.Length - stream.Position)
            throw new InvalidDataException("it ends before its array does. Save it again.");
        var bytes = new byte[(int)count];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private ComplexNumber<T> Entry<T>(int row, int column)
        where T : struct, IFloatingPointIeee754<T>
    {
        int start = size * (isByColumns ? column * rows + row : row * columns + column);
        return new(Part<T>(start), kind == 'c' ? Part<T>(start + PartSize) : T.Zero);
    }

    private T Part<T>(int start)
        where T : struct, IFloatingPointIeee754<T>
    {
        ulong bits = 0;
        for (int k = 0; k < PartSize; k++)
            bits = bits << 8 | entries[start + (isBigEndian ? k : PartSize - 1 - k)];
        int unused = 64 - 8 * PartSize;
        return (kind, PartSize) switch
        {
            ('u', _) => T.CreateChecked(bits),
            ('i', _) => T.CreateChecked((long)bits << unused >> unused),
            (_, 2) => T.CreateChecked(BitConverter.UInt16BitsToHalf((ushort)bits)),
            (_, 4) => T.CreateChecked(BitConverter.UInt32BitsToSingle((uint)bits)),
            _ => T.CreateChecked(BitConverter.UInt64BitsToDouble(bits)),
        };
    }

    [GeneratedRegex(@"'descr':\s*'(?<order>[<>|=])(?:(?<kind>[iu])(?<size>[1248])|(?<kind>f)(?<size>[248])"
        + "|(?<kind>c)(?<size>8|16))'")]
    private static partial Regex NumberType { get; }

    [GeneratedRegex(@"'shape':\s*\(([0-9]{1,9})L?,\s*([0-9]{1,9})L?,?\s*\)")]
    private static partial Regex TwoDimensions { get; }

    [GeneratedRegex(@"'fortran_order':\s*True")]
    private static partial Regex FortranOrder { get; }
}
