namespace FastFred.Operators.Files.Text;

/// <summary>
/// Finds the file that the system means by a path. .NET removes each <c>..</c> from the text, but on Unix it leads to
/// the parent of where the links before it have led, which may be somewhere else altogether.
/// </summary>
internal static class PhysicalPath
{
    // As in Linux.
    private const int MostLinks = 40;

    /// <summary>The full path with no link in it, except a last one that stands for an open file.</summary>
    /// <exception cref="IOException">The links form a loop, or a folder before <c>..</c> does not exist.</exception>
    public static string Of(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            var file = new FileInfo(path);
            return (file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true)!).FullName;
        }

        string resolved = Path.IsPathRooted(path) ? "/" : Environment.CurrentDirectory;
        var pending = new Stack<string>(Enumerable.Reverse(path.Split('/')));
        for (int links = 0; pending.TryPop(out string? name);)
        {
            string next = Path.Join(resolved, name);
            if (name is "" or "." or "..")
            {
                if (!Directory.Exists(resolved))
                    throw new DirectoryNotFoundException($"The folder {resolved} does not exist.");
                resolved = name == ".." ? Path.GetDirectoryName(resolved) ?? "/" : resolved;
            }
            else if ((pending.Count == 0 && IsDescriptor(next)) || new FileInfo(next).LinkTarget is not { } target)
                resolved = next;
            else if (++links > MostLinks)
                throw new IOException("its symbolic links form a loop.");
            else
            {
                resolved = Path.IsPathRooted(target) ? "/" : resolved;
                foreach (string part in Enumerable.Reverse(target.Split('/')))
                    pending.Push(part);
            }
        }

        return resolved;
    }

    /// <summary>Whether a physical path stands for a file that a process has open, such as a pipe.</summary>
    public static bool IsDescriptor(string path) =>
        path.Split('/') is ["", "dev", "fd", _] or ["", "proc", .., "fd", _];
}
