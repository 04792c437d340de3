using System.CommandLine;
using FastFred.Cli.Frame;
using FastFred.Cli.Plots;
using FastFred.Cli.Results;
using FastFred.Operators;

namespace FastFred.Cli.Commands.Spectra;

/// <summary>Eigenvalues and eigenfunctions.</summary>
internal sealed class EigCommand : OperatorCommand
{
    private const int DefaultCount = 6;

    private readonly Option<string> count =
        Syntax.Value("--count", "N", $"How many eigenvalues. [default: {DefaultCount}]");

    private readonly Option<string> functions = Syntax.Value(
        "--eigenfunctions", "j1,j2,...", "Print, plot or save these eigenfunctions, numbered from 0. [default: 0]");

    public EigCommand()
        : base("eig", "Find the eigenvalues of a convolution operator, largest modulus first.", ResultKind.Table)
    {
        Add(count);
        Add(functions);
        Add(CommonOptions.At);
        Add(CommonOptions.Samples);
        OutExtensions = [".csv", ".json"];
        EstimatesErrors = true;
        Examples =
        [
            "eig --kernel 'sin(10*x)/(pi*x)' --on '[-1,1]' --count 8",
            "eig --kernel 'exp(-abs(x))' --on '[0,1]' --eigenfunctions 0,1,2 --plot modes.svg",
            "eig --kernel '-log(abs(x))' --on '[-1,1]' --eigenfunctions 1 --samples 5",
        ];
    }

    public override Result<T> Compute<T>(Job<T> job)
    {
        int wanted = job.Has(count) ? job.Integer(count, 1, InputLimits.Points) : DefaultCount;
        int[] chosen = Chosen(job, wanted);
        IReadOnlyList<Eigenpair<T>> pairs =
            Study(job, "eigenvalues", convolution => convolution.Eigenpairs(wanted, job.Parallel));
        Summarize(job, pairs);
        (int Index, Fun<T> Function)[] modes = [.. chosen.Select(index => (index, Eigenfunction(pairs, index)))];
        (string, Fun<T>)[] labelled = [.. modes.Select(mode => ($"eigenfunction {mode.Index}", mode.Function))];

        ValueTable<T> table = HasPoints(job) ? Tabulate(job, labelled) : new([.. pairs.Select(pair => pair.Value)])
        {
            Errors = [.. pairs.Select(pair => pair.Error)],
            IsUnordered = true,
        };
        return new TableResult<T>(table)
        {
            Plot = job.Has(functions) || HasPoints(job)
                ? path => FunctionPlot.Save(path, labelled)
                : path => EigenvaluePlot.Save(path, Values(pairs, resolved: true), Values(pairs, resolved: false)),
            Save = path => Save(job, path, modes),
        };
    }

    private static bool HasPoints<T>(Job<T> job)
        where T : struct, IFloatingPointIeee754<T> =>
        job.Has(CommonOptions.AtName) || job.Has(CommonOptions.SamplesName);

    // Several functions follow one another, and a first column tells them apart.
    private static ValueTable<T> Tabulate<T>(Job<T> job, (string Label, Fun<T> Function)[] modes)
        where T : struct, IFloatingPointIeee754<T>
    {
        T[] points = job.RealPoints() ?? OutputPoints<T>.EvenlySpaced(modes[0].Function.Domain, job.SampleCount!.Value);
        InputLimits.Check((long)points.Length * modes.Length, InputLimits.Points, "values", "Ask for fewer.");
        Sample<T>[][] samples = Array.ConvertAll(modes, mode => mode.Function.Estimate(points));
        foreach (((_, Fun<T> function), Sample<T>[] values) in modes.Zip(samples))
            LostDigits<T>.Warn(job, points, values, function.HasLostDigitsAt);
        return ValueTable<T>.OfFunction(
            [.. modes.SelectMany(_ => points)],
            [.. samples.SelectMany(values => values)],
            Array.TrueForAll(modes, mode => mode.Function.IsReal),
            modes.Length == 1 ? null : [.. modes.SelectMany(mode => points.Select(_ => mode.Label))]);
    }

