using System.Text;
using FastFred.Cli.Frame;
using FastFred.Cli.Plots;
using FastFred.Formulas;
using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Cli.Results;

/// <summary>A result that is a function.</summary>
internal sealed class FunctionResult<T>(Fun<T> function) : Result<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private const int ShortTableLength = 11, PointsForSize = 1025;

    private Interval<T>? extent;

    public Fun<T> Function => function;

    /// <summary>What a plot calls it.</summary>
    public string Label { get; init; } = "result";

    /// <summary>The functions to draw beside it. It is compared with the first.</summary>
    public IReadOnlyList<(string Label, Fun<T> Function)> Inputs { get; init; } = [];

    /// <summary>The argument that the function was read from, whose formula settles its value at a jump.</summary>
    public PreparedFormula<T>? Source { get; init; }

    /// <summary>Whether it is known to have no jump at the printed points, which saves looking for one.</summary>
    public bool IsContinuous { get; init; }

    /// <summary>Whether its errors are statistical, so that the command itself says what to trust.</summary>
    public bool IsStatistical { get; init; }

    /// <summary>The points to print by default, where they are not those of the first file of samples.</summary>
    public T[]? Grid { get; init; }

    private Interval<T> Extent => extent ??= Extent<T>.Of(function);

    /// <summary>Its integral up to x, or from x on.</summary>
    public FunctionResult<T> Integrated(bool isTail) => new(
        isTail ? function.TailIntegral() : function.Antiderivative())
    {
        Label = isTail ? "tail" : "cumulative",
        Inputs = [(Label, function)],
        IsContinuous = true,
        IsStatistical = IsStatistical,
        Grid = Grid,
    };

    public override Comparison Compare(Job<T> job, Result<Octuple> reference, Job<Octuple> rerun, ErrorKind kind)
    {
        var exact = (FunctionResult<Octuple>)reference;
        if (kind == ErrorKind.Total && HasChosenPoints(job))
            return ComparePrinted(job, exact, rerun);

        FunctionErrorReport report = kind == ErrorKind.Arithmetic
            ? Verification.CompareSeries(function, exact.Function, job.Cancellation)
            : Verification.Compare(function, exact.Function, job.Cancellation);
        string location = $"{T.CreateSaturating(report.Location)}";
        return new Comparison(kind, report, location, "x", report.Points, report.Errors);
    }

    protected override Action<TextWriter> Tabulate(Job<T> job)
    {
        T[] points = Points(job);
        Sample<T>[] samples = Samples(points, job);
        if (!IsStatistical)
            LostDigits<T>.Warn(job, points, samples, function.HasLostDigitsAt);
        ValueTable<T> table = ValueTable<T>.OfFunction(points, samples, function.IsReal);
        return writer => table.WriteCsv(writer, job);
    }

    protected override bool IsPrintedBesideFiles(Job<T> job) => HasChosenPoints(job);

    protected override void Draw(string path, Job<T> job) =>
        FunctionPlot.Save(path, [.. Inputs, (Label, function)], isLogarithmic: job.Has(CommonOptions.LogName));

    protected override void Store(string path, Job<T> job) => FunctionFile.Save(function, path);

    protected override void Pipe(Job<T> job)
    {
        if (HasChosenPoints(job))
        {
            base.Pipe(job);
            return;
        }

        using var content = new MemoryStream();
        FunctionFile.Write(function, content);
        job.Output.Write(Encoding.UTF8.GetString(content.GetBuffer(), 0, (int)content.Length));
    }

    private static bool HasChosenPoints(Job<T> job) =>
        job.Has(CommonOptions.AtName) || job.Has(CommonOptions.SamplesName);

    private T[] Points(Job<T> job) => job.RealPoints() ?? (job.SampleCount, Grid, job.Data) switch
    {
        (null, { } grid, _) => grid,
        (null, _, { } data) => OutputPoints<T>.OfData(data, function, () => Extent),
        (var count, _, _) => OutputPoints<T>.EvenlySpaced(Extent, count ?? ShortTableLength),
    };

    private Sample<T>[] Samples(T[] points, Job<T> job)
    {
        Sample<T>[] samples = function.Estimate(points);
        if (!IsContinuous && (function.Pieces.Count > 1 || Source is not null))
            new Jumps<T>(function, Source).Settle(points, samples, job);
        return samples;
    }

    // The error is relative to the whole function, since a chosen point may well be one of its roots.
    private Comparison ComparePrinted(Job<T> job, FunctionResult<Octuple> exact, Job<Octuple> rerun)
    {
        T[] points = Points(job);
        Interval<Octuple> domain = exact.Function.Domain;
        if (!domain.IsBounded)
            exact.extent = new(Octuple.CreateChecked(Extent.Start), Octuple.CreateChecked(Extent.End));
        Octuple[] exactPoints = Array.ConvertAll(exact.Points(rerun), x => Octuple.Clamp(x, domain.Start, domain.End));
        ComplexNumber<T>[] values = Array.ConvertAll(Samples(points, job), sample => sample.Value);
        ComplexNumber<Octuple>[] expected = Array.ConvertAll(exact.Samples(exactPoints, rerun), sample => sample.Value);

        Octuple size = Fun.FromPieces(function.Pieces).Evaluate(OutputPoints<T>.EvenlySpaced(Extent, PointsForSize))
            .Select(Widening.ToOctuple).Concat(expected).Max(value => value.IsFinite ? value.Magnitude : Octuple.Zero);
        ErrorReport report = Verification.CompareValues(values, expected).RelativeTo(size);
        Octuple[] errors = Comparison.Differences(values, expected);
        return new Comparison(ErrorKind.Total, report, $"{points[report.Index]}", "x", exactPoints, errors);
    }
}
