using System.Globalization;
using FastFred.Operators;

namespace FastFred.Cli;

/// <summary>
/// Values, each at a location or in a plain list. One column name prints a real part, and two print both parts.
/// </summary>
internal sealed class ValueTable<T>(ComplexNumber<T>[] values)
    where T : struct, IFloatingPointIeee754<T>
{
    public ComplexNumber<T>[] Values => values;

    public string[] ValueColumns { get; init; } = ["re", "im"];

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

    public void WriteCsv(TextWriter writer, CancellationToken cancellation = default)
    {
        writer.WriteLine(string.Join(',', Locations is null ? ValueColumns : [.. LocationColumns, .. ValueColumns]));
        for (int row = 0; row < values.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Locations is not null)
                writer.Write(Cells(Locations[row], LocationColumns) + ",");
            writer.WriteLine(Cells(values[row], ValueColumns));
        }
    }

    private static string Cells(ComplexNumber<T> number, string[] columns) =>
        columns.Length == 1 ? Cell(number.Real) : Cell(number.Real) + "," + Cell(number.Imaginary);

    private static string Cell(T number) =>
        T.IsZero(number) ? "0" : number.ToString(null, CultureInfo.InvariantCulture);
}
