using FastFred.Cli.Frame;
using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Cli.Results;

/// <summary>A result that is a list of numbers.</summary>
internal sealed class TableResult<T>(ValueTable<T> table) : Result<T>
    where T : struct, IFloatingPointIeee754<T>
{
    public ValueTable<T> Table => table;

    public override ComplexNumber<T>[]? Locations => table.Locations;

    public override Comparison Compare(Job<T> job, Result<Octuple> reference, Job<Octuple> rerun, ErrorKind kind)
    {
        ComplexNumber<Octuple>[] values = Array.ConvertAll(table.Values, Widening.ToOctuple);
        ComplexNumber<Octuple>[] expected = ((TableResult<Octuple>)reference).Table.Values;
        if (expected.Length < values.Length)
            throw new NumericalException($"Only {expected.Length} of the {values.Length} values exist in octuple.");
        expected = table.IsUnordered ? NearestTo(values, [.. expected]) : expected[..values.Length];

        ErrorReport report = Verification.CompareValues(
            table.Values, expected, table.IsRelativeToEach ? ErrorScale.Each : ErrorScale.Largest);
        Octuple[] errors = Comparison.Differences(values, expected);
        string location = table.Names?[report.Index] ?? table.Locations?[report.Index] switch
        {
            null => $"row {report.Index + 1}",
            { } z => table.LocationColumns is [_] ? $"{z.Real}" : $"{z}",
        };
        return new Comparison(kind, report, location, "row", Comparison.Count(errors.Length, 1), errors);
    }

    protected override Action<TextWriter> Tabulate(Job<T> job) => writer => table.WriteCsv(writer, job);

    protected override bool IsPrintedBesideFiles(Job<T> job) => !table.IsBulky || job.Has(CommonOptions.AtName);

    private static ComplexNumber<Octuple>[] NearestTo(
        ComplexNumber<Octuple>[] values, List<ComplexNumber<Octuple>> unused) =>
        Array.ConvertAll(values, value =>
        {
            ComplexNumber<Octuple> nearest = unused.MinBy(candidate => (candidate - value).Magnitude);
            unused.Remove(nearest);
            return nearest;
        });
}
