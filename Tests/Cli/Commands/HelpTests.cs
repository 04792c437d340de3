using System.Text.RegularExpressions;
using FastFred.Cli.Startup;

namespace FastFred.Tests;

public partial class HelpTests
{
    public static TheoryData<string> Commands => [.. CommandList.All().Select(command => command.Name)];

    [Theory]
    [MemberData(nameof(Commands))]
    public void EveryCommandHasExamplesThatRun(string name)
    {
        Assert.Contains($"  fastfred {name}", ToolRun.Of("--help").Succeeded().Output, StringComparison.Ordinal);
        string help = ToolRun.Of(name, "--help").Succeeded().Output;
        using var folder = new ScratchFolder();
        foreach (string example in CommandList.All().Single(command => command.Name == name).Examples)
        {
            Assert.Contains(example, help, StringComparison.Ordinal);

            // The paper's examples are long, and have tests of their own.
            if (name != "paper")
                ToolRun.Of([.. ToolRun.Words(example).Select(Relocate)]).Succeeded();
        }

        string Relocate(string word) => FileName().IsMatch(word) ? folder.File(word) : word;
    }

    [GeneratedRegex(@"^[\w-]+\.(json|csv|svg|mtx|npy)$")]
    private static partial Regex FileName();
}
