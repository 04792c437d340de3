using System.Diagnostics;
using System.Globalization;
using System.Text;
using FastFred.Cli.Frame;
using FastFred.Cli.Startup;
using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Tests;

/// <summary>One run of the tool, in this process or as the program that FASTFRED_TOOL names.</summary>
internal sealed record ToolRun(int ExitCode, string Output, string Error)
{
    /// <summary>The cells of standard output, with the header if there is one.</summary>
    public string[][] Cells =>
        [.. Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(','))];

    /// <summary>The rows below the header, by column name.</summary>
    public Dictionary<string, string>[] Rows
    {
        get
        {
            string[][] cells = Cells;
            return [.. cells.Skip(1).Select(row => cells[0].Zip(row).ToDictionary())];
        }
    }

    public static ToolRun Of(params string[] words) => Piped("", words);

    /// <summary>A run with this text on standard input.</summary>
    public static ToolRun Piped(string input, params string[] words)
    {
        if (Environment.GetEnvironmentVariable("FASTFRED_TOOL") is { } program)
            return Launched(program, input, words);
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        var terminal = new Terminal(output, error, false, TestContext.Current.CancellationToken)
        {
            Input = new StandardInput(() => new MemoryStream(Encoding.UTF8.GetBytes(input))),
            IsWindows = false,
        };
        int exitCode = Tool.Run(words, terminal);
        return new ToolRun(exitCode, output.ToString(), error.ToString());
    }

    /// <summary>Runs a line as a shell would split it, given that it has no quotes within quotes.</summary>
    public static ToolRun OfLine(string line) => Of(Words(line));

    public static string[] Words(string line) =>
    [
        .. line.Split('\'', '"').SelectMany((part, index) =>
            index % 2 == 1 ? [part] : part.Split(' ', StringSplitOptions.RemoveEmptyEntries)),
    ];

    /// <summary>The printed values of a run that must have succeeded, with every digit kept.</summary>
    public ComplexNumber<Octuple>[] Values() =>
    [
        .. Succeeded().Rows.Select(
            row => row.TryGetValue("resolvent_norm", out string cell) || row.TryGetValue("value", out cell)
            ? Parse(cell)
            : new ComplexNumber<Octuple>(Parse(row["re"]), Parse(row["im"]))),
    ];

    /// <summary>The real parts of <see cref="Values"/>, rounded to double.</summary>
    public double[] Doubles() => [.. Values().Select(value => double.CreateChecked(value.Real))];

    public ToolRun Succeeded()
    {
        Assert.True(ExitCode == 0, $"exit {ExitCode}: {Error}");
        return this;
    }

    /// <summary>Asserts a failure that prints nothing on standard output and says <paramref name="cause"/>.</summary>
    public void Failed(int exitCode, string cause)
    {
        Assert.True(ExitCode == exitCode, $"exit {ExitCode}: {Error}{Output}");
        Assert.Empty(Output);
        Assert.Contains(cause, Error, StringComparison.Ordinal);
        Assert.DoesNotContain("Internal fault", Error, StringComparison.Ordinal);
    }

    public static Octuple Parse(string number) =>
        Octuple.Parse(number, NumberStyles.Float, CultureInfo.InvariantCulture);

    private static ToolRun Launched(string program, string input, string[] words)
    {
        using Process tool = Process.Start(new ProcessStartInfo(program, words)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        Task<string> output = tool.StandardOutput.ReadToEndAsync(), error = tool.StandardError.ReadToEndAsync();
        tool.StandardInput.Write(input);
        tool.StandardInput.Close();
        tool.WaitForExit();
        return new(tool.ExitCode, output.Result, error.Result);
    }
}
