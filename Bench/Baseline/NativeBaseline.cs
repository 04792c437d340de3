using System.Diagnostics;
using System.Globalization;

namespace FastFred.Bench;

/// <summary>Runs published.cpp, the paper's algorithm in C++, through the script that builds it.</summary>
internal static class NativeBaseline
{
    /// <summary>The numbers that it prints; its header gives the usage.</summary>
    public static double[] Run(params string[] arguments)
    {
        string script = Path.Combine(AppContext.BaseDirectory, "Baseline", "run");
        var start = new ProcessStartInfo("bash", [script, .. arguments]) { RedirectStandardOutput = true };
        using Process process = Process.Start(start) ?? throw new InvalidOperationException("bash did not start.");
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new NotSupportedException("The baseline failed. It needs g++, libmpfr-dev and libqd-dev.");
        return [.. output.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Select(number => double.Parse(number, CultureInfo.InvariantCulture))];
    }
}
