using System.CommandLine;
using FastFred.Cli.Frame;

namespace FastFred.Cli.Commands;

/// <summary>A command of the tool, written once for every precision.</summary>
internal abstract class Subcommand(string name, string description) : Command(name, description)
{
    /// <summary>Command lines for the help, without the leading <c>fastfred</c>.</summary>
    public string[] Examples { get; protected init; } = [];

    public abstract void Execute<T>(Job<T> job)
        where T : struct, IFloatingPointIeee754<T>;
}
