using FastFred.Kernels;
using FastFred.Operators;

namespace FastFred.Formulas;

/// <summary>One piece of a function argument, checked against every limit but not yet approximated.</summary>
internal sealed class PiecePlan<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly ComplexNumber<T>[] coefficients = [];
    private readonly bool isChebyshev, isKernel;

    public PiecePlan(PieceSyntax syntax, Interval<T> interval, Action<string> note)
    {
        (Interval, isKernel) = (interval, syntax.Interval is null);
        if (syntax.Series is { } series)
        {
            if (syntax.Degree is not null)
                throw syntax.Degree.Token.Error("The file sets the degree of this piece. Leave out 'degree'.");
            isChebyshev = series.Text[0] == 'c';
            coefficients = CoefficientFile.Read<T>(PathIn(series), note);
            Degree = coefficients.Length - 1;
            return;
        }

        Formula = new Evaluator<T>(syntax.Formula!);
        Degree = syntax.Degree is null ? null : Constant<T>.Integer(syntax.Degree, 0, Limits.MaxDegree);
    }

    public Interval<T> Interval { get; }

    public Evaluator<T>? Formula { get; }

    /// <summary>The degree, unless it is to be found adaptively.</summary>
    public int? Degree { get; }

    public Fun<T> Build(ApproximationOptions<T> options) => (Formula, Degree) switch
    {
        (null, _) when isChebyshev => Fun.FromChebyshev<T>(coefficients, Interval.Start, Interval.End),
        (null, _) => Fun.FromLegendre<T>(coefficients, Interval.Start, Interval.End),
        (_, int degree) => Fun.Interpolate(new FormulaSampler<T>(Formula).On(Interval, null),
            Interval.Start, Interval.End, degree, ChebyshevKind.First),
        _ when isKernel => FormulaApproximation.Kernel(Formula, Interval, options),
        _ => FormulaApproximation.Adaptive(Formula, Interval, options),
    };

    private static string PathIn(Token series)
    {
        string text = series.Text, path = text[(text.IndexOf('(') + 1)..^1].Trim();
        if (path is ['"', .., '"'] or ['\'', .., '\''])
            path = path[1..^1];

        // No shell expands a ~ in the middle of a quoted argument.
        if (path.StartsWith("~/", StringComparison.Ordinal))
            path = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile) + path[1..];
        return path.Length > 0 ? path : throw series.Error("Name the file of coefficients between the brackets.");
    }
}
