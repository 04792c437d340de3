using System.Text.RegularExpressions;

namespace FastFred.Cli.Frame;

/// <summary>What one run of the tool talks to.</summary>
/// <param name="Output">Takes the answer, and nothing else.</param>
/// <param name="Error">Takes summaries, warnings and errors.</param>
/// <param name="IsInteractive">Whether a person is watching, so that progress bars are welcome.</param>
/// <param name="Cancellation">Signals Ctrl-C.</param>
internal sealed partial record Terminal(
    TextWriter Output, TextWriter Error, bool IsInteractive, CancellationToken Cancellation)
{
    public StandardInput Input { get; init; } = StandardInput.Empty;

    /// <summary>Whether the shell may be cmd.exe, for which single quotes are ordinary characters.</summary>
    public bool IsWindows { get; init; } = OperatingSystem.IsWindows();

    // A prime, as in y', follows a letter, so it opens no quotation.
    [GeneratedRegex("""(?<![\w')"])'([^'"\n]+)'(?!\w)""")]
    private static partial Regex Quotation { get; }

    /// <summary>A hint with the quotes that its reader should type.</summary>
    public string ForShell(string text) => IsWindows ? Quotation.Replace(text, "\"$1\"") : text;

    /// <summary>Writes a line to standard error. If that is closed or full, the run goes on without it.</summary>
    public void Tell(string line)
    {
        try
        {
            Error.WriteLine(ForShell(line));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // There is nowhere left to report this.
        }
    }
}
