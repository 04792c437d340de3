using System.CommandLine;

namespace FastFred.Cli.Frame;

/// <summary>
/// The options that mean the same in every command. Each use gets a fresh instance, which belongs to one command,
/// and a job finds it by name.
/// </summary>
internal static class CommonOptions
{
    public const string AtName = "--at", SamplesName = "--samples", OutName = "--out", PlotName = "--plot";
    public const string PrecisionName = "--precision", ThreadsName = "--threads", LetName = "--let";
    public const string ErrorsName = "--errors", LogName = "--log";
    public const string CumulativeName = "--cumulative", TailName = "--tail";

    public static Option<string> At =>
        Syntax.Value(AtName, "x1,x2,...|FILE", "Print the values at these points, or at those of a file of samples.");

    public static Option<string> Samples =>
        Syntax.Value(SamplesName, "N", "Print the values at N equally spaced points.");

    public static Option<bool> Errors =>
        Syntax.Flag(ErrorsName, "Add a last column with the estimated absolute error of each row.");

    public static Option<bool> Cumulative => Syntax.Flag(CumulativeName, "Give the result's integral up to x.");

    public static Option<bool> Tail => Syntax.Flag(TailName, "Give the result's integral from x on.");

    public static Option<bool> Log => Syntax.Flag(LogName, "Draw the modulus on a logarithmic axis.");

    public static Option<string> Plot => Syntax.Value(PlotName, "FILE.svg", "Draw the result.");

    public static Option<string> Let =>
        Syntax.Value(LetName, "a=2;b=a/3", "Name constants for every formula of the command.");

    public static Option<string> Precision =>
        Syntax.Value(PrecisionName, "double|double-double|octuple", "About 16, 32 or 77 digits. [default: double]");

    public static Option<string> Threads => Syntax.Value(ThreadsName, "N", "Use at most N threads. [default: all]");
}
