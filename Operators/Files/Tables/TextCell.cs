using FastFred.Operators.Files.Text;

namespace FastFred.Operators.Files.Tables;

/// <summary>The text of one value, and the line it stands on.</summary>
internal readonly record struct TextCell(int Line, string Text)
{
    public bool IsEmpty => Text.Length == 0;

    public bool IsNumber => NumberSyntax.TryParse<double>(Text, out _);

    /// <summary>Whether a comma in it is a decimal mark. That of the complex pair (1,2) is none.</summary>
    public bool HasDecimalComma => Text.Contains(',', StringComparison.Ordinal)
        && (Text[0] != '(' || Text.Contains(';', StringComparison.Ordinal));

    /// <summary>The cell with points for its decimal commas, beside which Fortran parts a pair by ";".</summary>
    public TextCell WithPoints() => this with { Text = Text.Replace(',', '.').Replace(';', ',') };

    public InvalidDataException MixedMarks() => Error("has a point, but the file has commas within numbers. "
        + "Use one decimal mark, one separator and no thousands marks.");

    public ComplexNumber<T> ToComplex<T>()
        where T : struct, IFloatingPointIeee754<T>
    {
        if (!NumberSyntax.TryParse(Text, out ComplexNumber<T> value))
            throw Fault();
        return value.IsFinite ? value : throw Error("is too large for this precision. Scale it, or use octuple.");
    }

    public T ToReal<T>()
        where T : struct, IFloatingPointIeee754<T> => ToComplex<T>() is var value && T.IsZero(value.Imaginary)
        ? value.Real
        : throw Error("is complex, but stands in a column of real or imaginary parts.");

    public InvalidDataException Error(string predicate) => TextLine.Error(Line, $"{TextFile.Quote(Text)} {predicate}");

    /// <summary>Why a cell that is no number is none.</summary>
    public InvalidDataException Fault() => Text.Length switch
    {
        0 => TextLine.Error(Line, "a value is missing, which leaves a gap. Write 0 for a coefficient that is zero."),
        > FileLimits.NumberLength => Error($"is longer than the limit of {FileLimits.NumberLength} characters."),
        _ => Error($"is not a finite number. {Advice}"),
    };

    private string Advice => Text switch
    {
        "..." or "…" or "⋮" => "The list was shortened for display: write it to a file in full.",
        "*" => "MATLAB's display factors out a scale and drops digits: use writematrix.",
        ['*', '*', ..] => "The Fortran format is too narrow for the value.",
        _ when Text.Any(char.IsAsciiDigit) =>
            "Write numbers like -1.5e-3 or 1+2i, with one kind of separator between them.",
        _ => "Correct it, or begin the line with # to skip it.",
    };
}
