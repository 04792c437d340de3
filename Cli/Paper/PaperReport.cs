using System.Globalization;
using FastFred.Cli.Frame;

namespace FastFred.Cli.Paper;

/// <summary>Where one example puts its results and figures.</summary>
internal sealed class PaperReport<T>(Job<T> job, string example, string folder)
    where T : struct, IFloatingPointIeee754<T>
{
    public const string Header = "example,quantity,computed,paper";

    public Job<T> Job => job;

    /// <summary>Prints a row. Its texts hold no commas.</summary>
    public void Print(string quantity, object computed, string claim) =>
        job.Output.WriteLine(FormattableString.Invariant($"{example},{quantity},{computed},{claim}"));

    /// <summary>Prints the size of an error, of which only the leading digits mean anything.</summary>
    public void PrintError<TError>(string quantity, TError error, string claim)
        where TError : INumber<TError> =>
        Print(quantity, double.CreateChecked(error).ToString("0.00e+00;;0", CultureInfo.InvariantCulture), claim);

    public void Draw(string name, Action<string> save)
    {
        string path = Path.Combine(folder, $"{name}.svg");
        save(path);
        job.Note($"wrote {path}");
    }
}
