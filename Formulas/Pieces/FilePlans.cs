using FastFred.Formulas.Evaluation;
using FastFred.Formulas.Syntax;
using FastFred.Operators;
using FastFred.Operators.Files.Text;

namespace FastFred.Formulas.Pieces;

/// <summary>Opens a piece that comes from a file.</summary>
internal static class FilePlans
{
    public static PiecePlan<T> Read<T>(PieceSyntax syntax, Func<Stream>? standardInput, Action<string> note)
        where T : struct, IFloatingPointIeee754<T>
    {
        FileSyntax file = syntax.File!;
        if (syntax.Degree is not null)
            throw syntax.Degree.Token.Error("The file sets the degree of this piece. Leave out 'degree'.");

        // A comma is part of the name if a file has that name.
        bool hasColumns = file.Reader is "linear" or "spline" or "steps" && !File.Exists(file.Argument);
        List<string> words = hasColumns ? file.Words() : [file.Argument];
        var input = new InputFile(words[0], file.Token, standardInput);
        return file.Reader switch
        {
            "legendre" or "chebyshev" => new CoefficientsPlan<T>(syntax, input, note),
            null when input.IsSavedFunction() => new SavedPlan<T>(syntax, input),
            _ => new SamplesPlan<T>(syntax, input, [.. words.Skip(1).Select(FileSyntax.Unquoted)], note),
        };
    }
}

/// <summary>A piece given by its Legendre or Chebyshev coefficients.</summary>
internal sealed class CoefficientsPlan<T> : PiecePlan<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly ComplexNumber<T>[] coefficients;
    private readonly bool isLegendre;

    public CoefficientsPlan(PieceSyntax syntax, InputFile file, Action<string> note)
    {
        Interval = Constant<T>.Interval(syntax.Interval
            ?? throw syntax.File!.Token.Error("Coefficients need an interval, as in 'legendre(a.csv) on [0,1]'."));
        coefficients = file.Read((content, name) => CoefficientFile.ReadFrom<T>(content, name, note));
        (StatedLength, isLegendre) = (coefficients.Length, syntax.File!.Reader == "legendre");
    }

    public override Fun<T> Build(Interval<T> part, ApproximationOptions<T> options, bool splits) => PartOf(
        isLegendre
            ? Fun.FromLegendre<T>(coefficients, Interval.Start, Interval.End)
            : Fun.FromChebyshev<T>(coefficients, Interval.Start, Interval.End),
        part);
}

/// <summary>A saved function, or a part of one.</summary>
internal sealed class SavedPlan<T> : PiecePlan<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Fun<T> function;

    public SavedPlan(PieceSyntax syntax, InputFile file)
    {
        (function, Precision) = file.Read((content, name) =>
            TextFile.Parse(content, name, text => (FunctionFile.Parse<T>(text), FunctionFile.PrecisionOf(text))));
        Interval = syntax.Interval is null ? function.Domain : Constant<T>.Interval(syntax.Interval);
        if (!function.Contains(Interval.Start) || !function.Contains(Interval.End))
            throw syntax.Interval!.Bracket.Error($"{file.Name} is on {function.Domain}. Choose a part of that.");
    }

    /// <summary>The precision in which it was written.</summary>
    public string Precision { get; }

    public override int StatedDegree(Interval<T>? within) => function.Pieces.Max(piece =>
        IsWithin(piece.Interval, within) && IsWithin(piece.Interval, Interval) ? piece.Degree : 0);

    public override Fun<T> Build(Interval<T> part, ApproximationOptions<T> options, bool splits) =>
        PartOf(function, part);
}
