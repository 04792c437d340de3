using FastFred.Operators;
using static System.FormattableString;

namespace FastFred.Formulas;

/// <summary>A piece that interpolates a file of samples.</summary>
internal sealed class SamplesPlan<T> : PiecePlan<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly string reader, name;
    private readonly Interval<T>? chosen;

    public SamplesPlan(PieceSyntax syntax, InputFile file, IReadOnlyList<string> columns, Action<string> note)
    {
        (reader, name) = (syntax.File!.Reader ?? "linear", file.Name);
        Table = file.Read((content, name) => SampleFile.ReadFrom<T>(content, name, columns, note));
        chosen = syntax.Interval is null ? null : Constant<T>.Interval(syntax.Interval);
        Interval = chosen ?? new(Table.X[0], Table.X[^1]);
    }

    public SampleTable<T> Table { get; }

    public bool IsWhole => chosen is null;

    /// <summary>
    /// Which interpolant this is, and how far another would lie from it. On a cell of width h, a line leaves a smooth
    /// curve by h²|f″|/8, and a step leaves a line by half its rise.
    /// </summary>
    public string Description()
    {
        ReadOnlySpan<T> x = Table.X;
        ComplexNumber<T> Rise(int k) =>
            new(Table.Real[k] - Table.Real[k - 1], Table.IsReal ? T.Zero : Table.Imaginary[k] - Table.Imaginary[k - 1]);
        T gap = T.Zero;
        for (int k = 1; k < x.Length; k++)
        {
            if (reader == "steps")
                gap = T.Max(gap, T.ScaleB(Rise(k).Magnitude, -1));
            else if (k > 1)
            {
                (T left, T right) = (x[k - 1] - x[k - 2], x[k] - x[k - 1]);
                T bend = (Rise(k) / right - Rise(k - 1) / left).Magnitude, h = T.Max(left, right);
                gap = T.Max(gap, T.ScaleB(bend * h * (h / (left + right)), -2));
            }
        }

        (string used, string other) = reader switch
        {
            "linear" => ("joined by straight lines", "a spline"),
            "spline" => ("joined by a cubic spline", "straight lines"),
            _ => ("held as steps", "straight lines"),
        };
        return Invariant($"{name}: {Table.Count} samples, {used}; {other} would differ by up to about {gap:G2}.");
    }

    public override Fun<T> Build(Interval<T> part, ApproximationOptions<T> options, bool splits)
    {
        Fun<T> whole = Interpolant();
        return chosen is null && part == Interval ? whole : PartOf(whole, part);
    }

    private Fun<T> Interpolant()
    {
        if (reader != "linear")
            throw new ArgumentException("Only straight lines join samples so far: write linear(FILE).");
        var pieces = new Piece<T>[Table.Count - 1];
        for (int k = 0; k < pieces.Length; k++)
            pieces[k] = new(new(Table.X[k], Table.X[k + 1]), Line(Table.Real, k), Line(Table.Imaginary, k));
        return Fun.FromPieces(pieces);

        static T[] Line(ReadOnlySpan<T> y, int k) =>
            y.IsEmpty ? [] : [T.ScaleB(y[k + 1] + y[k], -1), T.ScaleB(y[k + 1] - y[k], -1)];
    }
}
