using FastFred.Formulas.Evaluation;
using FastFred.Formulas.Syntax;
using FastFred.Operators;
using static System.FormattableString;

namespace FastFred.Formulas.Pieces;

/// <summary>A piece that interpolates a file of samples.</summary>
internal sealed class SamplesPlan<T> : PiecePlan<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly string name;
    private readonly SampleInterpolation interpolation;
    private readonly Fun<T> whole;

    public SamplesPlan(PieceSyntax syntax, InputFile file, IReadOnlyList<string> columns, Action<string> note)
    {
        name = file.Name;
        interpolation = Enum.Parse<SampleInterpolation>(syntax.File!.Reader ?? "linear", ignoreCase: true);
        Table = file.Read((content, name) => SampleFile.ReadFrom<T>(content, name, columns, note));
        whole = Table.ToFun(interpolation);
        IsWhole = syntax.Interval is null;
        Interval = syntax.Interval is null ? whole.Domain : Constant<T>.Interval(syntax.Interval);
    }

    public SampleTable<T> Table { get; }

    public bool IsWhole { get; }

    /// <summary>Which interpolant this is, and how far another would lie from it.</summary>
    public string Description()
    {
        (string used, string other) = interpolation switch
        {
            SampleInterpolation.Linear => ("joined by straight lines", "a spline"),
            SampleInterpolation.Spline => ("joined by a cubic spline", "straight lines"),
            _ => ("held as steps", "straight lines"),
        };
        T spread = whole.InterpolationSpread;
        return Invariant($"{name}: {Table.Count} samples, {used}; {other} would differ by up to about {spread:G2}.");
    }

    public override Fun<T> Build(Interval<T> part, ApproximationOptions<T> options, bool splits) => PartOf(whole, part);
}
