using System.Globalization;
using FastFred.Cli.Frame;
using FastFred.Operators;

namespace FastFred.Cli.Results;

/// <summary>
/// Values, each at a location or in a plain list. One column name prints a real part, and two print both parts.
/// </summary>
internal sealed class ValueTable<T>(ComplexNumber<T>[] values)
    where T : struct, IFloatingPointIeee754<T>
{
    public ComplexNumber<T>[] Values => values;

    public string[] ValueColumns { get; init; } = ["re", "im"];

    /// <summary>The estimated absolute error of each value.</summary>
    public T[]? Errors { get; init; }

    /// <summary>What each value is, for a first column.</summary>
    public string[]? Names { get; init; }

    public ComplexNumber<T>[]? Locations { get; init; }

    public string[] LocationColumns { get; init; } = ["re", "im"];

    /// <summary>
    /// Whether rounding may reorder the values, so that each is to be compared with the nearest reference.
    /// </summary>
    public bool IsUnordered { get; init; }

    /// <summary>Whether each value is meant to be accurate relative to itself, rather than to the largest.</summary>
    public bool IsRelativeToEach { get; init; }

    /// <summary>Whether there are too many rows to print when a plot has been asked for.</summary>
    public bool IsBulky => values.Length > 400;

    /// <summary>The values of a function at real points.</summary>
    public static ValueTable<T> OfFunction(T[] points, Sample<T>[] samples, bool isReal, string[]? names = null) =>
        new(Array.ConvertAll(samples, sample => sample.Value))
        {
            ValueColumns = isReal ? ["value"] : ["re", "im"],
            Errors = Array.ConvertAll(samples, sample => sample.Error),
            Locations = Array.ConvertAll(points, x => (ComplexNumber<T>)x),
            LocationColumns = ["x"],
            Names = names,
        };

    public void WriteCsv(TextWriter writer, Job<T> job)
    {
        T[]? errors = job.PrintsErrors ? Errors : null;
        string[] leading = [.. Names is null ? [] : new[] { "name" }, .. Locations is null ? [] : LocationColumns];
        writer.WriteLine(string.Join(',', [.. leading, .. ValueColumns]) + (errors is null ? "" : ",error"));
        for (int row = 0; row < values.Length; row++)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            if (Names is not null)
                writer.Write(Names[row] + ",");
            if (Locations is not null)
                writer.Write(Cells(Locations[row], LocationColumns) + ",");
            writer.Write(Cells(values[row], ValueColumns));
            writer.WriteLine(errors is null ? "" : "," + ErrorCell(errors[row]));
        }
    }

    // Two digits are all that an estimate has. A sixteenth more makes sure that rounding to them does not lower it.
    private static string ErrorCell(T error) =>
        T.IsZero(error) ? "0" : (error + T.ScaleB(error, -4)).ToString("0.0E+0", CultureInfo.InvariantCulture);

    private static string Cells(ComplexNumber<T> number, string[] columns) =>
        columns.Length == 1 ? Cell(number.Real) : Cell(number.Real) + "," + Cell(number.Imaginary);

    private static string Cell(T number) =>
        T.IsZero(number) ? "0" : number.ToString(null, CultureInfo.InvariantCulture);
}
