using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using FastFred.Cli.Commands;
using FastFred.Cli.Frame;
using FastFred.Precision;

namespace FastFred.Cli.Startup;

/// <summary>The whole tool as one function, from words to an exit code.</summary>
internal static class Tool
{
    public static int Run(string[] words, Terminal terminal)
    {
        CultureInfo culture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            try
            {
                Dispatch(words, terminal);
            }
            finally
            {
                terminal.Output.Flush();
            }

            return 0;
        }
        catch (Exception failure)
        {
            (int exitCode, string message) = Failure.Describe(failure);
            terminal.Tell($"error: {message}");
            return exitCode;
        }
        finally
        {
            CultureInfo.CurrentCulture = culture;
        }
    }

    private static void Dispatch(string[] words, Terminal terminal)
    {
        // Neither -x nor @name may be given a meaning of its own: they can start a formula and a path.
        var configuration = new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null };
        if (words is [] or ["help", ..])
            words = [.. words.Skip(1), "--help"];
        ParseResult line = Root().Parse(words, configuration);
        if (line.Action is { ClearsParseErrors: true })
        {
            using var help = new StringWriter { NewLine = terminal.Output.NewLine };
            line.Invoke(new() { Output = help, Error = terminal.Error, EnableDefaultExceptionHandler = false });
            terminal.Output.Write(terminal.ForShell(help.ToString()));
            return;
        }

        CommandLine.Check(line);

        // In 'verify conv' it is verify that runs.
        CommandResult outermost = line.CommandResult;
        while (outermost.Parent is CommandResult { Command: Subcommand } parent)
            outermost = parent;
        var command = (Subcommand)outermost.Command;
        switch (CommandLine.Choice(line, CommandLine.Find(line, CommonOptions.PrecisionName), Precisions.Names))
        {
            case "double":
                Execute<double>(command, line, terminal);
                break;
            case "double-double":
                Execute<DoubleDouble>(command, line, terminal);
                break;
            default:
                Execute<Octuple>(command, line, terminal);
                break;
        }
    }

    private static void Execute<T>(Subcommand command, ParseResult line, Terminal terminal)
        where T : struct, IFloatingPointIeee754<T>
    {
        var job = new Job<T>(line, terminal);
        _ = (job.Constants, job.Threads);
        command.Execute(job);
    }

    private static Command Root()
    {
        var root = new Command("fastfred", Help.Introduction);
        foreach (Subcommand command in CommandList.All())
            root.Add(command);
        Option[] shared = [CommonOptions.Let, CommonOptions.Precision, CommonOptions.Threads, Help.Option()];
        foreach (Option option in shared)
        {
            option.Recursive = true;
            root.Add(option);
        }

        root.Add(new VersionOption());
        return root;
    }
}
