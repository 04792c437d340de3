using FastFred.Formulas;
using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Cli;

/// <summary>A result that is a function.</summary>
internal sealed class FunctionResult<T>(Fun<T> function) : Result<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private const int ShortTableLength = 11, PointsForSize = 1025;

    public Fun<T> Function => function;

    /// <summary>The argument that the function was read from, whose formula settles its value at a jump.</summary>
    public PreparedFormula<T>? Source { get; init; }

    /// <summary>The points to print by default, where they are not those of the first file of samples.</summary>
    public T[]? Grid { get; init; }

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
        var table = new ValueTable<T>(Values(points, job))
        {
            ValueColumns = function.IsReal ? ["value"] : ["re", "im"],
            Locations = Array.ConvertAll(points, x => (ComplexNumber<T>)x),
            LocationColumns = ["x"],
        };
        return writer => table.WriteCsv(writer, job);
    }

    protected override bool IsPrintedBesideFiles(Job<T> job) => HasChosenPoints(job);

    protected override void Draw(string path) => FunctionPlot.Save(path, [("result", function)]);

    protected override void Store(string path, Job<T> job) => FunctionFile.Save(function, path);

    private static bool HasChosenPoints(Job<T> job) =>
        job.Has(CommonOptions.AtName) || job.Has(CommonOptions.SamplesName);

    private T[] Points(Job<T> job) => job.RealPoints() ?? (job.SampleCount is null && job.Data is { } data
        ? Grid ?? OutputPoints<T>.OfData(data, function, () => function.Domain)
        : EvenlySpaced(job.SampleCount ?? ShortTableLength));

    private ComplexNumber<T>[] Values(T[] points, Job<T> job)
    {
        ComplexNumber<T>[] values = function.Evaluate(points);
        if (function.Pieces.Count > 1 || Source is not null)
            new Jumps<T>(function, Source).Settle(points, values, job);
        return values;
    }

    // The error is relative to the whole function, since a chosen point may well be one of its roots.
    private Comparison ComparePrinted(Job<T> job, FunctionResult<Octuple> exact, Job<Octuple> rerun)
    {
        T[] points = Points(job);
        Interval<Octuple> domain = exact.Function.Domain;
        Octuple[] exactPoints = Array.ConvertAll(exact.Points(rerun), x => Octuple.Clamp(x, domain.Start, domain.End));
        ComplexNumber<T>[] values = Values(points, job);
        ComplexNumber<Octuple>[] expected = exact.Values(exactPoints, rerun);

        T size = function.Evaluate(EvenlySpaced(PointsForSize)).Max(value => value.Magnitude);
        ErrorReport report = Verification.CompareValues(values, expected)
            .RelativeTo(Octuple.Max(Octuple.CreateChecked(size), expected.Max(value => value.Magnitude)));
        Octuple[] errors = Comparison.Differences(values, expected);
        return new Comparison(ErrorKind.Total, report, $"{points[report.Index]}", "x", exactPoints, errors);
    }

    private T[] EvenlySpaced(int count) => OutputPoints<T>.EvenlySpaced(function.Domain, count);
}