    private static ComplexNumber<T>[] Values<T>(IEnumerable<Eigenpair<T>> pairs, bool resolved)
        where T : struct, IFloatingPointIeee754<T> =>
        [.. pairs.Where(pair => pair.IsResolved == resolved).Select(pair => pair.Value)];

    private static Fun<T> Eigenfunction<T>(IReadOnlyList<Eigenpair<T>> pairs, int index)
        where T : struct, IFloatingPointIeee754<T> =>
        pairs[index].Function ?? throw new NumericalException(
            $"Eigenvalue {index} is zero or lost in rounding, so its eigenfunction is not determined. "
            + "Choose an earlier one or a wider --precision.");

    private static void Summarize<T>(Job<T> job, IReadOnlyList<Eigenpair<T>> pairs)
        where T : struct, IFloatingPointIeee754<T>
    {
        int resolved = pairs.Count(pair => pair.IsResolved);
        foreach ((int index, Eigenpair<T> pair) in pairs.Take(resolved).Index())
            job.Note($"eigenvalue {index}: error {Brief(pair.Error)}, condition {Brief(pair.Condition)}");

        (int Index, T Error)[] poor = [.. pairs.Take(resolved)
            .Select((pair, index) => (index, pair.Error / pair.Value.Magnitude)).Where(entry => IsPoor(entry.Item2))];
        if (poor.Length > 0)
        {
            (int worst, T error) = poor.MaxBy(entry => entry.Error);
            string which = poor.Length > 1 ? $", the worst of {poor.Length} that have lost half their digits" : "";
            job.Warn(Distrust($"eigenvalue {worst}{which}", error));
        }

        if (resolved == pairs.Count)
            return;
        string subject = resolved + 1 == pairs.Count
            ? $"Eigenvalue {resolved} is"
            : $"Eigenvalues {resolved} to {pairs.Count - 1} are";
        job.Warn(T.IsZero(pairs[^1].Error)
            ? "The kernel vanishes on one side of 0 or on both, so the spectrum is the single point 0."
            : $"{subject} zero or lost in rounding (modulus below {Brief(pairs[^1].Error)}) and printed as 0. "
                + "A wider --precision may resolve more.");
    }

    // A file holds one function, so several go to u-0.json, u-1.json and so on.
    private static void Save<T>(Job<T> job, string path, (int Index, Fun<T> Function)[] modes)
        where T : struct, IFloatingPointIeee754<T>
    {
        foreach ((int index, Fun<T> function) in modes)
        {
            string name =
                modes.Length == 1 ? path : $"{Path.ChangeExtension(path, null)}-{index}{Path.GetExtension(path)}";
            FunctionFile.Save(function, name);
            job.Note($"eigenfunction {index}: saved in {name}");
        }
    }

    private int[] Chosen<T>(Job<T> job, int wanted)
        where T : struct, IFloatingPointIeee754<T>
    {
        bool isShown = HasPoints(job) || (job.OutPath is { } path && OutputPath.Extension(path) == ".json");
        if (!job.Has(functions))
            return isShown ? [0] : [];
        if (!isShown && job.PlotPath is null)
        {
            throw new ArgumentException(
                "--eigenfunctions needs a place: add --at, --samples, --plot FILE.svg or --out FILE.json.");
        }

        T[] numbers = job.Reals(functions);
        return numbers.All(number => T.IsInteger(number) && number >= T.Zero && number < T.CreateChecked(wanted))
            ? [.. numbers.Select(int.CreateChecked).Distinct()]
            : throw new ArgumentException(
                $"--eigenfunctions takes whole numbers from 0 to {wanted - 1}. Raise --count for later ones.");
    }
}
