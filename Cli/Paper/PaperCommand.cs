using System.CommandLine;
using FastFred.Cli.Commands;
using FastFred.Cli.Frame;
using FastFred.Precision;

namespace FastFred.Cli.Paper;

/// <summary>
/// Recomputes the examples of Liu, Deng and Xu's paper, and sets each result beside the paper's claim.
/// </summary>
internal sealed class PaperCommand : Subcommand
{
    private const string All = "all", DefaultFolder = "paper-figures";
    private const int OctupleMultiple = 4;

    private static readonly string[] Names = ["recursion", "volterra", "weierstrass", "love", "pseudospectra"];

    private readonly Argument<string> example =
        Syntax.OptionalArgument("example", $"One of {string.Join(", ", Names)}. [default: {All}]");

    private readonly Option<string> folder =
        Syntax.Value(CommonOptions.OutName, "DIR", $"The folder for the figures. [default: {DefaultFolder}]");

    private readonly Option<string> fresnel =
        Syntax.Value("--fresnel", "F", "The Fresnel number of the pseudospectra. [default: 64*pi, or 4*pi in octuple]");

    private readonly Option<string> grid = Syntax.Value(
        "--grid", "N", "Their grid points each way. [default: 200, or 40 in extended precision]");

    public PaperCommand()
        : base("paper", "Recompute the examples of the paper behind the method, and draw its figures.")
    {
        Add(example);
        Add(folder);
        Add(fresnel);
        Add(grid);
        Examples = ["paper --out figures", "paper recursion --precision double-double"];
    }

    public override void Execute<T>(Job<T> job)
    {
        string chosen = job.Choice(example, [All, .. Names]);
        if (chosen is not (All or "pseudospectra") && (job.Has(fresnel) || job.Has(grid)))
            throw new ArgumentException("--fresnel and --grid belong to the example 'pseudospectra'. Leave them out.");

        // The paper's operator would take octuple far longer than anyone expects of a default.
        int multiple = typeof(T) == typeof(Octuple) ? OctupleMultiple : LaserExample.PaperMultiple;
        T fresnelNumber = job.Has(fresnel) ? job.Real(fresnel) : T.CreateChecked(multiple) * T.Pi;
        if (fresnelNumber <= T.Zero)
            throw new ArgumentException("--fresnel: the Fresnel number must be positive.");
        int points = job.Has(grid) ? job.Integer(grid, 2, (int)Math.Sqrt(InputLimits.GridPoints))
            : typeof(T) == typeof(double) ? 200 : 40;
        string figures = CreateFolder(job.Text(folder) ?? DefaultFolder);

        Action<PaperReport<T>>[] examples =
        [
            RecursionExample.Run, VolterraExample.Run, WeierstrassExample.Run, LoveExample.Run,
            report => LaserExample.Run(report, fresnelNumber, points),
        ];
        if (typeof(T) != typeof(double))
            job.Note("The paper's claims are for double precision.");
        job.Output.WriteLine(PaperReport<T>.Header);
        foreach (var (name, run) in Names.Zip(examples).Where(pair => chosen == All || chosen == pair.First))
        {
            job.Cancellation.ThrowIfCancellationRequested();
            run(new PaperReport<T>(job, name, figures));
            job.Output.Flush();
        }
    }

    private static string CreateFolder(string path)
    {
        if (string.IsNullOrWhiteSpace(path) || File.Exists(path))
            throw new ArgumentException($"{CommonOptions.OutName} '{path}' is not a folder. Name one for the figures.");
        Directory.CreateDirectory(path);
        OutputPath.Check(CommonOptions.OutName, Path.Combine(path, "figure.svg"), [".svg"]);
        return path;
    }
}
