using System.Diagnostics;
using FastFred.Cli;

namespace FastFred.Tests;

public class ProcessTests
{
    [Fact]
    public async Task AClosedPipeIsNoError()
    {
        var start = new ProcessStartInfo(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [typeof(Tool).Assembly.Location, "eval", "1/2 on [0,1]", "--samples", "100000"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["LC_ALL"] = "de_DE.UTF-8" },
        };
        CancellationToken cancellation = TestContext.Current.CancellationToken;
        using Process tool = Process.Start(start);

        Assert.Equal("x,value", await tool.StandardOutput.ReadLineAsync(cancellation));
        Assert.Equal("0,0.5", await tool.StandardOutput.ReadLineAsync(cancellation));
        tool.StandardOutput.Close();
        Assert.DoesNotContain("error", await tool.StandardError.ReadToEndAsync(cancellation), StringComparison.Ordinal);
        await tool.WaitForExitAsync(cancellation);
        Assert.Equal(0, tool.ExitCode);
    }
}
