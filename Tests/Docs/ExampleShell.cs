using System.Text.RegularExpressions;

namespace FastFred.Tests;

/// <summary>
/// As much of a shell as the manual needs, so that its commands run in this process and on every system: the tool,
/// with quotes, comments and &gt; FILE, and printf or echo to make its input. Other commands are passed over.
/// A comment may show the values that the command must print.
/// </summary>
internal static partial class ExampleShell
{
    public static void Run(string block)
    {
        foreach (string line in block.Replace("\\\n", " ").Split('\n'))
        {
            Match[] tokens = [.. Word.Matches(line).TakeWhile(word => word.Value[0] is not ('#' or '|'))];
            string[] words = [.. tokens.Select(word => Quoted.Replace(word.Value, "$1$2"))];
            string file = null;
            if (tokens is [.., { Value: ">" }, _])
                (words, file) = (words[..^2], words[^1]);
            string output = words switch
            {
                ["fastfred", .. var arguments] => RunTool(line, tokens, arguments),
                ["dotnet", "run", "-c", "Release", "--project", "Cli", "--", .. var arguments] =>
                    RunTool(line, tokens, arguments),
                ["printf", @"%s\n", .. var items] => string.Concat(items.Select(item => item + "\n")),
                ["printf", var format] => format.Replace(@"\n", "\n").Replace(@"\t", "\t"),
                ["echo", .. var items] => string.Join(' ', items) + "\n",
                _ => null,
            };
            if (output is not null && Regex.Match(line, " # " + ShownValues.Comment) is { Success: true } comment)
                ShownValues.CheckTable(comment.Groups[1].Value, output);
            if (file is not null && output is not null)
                File.WriteAllText(file, output);
        }
    }

    private static string RunTool(string line, Match[] tokens, string[] arguments)
    {
        Assert.False(
            tokens.Any(word => Special.IsMatch(Quoted.Replace(word.Value, ""))), $"A shell needs quotes in: {line}");
        ToolRun run = ToolRun.Of(arguments);
        Assert.True(run.ExitCode == 0, $"{line}\nexit {run.ExitCode}: {run.Error}");
        return run.Output;
    }

    [GeneratedRegex("""(?:'[^']*'|"[^"]*"|[^\s'"])+""")]
    private static partial Regex Word { get; }

    [GeneratedRegex("'([^']*)'|\"([^\"]*)\"")]
    private static partial Regex Quoted { get; }

    // Bash refuses or splits at some of these, and zsh refuses a pattern that matches no file.
    [GeneratedRegex(@"[()\[\];&<*?$]")]
    private static partial Regex Special { get; }
}
