using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Cli;

/// <summary>A result that is a function.</summary>
internal sealed class FunctionResult<T>(Fun<T> function) : Result<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private const int ShortTableLength = 11;

    public Fun<T> Function => function;

    /// <summary>The argument that the function was read from, whose formula settles its value at a jump.</summary>
    public FunctionArgument<T>? Source { get; init; }

    public override Comparison Compare(Result<Octuple> reference, Job<Octuple> rerun, ErrorKind kind)
    {
        Fun<Octuple> exact = ((FunctionResult<Octuple>)reference).Function;
        FunctionErrorReport report = kind == ErrorKind.Arithmetic
            ? Verification.CompareSeries(function, exact, rerun.Cancellation)
            : ChosenPoints(rerun, exact.Domain) is { } points
                ? Verification.CompareAt(function, exact, points, rerun.Cancellation)
                : Verification.Compare(function, exact, rerun.Cancellation);
        return new Comparison(
            kind, report, $"{T.CreateSaturating(report.Location)}", "x", report.Points, report.Errors);
    }

    protected override Action<TextWriter> Tabulate(Job<T> job)
    {
        T[] points = ChosenPoints(job, function.Domain) ?? EvenlySpaced(function.Domain, ShortTableLength);
        ComplexNumber<T>[] values = function.Evaluate(points);
        var locations = new ComplexNumber<T>[points.Length];
        for (int row = 0; row < points.Length; row++)
            locations[row] = points[row];
        if (function.Pieces.Count > 1 || Source?.HasSwitches == true)
            new Jumps<T>(function, Source).Settle(points, values, job);

        return new Table<T>(values)
        {
            ValueColumns = function.IsReal ? ["value"] : ["re", "im"],
            Locations = locations,
            LocationColumns = ["x"],
        }.WriteCsv;
    }

    protected override bool IsPrintedBesideFiles(Job<T> job) =>
        job.Has(CommonOptions.AtName) || job.Has(CommonOptions.SamplesName);

    protected override void Draw(string path) => FunctionPlot.Save(path, [("result", function)]);

    protected override void Store(string path, Job<T> job) => FunctionFile.Save(function, path);

    private static TAny[]? ChosenPoints<TAny>(Job<TAny> job, Interval<TAny> domain)
        where TAny : struct, IFloatingPointIeee754<TAny> =>
        job.SampleCount is { } count ? EvenlySpaced(domain, count) : job.RealPoints();

    // A weighted mean of the ends rounds once, so that points such as 0.2 come out as they would be typed.
    private static TAny[] EvenlySpaced<TAny>(Interval<TAny> domain, int count)
        where TAny : struct, IFloatingPointIeee754<TAny>
    {
        if (count == 1)
            return [domain.Start + domain.Length * Roundoff<TAny>.Half];
        var points = new TAny[count];
        TAny steps = TAny.CreateChecked(count - 1);
        for (int index = 1; index < count - 1; index++)
        {
            TAny taken = TAny.CreateChecked(index);
            TAny mean = (domain.Start * (steps - taken) + domain.End * taken) / steps;
            points[index] = mean >= domain.Start && mean <= domain.End
                ? mean
                : domain.Start + domain.Length * (taken / steps);
        }

        (points[0], points[^1]) = (domain.Start, domain.End);
        return points;
    }
}
