using System.CommandLine;

namespace FastFred.Cli;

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
        Kind = kind;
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
        Compute(job).Present(job);
    }

    /// <summary>Adds the output options, after the command's own so that the help lists them last.</summary>
    public Calculation WithOutputOptions()
    {
        if (Kind == ResultKind.Function)
        {
            Add(CommonOptions.At);
            Add(CommonOptions.Samples);
        }

        if (EstimatesErrors)
            Add(CommonOptions.Errors);
        output.Description = $"Save the result as {string.Join(" or ", OutExtensions)}, by the file's extension.";
        Add(output);
        if (Kind != ResultKind.Number)
            Add(CommonOptions.Plot);
        return this;
    }

    /// <summary>Finds the faults in the output options before any long work.</summary>
    public void CheckOutput<T>(Job<T> job)
        where T : struct, IFloatingPointIeee754<T>
    {
        if (job.SampleCount is not null && job.Has(CommonOptions.AtName))
            throw new ArgumentException("Give either --at or --samples, not both.");
        _ = Kind == ResultKind.Function ? job.RealPoints()?.Length : job.Points?.Length;
        if (job.OutPath is { } path)
            OutputPath.Check(CommonOptions.OutName, path, OutExtensions);
        if (job.PlotPath is { } plot)
            OutputPath.Check(CommonOptions.PlotName, plot, [".svg"]);
    }
}
