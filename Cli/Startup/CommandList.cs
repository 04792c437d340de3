using FastFred.Cli.Commands;
using FastFred.Cli.Commands.Spectra;
using FastFred.Cli.Paper;

namespace FastFred.Cli.Startup;

/// <summary>The commands of the tool, in the order of the help.</summary>
internal static class CommandList
{
    /// <summary>New instances of the commands whose results can be verified.</summary>
    public static Calculation[] Calculations() =>
    [
        new ConvCommand(),
        new DeconvCommand(),
        new SolveCommand(),
        new EvalCommand(),
        new StatsCommand(),
        new MatrixCommand(),
        new EigCommand(),
        new DetCommand(),
        new PseudospectraCommand(),
    ];

    public static Subcommand[] All() =>
    [
        .. Array.ConvertAll(Calculations(), calculation => calculation.WithOutputOptions()),
        new VerifyCommand(Calculations()),
        new PaperCommand(),
    ];
}
