using FastFred.Operators;

namespace FastFred.Cli.Frame;

/// <summary>The name of a file that is to be written.</summary>
internal static class OutputPath
{
    public static string Extension(string path) => Path.GetExtension(path).ToLowerInvariant();

    public static bool IsStandardOutput(string? path) => path is "-" or "/dev/stdout";

    /// <summary>Checks the file without touching it.</summary>
    public static void Check(string option, string path, string[] extensions)
    {
        if (Array.IndexOf(extensions, Extension(path)) < 0)
            throw new ArgumentException($"{option} '{path}': the name must end in {string.Join(" or ", extensions)}.");
        try
        {
            AtomicFile.CheckWritable(path);
        }
        catch (IOException failure)
        {
            throw new ArgumentException($"{option}: {failure.Message}", failure);
        }
    }
}
