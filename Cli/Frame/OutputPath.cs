namespace FastFred.Cli;

/// <summary>Checks a file that is to be written, without touching it.</summary>
internal static class OutputPath
{
    public static string Extension(string path) => Path.GetExtension(path).ToLowerInvariant();

    public static void Check(string option, string path, string[] extensions)
    {
        if (Array.IndexOf(extensions, Extension(path)) < 0)
            throw new ArgumentException($"{option} '{path}': the name must end in {string.Join(" or ", extensions)}.");
        if (Directory.Exists(path))
            throw new ArgumentException($"{option} '{path}' is a folder. Name a file.");

        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        if (!Directory.Exists(folder))
            throw new ArgumentException($"{option} '{path}': the folder '{folder}' does not exist. Create it first.");
        try
        {
            // Writes are atomic: they make a new file beside the old one.
            File.Create(Path.Combine(folder, Path.GetRandomFileName()), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new ArgumentException(
                $"{option} '{path}': files cannot be written in '{folder}'. Choose another folder.");
        }
    }
}
