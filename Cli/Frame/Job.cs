using System.CommandLine;
using FastFred.Formulas;
using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Cli.Frame;

/// <summary>
/// One run of a command at one precision: its surroundings, and the options that every command shares.
/// </summary>
internal sealed partial class Job<T>(ParseResult line, Terminal terminal)
    where T : struct, IFloatingPointIeee754<T>
{
    private ComplexNumber<T>[]? points;
    private T[]? realPoints;
    private Constants? constants;

    /// <summary>The last command named on the line.</summary>
    public Command Command => line.CommandResult.Command;

    public TextWriter Output => terminal.Output;

    public CancellationToken Cancellation => terminal.Cancellation;

    /// <summary>The names that formulas may use.</summary>
    public Constants Constants =>
        constants ??= Find(CommonOptions.LetName) is { } let ? Read(let, Constants.Parse) : Constants.Standard;

    public int Threads =>
        Find(CommonOptions.ThreadsName) is { } threads
            ? Integer(threads, 1, InputLimits.Threads)
            : Environment.ProcessorCount;

    public ParallelOptions Parallel => new() { MaxDegreeOfParallelism = Threads, CancellationToken = Cancellation };

    /// <summary>The points of --at. A rerun without --at has the points that the first run chose.</summary>
    public ComplexNumber<T>[]? Points => points ??=
        Find(CommonOptions.AtName) is { } at ? ReadPoints(at, Constants.Numbers<T>, x => x) : null;

    /// <summary>The relative accuracy to which formulas are resolved, or 0 for the working precision.</summary>
    public T Tolerance { get; set; }

    public int? SampleCount =>
        Find(CommonOptions.SamplesName) is { } count ? Integer(count, 1, InputLimits.Points) : null;

    public string? OutPath => Find(CommonOptions.OutName) is { } path ? Text(path) : null;

    public string? PlotPath => Find(CommonOptions.PlotName) is { } path ? Text(path) : null;

    /// <summary>Whether each row is to be printed with its error.</summary>
    public bool PrintsErrors => Has(CommonOptions.ErrorsName);

    /// <summary>Whether all that is wanted of a function is its values at the points of --at.</summary>
    public bool WantsOnlyValues =>
        Has(CommonOptions.AtName) && !Has(CommonOptions.CumulativeName) && !Has(CommonOptions.TailName)
        && PlotPath is null && OutputPath.Extension(OutPath ?? "") != ".json";

    public bool Has(string optionName) => Find(optionName) is not null;

    public T[]? RealPoints() => realPoints ??=
        Find(CommonOptions.AtName) is { } at ? ReadPoints(at, Constants.Reals<T>, x => x) : null;

    /// <summary>Writes a line of the summary.</summary>
    public void Note(string text) => terminal.Tell(text);

    public void Warn(string text) => terminal.Tell($"warning: {text}");

    /// <summary>Runs long work, under a progress bar if someone is watching.</summary>
    public TResult WithProgress<TResult>(string label, Func<IProgress<double>?, TResult> work)
    {
        if (!terminal.IsInteractive)
            return work(null);
        using var bar = new ProgressBar(label);
        return work(bar);
    }

    /// <summary>The same job in Octuple, with its summaries and warnings silenced.</summary>
    /// <param name="locations">Where the first run gave its values.</param>
    /// <param name="keepsInputs">Whether functions and intervals keep the very digits that this job read.</param>
    public Job<Octuple> Rerun(ComplexNumber<T>[]? locations, bool keepsInputs)
    {
        var rerun = new Job<Octuple>(line, terminal with { Error = TextWriter.Null });
        if (locations is not null && !Has(CommonOptions.AtName))
            rerun.points = Array.ConvertAll(locations, Widening.ToOctuple);
        if (!keepsInputs)
            return rerun;

        foreach ((string name, Fun<T> function) in functions)
            rerun.functions[name] = function.ToPrecision<Octuple>();
        foreach ((Symbol symbol, Interval<T> interval) in intervals)
            rerun.intervals.Add(
                (symbol, new(Octuple.CreateChecked(interval.Start), Octuple.CreateChecked(interval.End))));
        return rerun;
    }

    private Option? Find(string name) => CommandLine.Find(line, name);
}
