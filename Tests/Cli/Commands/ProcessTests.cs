using System.Diagnostics;
using FastFred.Cli.Startup;

namespace FastFred.Tests;

public class ProcessTests
{
    [Fact]
    public async Task AClosedPipeIsNoError()
    {
        CancellationToken cancellation = TestContext.Current.CancellationToken;
        using Process tool = Start("eval", "1/2 on [0,1]", "--samples", "100000");

        Assert.Equal("x,value", await tool.StandardOutput.ReadLineAsync(cancellation));
        Assert.Equal("0,0.5", await tool.StandardOutput.ReadLineAsync(cancellation));
        tool.StandardOutput.Close();
        Assert.DoesNotContain("error", await tool.StandardError.ReadToEndAsync(cancellation), StringComparison.Ordinal);
        await tool.WaitForExitAsync(cancellation);
        Assert.Equal(0, tool.ExitCode);
    }

    [Fact]
    public async Task ASignalDuringASaveLeavesTheOldFileAndNoOther()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no kill.");
        CancellationToken cancellation = TestContext.Current.CancellationToken;
        using var folder = new ScratchFolder();
        string path = folder.File("h.csv", "old");
        using Process tool = Start("eval", "x on [0,1]", "--samples", "3e5", "--precision", "octuple", "--out", path);
        while (!tool.HasExited && !new DirectoryInfo(folder.Path).EnumerateFiles("*.tmp").Any(IsBeingWritten))
            await Task.Delay(1, cancellation);

        using Process kill = Process.Start("sh", ["-c", $"kill -TERM {tool.Id}"]);
        await tool.WaitForExitAsync(cancellation);
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Path))));

        static bool IsBeingWritten(FileInfo file) => file.Exists && file.Length > 0;
    }

    private static Process Start(params string[] words) => Process.Start(new ProcessStartInfo(
        Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", [typeof(Tool).Assembly.Location, .. words])
    {
        RedirectStandardOutput = true,
        RedirectStandardError = true,
        Environment = { ["LC_ALL"] = "de_DE.UTF-8" },
    });
}
