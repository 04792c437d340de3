using System.Globalization;
using System.Text.RegularExpressions;
using FastFred.Operators.Files.Tables;
using FastFred.Operators.Files.Text;

namespace FastFred.Operators.Files.Samples;

/// <summary>What the first rows of a table show of one column.</summary>
/// <param name="Index">Its place, from 0.</param>
/// <param name="Names">Its cells in the lines that may be the header, the likeliest first.</param>
/// <param name="IsNumeric">Whether it holds a number.</param>
internal sealed record Column(int Index, string[] Names, bool IsNumeric)
{
    public bool IsEmpty { get; init; }

    /// <summary>Whether it holds 0, 1, 2, … or 1, 2, 3, ….</summary>
    public bool Counts { get; init; }

    /// <summary>Whether its numbers both rise and fall, as those of x cannot.</summary>
    public bool Turns { get; init; }

    public ColumnRole Role { get; } = Names is [var name, ..] ? RoleOf(name) : ColumnRole.Unknown;

    /// <summary>The role of a column of samples, whose name may have a unit.</summary>
    public static ColumnRole RoleOf(string name) => ColumnChoice.WithoutUnit(name) switch
    {
        "y" or "Y" => ColumnRole.Value,
        "T" => ColumnRole.Unknown,
        var bare => Header.Role(bare),
    };

    public override string ToString() => Names is [not "" and var name, ..] ? TextFile.Quote(name) : $"{Index + 1}";
}

/// <summary>Picks the columns of x and of the values: those asked for, or those that leave no doubt.</summary>
internal sealed partial class ColumnChoice(IReadOnlyList<string> wanted, Action<string> note)
{
    private const int MostListed = 12;

    private const string Remedy =
        "Choose the columns of x and of the values by name or number, as in linear(FILE, 1, 3).";

    public bool IsOpen => wanted.Count == 0;

    public static string WithoutUnit(string name) => Unit.Replace(name, "");

    /// <returns>The places of x, of the values and perhaps of their imaginary parts.</returns>
    public int[] Among(IReadOnlyList<Column> columns)
    {
        List<Column> chosen = [.. wanted.Select(name => Find(name.Trim(), columns))];
        if (chosen.Count < 2)
        {
            List<Column> numeric = Candidates(columns);
            if (numeric.Count < 2)
            {
                throw new InvalidDataException("it has one column of numbers, but samples need two: x and the values. "
                    + "For coefficients, use legendre(FILE) or chebyshev(FILE).");
            }
            Column x = Position(numeric, columns);
            numeric.Remove(x);
            chosen = [x, .. IsOpen ? Values(numeric, columns) : chosen];
            if (columns.Count(column => !column.IsEmpty) > chosen.Count || x.Index > chosen[1].Index
                || chosen[1].Role == ColumnRole.Position)
            {
                note($"x is taken from column {x}, and the values from {string.Join(" and ", chosen.Skip(1))}.");
            }
        }
        return chosen.Distinct().Count() == chosen.Count
            ? [.. chosen.Select(column => column.Index)]
            : throw new InvalidDataException($"one column is chosen twice. {Remedy}");
    }

    // A column with a name counts even if its first rows are empty or damaged, so that no other takes its place.
    private static List<Column> Candidates(IReadOnlyList<Column> columns)
    {
        List<Column> numeric = [.. columns.Where(column => column.IsNumeric
            || column.Role is ColumnRole.Value or ColumnRole.Real or ColumnRole.Imaginary
            || column is { IsEmpty: true, Names: [not "", ..] } && columns.Count == 2)];

        // The row numbers that pandas and R add have no name. Numbers with a name may be x, as channels are.
        while (numeric is [{ Counts: true, Names: [var name, ..] } first, var second, _, ..]
            && (name is "" or "Unnamed: 0" || first.Role == ColumnRole.Index && second.Role == ColumnRole.Position))
        {
            numeric.RemoveAt(0);
        }
        return numeric;
    }

    private static Column Position(List<Column> numeric, IReadOnlyList<Column> columns)
    {
        Column first = numeric[0];
        if ((first.Turns || first.Role is ColumnRole.Value or ColumnRole.Real or ColumnRole.Imaginary)
            && numeric.FindAll(column => column.Role == ColumnRole.Position) is [var named])
        {
            return named;
        }

        // Text before the first numbers may be the real x, as dates are.
        bool followsText = columns.Take(first.Index).Any(column => column is { IsNumeric: false, IsEmpty: false });
        return first.Role is ColumnRole.Real or ColumnRole.Imaginary || followsText && first.Role != ColumnRole.Position
            ? throw new InvalidDataException($"none of the columns {List(columns)} is clearly x. {Remedy}")
            : first;
    }

    private static List<Column> Values(List<Column> others, IReadOnlyList<Column> columns)
    {
        List<Column> Named(ColumnRole role) => others.FindAll(column => column.Role == role);
        return (Named(ColumnRole.Real), Named(ColumnRole.Imaginary), Named(ColumnRole.Value)) switch
        {
            _ when others.Count == 1 => others,
            ([var real], [var imaginary], _) => [real, imaginary],
            ([], [], [var value]) when value.Names[0] is "y" or "Y" or { Length: > 3 } => [value],
            _ => throw new InvalidDataException($"the columns {List(columns)} are ambiguous. {Remedy}"),
        };
    }

    private static Column Find(string name, IReadOnlyList<Column> columns)
    {
        if (int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int number))
        {
            return number >= 1 && number <= columns.Count
                ? columns[number - 1]
                : throw new InvalidDataException($"it has no column {number}: they count from 1 to {columns.Count}.");
        }

        // T and t may both be there, so the exact name comes first.
        Func<string, bool>[] tests =
        [
            text => text == name,
            text => WithoutUnit(text) == name,
            text => text.Equals(name, StringComparison.OrdinalIgnoreCase)
                || WithoutUnit(text).Equals(name, StringComparison.OrdinalIgnoreCase),
        ];
        return tests.Select(test => columns.Where(column => column.Names.Any(test)).ToList())
            .FirstOrDefault(found => found.Count > 0) switch
        {
            [var only] => only,
            null => throw new InvalidDataException(
                $"no column is named {TextFile.Quote(name)}. It has {List(columns)}."),
            _ => throw new InvalidDataException($"several columns are named {TextFile.Quote(name)}. Give its number."),
        };
    }

    private static string List(IReadOnlyList<Column> columns) =>
        string.Join(", ", columns.Take(MostListed))
        + (columns.Count > MostListed ? $" and so on to {columns.Count}" : "");

    // "time (ns)", "time [ns]" and "time / ns".
    [GeneratedRegex(@"(?<=\S)\s*(?:\(.*\)|\[.*\]|/.*)$")]
    private static partial Regex Unit { get; }
}
