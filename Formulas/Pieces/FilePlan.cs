using FastFred.Operators;

namespace FastFred.Formulas;

/// <summary>A piece that comes from a file: coefficients, or a saved function.</summary>
internal sealed class FilePlan<T> : PiecePlan<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Lazy<Fun<T>> function;

    public FilePlan(PieceSyntax syntax, Func<Stream>? standardInput, Action<string> note)
    {
        FileSyntax file = syntax.File!;
        if (syntax.Degree is not null)
            throw syntax.Degree.Token.Error("The file sets the degree of this piece. Leave out 'degree'.");
        Interval<T>? given = syntax.Interval is null ? null : Constant<T>.Interval(syntax.Interval);
        var source = new InputFile(file.Argument, file.Token, standardInput);
        if (file.Reader is "legendre" or "chebyshev")
        {
            Interval = given
                ?? throw file.Token.Error("Coefficients need an interval, as in 'legendre(a.csv) on [0,1]'.");
            ComplexNumber<T>[] coefficients =
                source.Read((content, name) => CoefficientFile.ReadFrom<T>(content, name, note));
            StatedLength = coefficients.Length;
            function = new(() => file.Reader == "legendre"
                ? Fun.FromLegendre<T>(coefficients, Interval.Start, Interval.End)
                : Fun.FromChebyshev<T>(coefficients, Interval.Start, Interval.End));
            return;
        }

        if (file.Reader is not null || !source.IsSavedFunction())
            throw new ArgumentException("Coefficients need a basis and an interval, as in 'legendre(a.csv) on [0,1]'.");
        (Fun<T> saved, SavedPrecision) = source.Read((content, name) =>
            TextFile.Parse(content, name, text => (FunctionFile.Parse<T>(text), FunctionFile.PrecisionOf(text))));
        (function, Interval) = (new(saved), given ?? saved.Domain);
        if (!saved.Contains(Interval.Start) || !saved.Contains(Interval.End))
            throw syntax.Interval!.Bracket.Error($"{source.Name} is on {saved.Domain}. Choose a part of that.");
    }

    /// <summary>The precision in which a saved function was written.</summary>
    public string? SavedPrecision { get; }

    public override int StatedDegree(Interval<T>? within) => SavedPrecision is null
        ? base.StatedDegree(within)
        : function.Value.Pieces.Max(piece =>
            IsWithin(piece.Interval, within) && IsWithin(piece.Interval, Interval) ? piece.Degree : 0);

    public override Fun<T> Build(Interval<T> part, ApproximationOptions<T> options, bool splits) =>
        PartOf(function.Value, part);
}
