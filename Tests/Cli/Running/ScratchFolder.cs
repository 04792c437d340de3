namespace FastFred.Tests;

/// <summary>An empty folder that is deleted with everything in it when the test ends.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("fastfred-").FullName;

    /// <summary>The path of a file in the folder, which is written if <paramref name="text"/> is given.</summary>
    public string File(string name, string? text = null)
    {
        string path = System.IO.Path.Combine(Path, name);
        if (text is not null)
            System.IO.File.WriteAllText(path, text);
        return path;
    }

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
