using FastFred.Operators;

namespace FastFred.Cli;

/// <summary>
/// A function as given on the command line: pieces, or a saved file. Reading it is quick and finds every error of
/// form; the approximation, which can be long, waits for <see cref="Build"/>.
/// </summary>
internal sealed class FunctionArgument<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly List<PiecePlan<T>> plans = [];
    private readonly Fun<T>? saved;

    /// <summary>Reads the argument.</summary>
    /// <param name="text">The argument as typed.</param>
    /// <param name="implied">The interval of a formula that names none, where the command can supply one.</param>
    public FunctionArgument(string text, Interval<T>? implied)
    {
        if (text.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
        {
            saved = FunctionFile.Load<T>(text);
            SavedPrecision = FunctionFile.ReadPrecision(text);
            return;
        }

        IReadOnlyList<PieceSyntax> pieces = Parse(text);
        long coefficients = 0;
        foreach (PieceSyntax piece in pieces)
        {
            Interval<T> interval = piece.Interval is { } given
                ? Constants<T>.Interval(given)
                : (pieces is [{ Series: null }] ? implied : null) ?? throw MissingInterval(piece, pieces.Count);
            plans.Add(new PiecePlan<T>(piece, interval, Notes.Add));
            coefficients += plans[^1].Degree + 1 ?? 0;
            InputLimits.Check(
                coefficients, InputLimits.Coefficients, "coefficients in one function", "Lower the degrees.");
        }
    }

    /// <summary>What had to be inferred about the layout of its files.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The precision in which a saved function was written.</summary>
    public string? SavedPrecision { get; }

    public bool HasSwitches => plans.Exists(plan => plan.Formula?.HasSwitches == true);

    /// <summary>The largest degree that is known before any approximation.</summary>
    /// <param name="within">Leaves out pieces that reach beyond it, since restriction may lower their degree.</param>
    public int StatedDegree(Interval<T>? within = null)
    {
        IEnumerable<(Interval<T> Interval, int Degree)> pieces =
            saved?.Pieces.Select(piece => (piece.Interval, piece.Degree))
            ?? plans.Select(plan => (plan.Interval, plan.Degree ?? 0));
        return pieces.Max(piece =>
            piece.Interval.Start < within?.Start || piece.Interval.End > within?.End ? 0 : piece.Degree);
    }

    public Fun<T> Build(ApproximationOptions<T> options)
    {
        if (saved is not null)
            return saved;
        List<Piece<T>> pieces = [];
        foreach (PiecePlan<T> plan in plans)
        {
            pieces.AddRange(plan.Build(options).Pieces);
            InputLimits.CheckPieces(pieces.Count);
        }

        return Fun.FromPieces(pieces);
    }

    /// <summary>The value at <paramref name="x"/>, if just one formula covers it and that has switches.</summary>
    public Sample<T>? FormulaValue(T x) =>
        plans.FindAll(plan => plan.Interval.Start <= x && x <= plan.Interval.End)
            is [{ Formula: { HasSwitches: true } formula, Degree: null }]
            ? formula.Evaluate(x)
            : (Sample<T>?)null;

    private static IReadOnlyList<PieceSyntax> Parse(string text)
    {
        try
        {
            return Grammar.ParseFunction(text);
        }
        catch (FormatException) when (!text.Contains('(') && (File.Exists(text) || NamesFile(text)))
        {
            throw new ArgumentException(
                "A saved function is given alone, by a name that ends in .json. Coefficients need a basis and an "
                + "interval, as in 'legendre(a.csv) on [0,1]'.");
        }
    }

    private static bool NamesFile(string text) => Array.Exists(
        [".json", ".csv", ".tsv", ".txt", ".dat"], ending => text.Contains(ending, StringComparison.OrdinalIgnoreCase));

    private static FormatException MissingInterval(PieceSyntax piece, int count) => piece.Series is { } series
        ? series.Error("Coefficients need an interval, as in 'legendre(a.csv) on [0,1]'.")
        : piece.Formula!.Token.Error(count > 1
            ? "Each piece needs its interval, as in '1+x on [-1,0]; 1-x on [0,1]'."
            : "The function needs an interval, as in 'exp(x) on [0,1]', all within one pair of quotes.");
}
