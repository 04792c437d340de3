using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using FastFred.Operators.Numbers;

namespace FastFred.Operators;

/// <summary>Writes real and complex matrices for other programs, with every digit of their entries.</summary>
public static class MatrixFile
{
    /// <summary>Saves a matrix atomically, in the format that the extension names.</summary>
    /// <typeparam name="T">The precision of the entries.</typeparam>
    /// <param name="real">The real parts.</param>
    /// <param name="imaginary">The imaginary parts, or null for a real matrix.</param>
    /// <param name="path">
    /// A file ending in <c>.csv</c>, <c>.txt</c> (for NumPy's loadtxt), <c>.mtx</c> (MatrixMarket) or <c>.npy</c>.
    /// </param>
    /// <param name="cancellationToken">Stops the writing, and leaves an existing file as it was.</param>
    /// <exception cref="ArgumentException">
    /// The extension is unknown, or it is <c>.npy</c>, which holds doubles, and <typeparamref name="T"/> is wider.
    /// </exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Save<T>(T[,] real, T[,]? imaginary, string path, CancellationToken cancellationToken = default)
        where T : struct, IFloatingPointIeee754<T>
    {
        CheckShapes(real, imaginary);
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        switch (Path.GetExtension(path).ToUpperInvariant())
        {
            case ".CSV":
                AtomicFile.WriteText(path, writer => WriteCsv(real, imaginary, writer, cancellationToken));
                break;
            case ".TXT":
                AtomicFile.WriteText(path, writer => WriteRows(real, imaginary, ' ', 'j', writer, cancellationToken));
                break;
            case ".MTX":
                AtomicFile.WriteText(path, writer => WriteMatrixMarket(real, imaginary, writer, cancellationToken));
                break;
            case ".NPY" when Rounding<T>.Epsilon < T.CreateSaturating(Rounding<double>.Epsilon):
                throw new ArgumentException(
                    $"{path} would lose digits, since .npy holds doubles. Use .csv or .mtx, or round to double first.");
            case ".NPY":
                AtomicFile.Write(path, stream => WriteNpy(real, imaginary, stream, cancellationToken));
                break;
            default:
                throw new ArgumentException($"{path} names no matrix format. End it in .csv, .txt, .mtx or .npy.");
        }
    }

    /// <summary>
    /// Writes a matrix as CSV without a header, a row to a line, with complex entries as <c>1+2i</c>.
    /// </summary>
    /// <typeparam name="T">The precision of the entries.</typeparam>
    /// <param name="real">The real parts.</param>
    /// <param name="imaginary">The imaginary parts, or null for a real matrix.</param>
    /// <param name="writer">Where the text goes.</param>
    /// <param name="cancellationToken">Stops the writing.</param>
    public static void WriteCsv<T>(
        T[,] real, T[,]? imaginary, TextWriter writer, CancellationToken cancellationToken = default)
        where T : struct, IFloatingPointIeee754<T>
    {
        CheckShapes(real, imaginary);
        ArgumentNullException.ThrowIfNull(writer);
        WriteRows(real, imaginary, ',', 'i', writer, cancellationToken);
    }

    private static void WriteRows<T>(
        T[,] real, T[,]? imaginary, char separator, char unit, TextWriter writer, CancellationToken token)
        where T : struct, IFloatingPointIeee754<T>
    {
        for (int row = 0; row < real.GetLength(0); row++)
        {
            token.ThrowIfCancellationRequested();
            writer.WriteLine(string.Join(separator, Enumerable.Range(0, real.GetLength(1)).Select(column =>
                imaginary is null
                    ? Digits(real[row, column])
                    : new ComplexNumber<T>(real[row, column], imaginary[row, column]).ToString()[..^1] + unit)));
        }
    }

    // The dense "array" form, which lists the entries column by column.
    private static void WriteMatrixMarket<T>(T[,] real, T[,]? imaginary, TextWriter writer, CancellationToken token)
        where T : IFormattable
    {
        writer.WriteLine($"%%MatrixMarket matrix array {(imaginary is null ? "real" : "complex")} general");
        writer.WriteLine($"{real.GetLength(0)} {real.GetLength(1)}");
        for (int column = 0; column < real.GetLength(1); column++)
        {
            token.ThrowIfCancellationRequested();
            for (int row = 0; row < real.GetLength(0); row++)
            {
                string entry = Digits(real[row, column]);
                writer.WriteLine(imaginary is null ? entry : $"{entry} {Digits(imaginary[row, column])}");
            }
        }
    }

    private static void WriteNpy<T>(T[,] real, T[,]? imaginary, Stream stream, CancellationToken token)
        where T : INumber<T>
    {
        using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);
        writer.Write(NpyHeader(real.GetLength(0), real.GetLength(1), imaginary is null ? "<f8" : "<c16"));
        for (int row = 0; row < real.GetLength(0); row++)
        {
            token.ThrowIfCancellationRequested();
            for (int column = 0; column < real.GetLength(1); column++)
            {
                writer.Write(double.CreateChecked(real[row, column]));
                if (imaginary is not null)
                    writer.Write(double.CreateChecked(imaginary[row, column]));
            }
        }
    }

    // Version 1.0: a signature, the length of what follows, and a Python dictionary padded to a multiple of 64 bytes.
    private static byte[] NpyHeader(int rows, int columns, string type)
    {
        const int Length = 128, Start = 10;
        string dictionary = $"{{'descr': '{type}', 'fortran_order': False, 'shape': ({rows}, {columns}), }}";
        byte[] text = Encoding.ASCII.GetBytes(dictionary.PadRight(Length - Start - 1) + '\n');
        byte[] header = [0x93, .. "NUMPY"u8, 1, 0, 0, 0, .. text];
        BinaryPrimitives.WriteUInt16LittleEndian(header.AsSpan(Start - sizeof(ushort)), Length - Start);
        return header;
    }

    private static string Digits<T>(T value)
        where T : IFormattable => value.ToString(null, CultureInfo.InvariantCulture);

    private static void CheckShapes<T>(T[,] real, T[,]? imaginary)
    {
        ArgumentNullException.ThrowIfNull(real);
        if (imaginary is not null && (imaginary.GetLength(0), imaginary.Length) != (real.GetLength(0), real.Length))
            throw new ArgumentException("The real and imaginary parts differ in shape.", nameof(imaginary));
    }
}
