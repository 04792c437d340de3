using FastFred.Cli.Frame;
using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Cli.Results;

/// <summary>The answer of a calculation, as data that can be printed, saved, drawn and compared.</summary>
internal abstract class Result<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>Draws the result in the SVG file of the given path, in place of the usual picture.</summary>
    public Action<string>? Plot { get; init; }

    /// <summary>Writes the kinds of --out file that this kind of result does not write by itself.</summary>
    public Action<string>? Save { get; init; }

    /// <summary>The points at which the command chose to give its values, for a rerun to use too.</summary>
    public virtual ComplexNumber<T>[]? Locations => null;

    /// <summary>
    /// Does what the output options ask. Standard output comes last, so a run that fails prints nothing.
    /// </summary>
    public void Present(Job<T> job)
    {
        bool savesTable = OutputPath.Extension(job.OutPath ?? "") == ".csv";
        bool prints = (job.OutPath is null && job.PlotPath is null)
            || (IsPrintedBesideFiles(job) && !savesTable && !OutputPath.IsStandardOutput(job.OutPath));

        // A table warns about its values, so none is made that nobody will see.
        Action<TextWriter>? writeCsv = prints || savesTable ? Tabulate(job) : null;
        if (job.PlotPath is { } plot)
            (Plot ?? (path => Draw(path, job)))(plot);
        if (job.OutPath is { } path)
            Write(path, job, writeCsv);
        if (prints)
            writeCsv!(job.Output);
    }

    public void Write(string path, Job<T> job, Action<TextWriter>? writeCsv = null)
    {
        if (OutputPath.IsStandardOutput(path))
            Pipe(job);
        else if (OutputPath.Extension(path) == ".csv")
            AtomicFile.WriteText(path, writeCsv ?? Tabulate(job));
        else if (Save is not null)
            Save(path);
        else
            Store(path, job);
    }

    /// <summary>Measures this result against the same command's result in Octuple.</summary>
    public abstract Comparison Compare(Job<T> job, Result<Octuple> reference, Job<Octuple> rerun, ErrorKind kind);

    /// <summary>Computes what is to be printed, and returns what prints it.</summary>
    protected abstract Action<TextWriter> Tabulate(Job<T> job);

    protected abstract bool IsPrintedBesideFiles(Job<T> job);

    protected virtual void Draw(string path, Job<T> job) => throw new ArgumentException("This result has no plot.");

    /// <summary>Writes to standard output what another command can read back.</summary>
    protected virtual void Pipe(Job<T> job) => Tabulate(job)(job.Output);

    /// <summary>Writes any kind of file but CSV.</summary>
    protected virtual void Store(string path, Job<T> job) =>
        throw new ArgumentException("This result is saved as .csv.");
}
