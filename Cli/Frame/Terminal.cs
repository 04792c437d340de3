namespace FastFred.Cli;

/// <summary>What one run of the tool talks to.</summary>
/// <param name="Output">Takes the answer, and nothing else.</param>
/// <param name="Error">Takes summaries, warnings and errors.</param>
/// <param name="IsInteractive">Whether a person is watching, so that progress bars are welcome.</param>
/// <param name="Cancellation">Signals Ctrl-C.</param>
internal sealed record Terminal(
    TextWriter Output, TextWriter Error, bool IsInteractive, CancellationToken Cancellation)
{
    /// <summary>Writes a line to standard error. If that is closed or full, the run goes on without it.</summary>
    public void Tell(string line)
    {
        try
        {
            Error.WriteLine(line);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // There is nowhere left to report this.
        }
    }
}
