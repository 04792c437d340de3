using FastFred.Operators.Files.Samples;
using FastFred.Operators.Files.Text;

namespace FastFred.Operators;

/// <summary>
/// Reads a table of x and values, as instruments, spreadsheets, NumPy, pandas and Octave write them: text, with or
/// without titles, a header, units and comments, or <c>.npy</c>. Nothing is dropped or sorted in silence. A missing
/// value, a repeated x or a file that could be read in two ways is refused, with the line and the cause.
/// </summary>
public static class SampleFile
{
    /// <summary>Reads the samples, keeping every digit that the precision can hold.</summary>
    /// <typeparam name="T">The working precision.</typeparam>
    /// <param name="path">The file.</param>
    /// <param name="columns">
    /// The columns of x, of the values and perhaps of their imaginary parts, each by its name or its number from 1.
    /// One alone is that of the values. Without any, the file must leave no doubt.
    /// </param>
    /// <param name="note">Told of each thing inferred rather than stated, such as an even spacing.</param>
    /// <exception cref="InvalidDataException">The file is malformed, ambiguous or too large.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static SampleTable<T> Read<T>(
        string path, IReadOnlyList<string>? columns = null, Action<string>? note = null)
        where T : struct, IFloatingPointIeee754<T> =>
        TextFile.Open(path, file => ReadFrom<T>(file, path, columns, note));

    /// <summary>Reads the samples from a stream, such as standard input, and leaves it open.</summary>
    /// <typeparam name="T">The working precision.</typeparam>
    /// <param name="stream">The bytes of the file.</param>
    /// <param name="name">What messages call the stream.</param>
    /// <param name="columns">As for <see cref="Read"/>.</param>
    /// <param name="note">As for <see cref="Read"/>.</param>
    /// <exception cref="InvalidDataException">The content is malformed, ambiguous or too large.</exception>
    public static SampleTable<T> ReadFrom<T>(
        Stream stream, string name, IReadOnlyList<string>? columns = null, Action<string>? note = null)
        where T : struct, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(stream);
        if (columns is { Count: > 3 } || columns?.Any(string.IsNullOrWhiteSpace) == true)
            throw new ArgumentException("Name up to three columns: x, the values, and their imaginary parts.");

        void Note(string remark) => note?.Invoke($"{name}: {remark}");
        var choice = new ColumnChoice(columns ?? [], Note);
        return TextFile.Read(stream, name, FileLimits.SampleMegabytes, content => NpyArray.Begins(content)
            ? new NpyArray(content).Samples<T>(choice, Note)
            : new SampleText<T>(choice, Note).Read(content));
    }
}
