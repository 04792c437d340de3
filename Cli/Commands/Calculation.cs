using System.CommandLine;
using FastFred.Cli.Frame;
using FastFred.Cli.Results;

namespace FastFred.Cli.Commands;

/// <summary>What a calculation gives, which decides the options for its output.</summary>
internal enum ResultKind
{
    Function,
    Matrix,
    Table,
    Number,
}

/// <summary>
/// A command whose answer is data. Printing, saving, plotting and <c>verify</c> work on that data, so they need no code
/// for each command.
/// </summary>
internal abstract class Calculation : Subcommand
{
    private readonly Option<string> output = Syntax.Value(CommonOptions.OutName, "FILE", "");

    protected Calculation(string name, string description, ResultKind kind)
        : base(name, description)
    {
        (Kind, EstimatesErrors) = (kind, kind == ResultKind.Function);
        OutExtensions = kind switch
        {
            ResultKind.Function => [".json", ".csv"],
            ResultKind.Matrix => [".csv", ".txt", ".mtx", ".npy"],
            _ => [".csv"],
        };
    }

    public ResultKind Kind { get; }

    /// <summary>The kinds of file that --out can write.</summary>
    public string[] OutExtensions { get; protected init; }

    /// <summary>
    /// Whether <c>verify</c> also reports the error of the arithmetic alone, on the same coefficients.
    /// </summary>
    public bool SeparatesArithmetic { get; protected init; }

    /// <summary>Whether the command takes --errors, since its table has <see cref="ValueTable{T}.Errors"/>.</summary>
    public bool EstimatesErrors { get; protected init; }

    public abstract Result<T> Compute<T>(Job<T> job)
        where T : struct, IFloatingPointIeee754<T>;

    public override void Execute<T>(Job<T> job)
    {
        CheckOutput(job);
        Answer(job).Present(job);
    }

    /// <summary>The result, or its integral if an option asks for that in its place.</summary>
    public Result<T> Answer<T>(Job<T> job)
        where T : struct, IFloatingPointIeee754<T>
    {
        Result<T> result = Compute(job);
        bool isTail = job.Has(CommonOptions.TailName);
        return isTail || job.Has(CommonOptions.CumulativeName)
            ? ((FunctionResult<T>)result).Integrated(isTail)
            : result;
    }

    /// <summary>Adds the output options, after the command's own so that the help lists them last.</summary>
    public Calculation WithOutputOptions()
    {
        if (Kind == ResultKind.Function)
        {
            Add(CommonOptions.At);
            Add(CommonOptions.Samples);
            Add(CommonOptions.Cumulative);
            Add(CommonOptions.Tail);
        }

        if (EstimatesErrors)
            Add(CommonOptions.Errors);
        output.Description =
            $"Save the result as {string.Join(" or ", OutExtensions)}, by the file's extension; - pipes it.";
        Add(output);
        if (Kind != ResultKind.Number)
            Add(CommonOptions.Plot);
        if (Kind == ResultKind.Function)
            Add(CommonOptions.Log);
        return this;
    }

    /// <summary>Finds the faults in the output options before any long work.</summary>
    public void CheckOutput<T>(Job<T> job)
        where T : struct, IFloatingPointIeee754<T>
    {
        if (job.SampleCount is not null && job.Has(CommonOptions.AtName))
            throw new ArgumentException("Give either --at or --samples, not both.");
        if (job.Has(CommonOptions.CumulativeName) && job.Has(CommonOptions.TailName))
            throw new ArgumentException("Give either --cumulative or --tail, not both.");
        if (job.Has(CommonOptions.LogName) && job.PlotPath is null)
            throw new ArgumentException("--log sets the axis of a plot. Add --plot FILE.svg.");
        _ = Kind == ResultKind.Function ? job.RealPoints()?.Length : job.Points?.Length;
        if (job.OutPath is { } path && !OutputPath.IsStandardOutput(path))
            OutputPath.Check(CommonOptions.OutName, path, OutExtensions);
        if (job.PlotPath is { } plot)
            OutputPath.Check(CommonOptions.PlotName, plot, [".svg"]);
    }
}
