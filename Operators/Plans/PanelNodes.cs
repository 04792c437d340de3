using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using FastFred.Kernels;
using FastFred.Kernels.Numbers;
using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using static System.FormattableString;

namespace FastFred.Operators.Plans;

/// <summary>The nodes of a plan, and how well they resolve a function.</summary>
/// <remarks>
/// The inner nodes of a panel are Gauss's, and fix a polynomial. The first and last lie just inside its ends and only
/// check it, since a layer at an end can be too thin for any of the others to see.
/// <code>|c·  ·    ·     ·     ·    ·  ·c|</code>
/// </remarks>
internal sealed class PanelNodes<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private const int Fewest = 8, Most = 1024;

    private readonly int perPanel;

    // Weights for a panel's values. They give the misses at its ends, and some of its last coefficients.
    private readonly T[][] ends, last;
    private readonly T roundingInTail;

    public PanelNodes(T[] breaks, int perPanel)
    {
        if (perPanel is < Fewest or > Most)
            throw new ArgumentException($"A panel takes from {Fewest} to {Most} nodes, not {perPanel}.");
        if (breaks.Length < 2)
            throw new ArgumentException("A plan needs at least two breaks: the ends of its functions' interval.");
        Limits.RequireBytes<T>((double)perPanel * breaks.Length, "The nodes of this plan");
        this.perPanel = perPanel;
        Panels = [.. breaks.Zip(breaks[1..], (start, end) => new Interval<T>(start, end).RequireBounded())];

        T[] gauss = new T[Terms];
        Legendre.GaussRule<T>(gauss, new T[Terms]);
        Nodes = [.. Panels.SelectMany(panel => NodesOn(panel, gauss))];
        ToCoefficients = Inverse(gauss);

        T[] Row(int k) => [T.Zero, .. Enumerable.Range(0, Terms).Select(j => ToCoefficients[k, j].Real), T.Zero];
        T[][] rows = [.. Enumerable.Range(0, Terms).Select(Row)];
        ends = [[-T.One, .. new T[perPanel - 1]], [.. new T[perPanel - 1], -T.One]];
        for (int k = 0; k < Terms; k++)
        {
            TensorPrimitives.MultiplyAdd<T>(rows[k], k % 2 == 0 ? T.One : -T.One, ends[0], ends[0]);
            TensorPrimitives.Add<T>(rows[k], ends[1], ends[1]);
        }

        // Three pairs stand for a long eighth. Symmetry may leave only one term of each.
        int eighth = Math.Max(3, Terms / 8), half = eighth / 2;
        last = eighth <= 6 ? rows[^eighth..] : [.. new[] { 2, half + 1, eighth }.SelectMany(k => rows[^k..^(k - 2)])];
        last = Array.ConvertAll(
            last, row => Array.ConvertAll(row, x => x * T.CreateChecked(eighth) / T.CreateChecked(last.Length)));
        roundingInTail =
            Rounding<T>.Slack(ends.Concat(last).Aggregate(T.Zero, (sum, row) => sum + Rows<T>.SumOfSizes(row, T.One)));
    }

    public Interval<T>[] Panels { get; }

    public int Count => Panels.Length;

    /// <summary>The number of coefficients on each panel.</summary>
    public int Terms => perPanel - 2;

    public T[] Nodes { get; }

    /// <summary>From the values at a panel's inner nodes to its Legendre coefficients.</summary>
    public DenseMatrix<RealNumber<T>> ToCoefficients { get; }

    public Range InnerNodesOf(int panel) => (panel * perPanel + 1)..((panel + 1) * perPanel - 1);

    /// <summary>The largest of a panel's values, and how far the function may be from its polynomial.</summary>
    /// <remarks>
    /// Aliasing can hide a kink from the very last coefficients, but not from all the last eighth. Unless those are
    /// mere rounding, the ones beyond may add up to several times as much.
    /// </remarks>
    public (T Height, T Tail) Measure(ReadOnlySpan<T> values, int panel)
    {
        values = values.Slice(panel * perPanel, perPanel);
        (T height, T tail) = (Scale<T>.Largest(values), SumOfModuli(last, values));
        return (height, tail + T.ScaleB(BeyondRounding(tail, height), 3) + SumOfModuli(ends, values));
    }

    /// <summary>The part of a tail that the rounding of the values does not explain.</summary>
    public T BeyondRounding(T tail, T height) =>
        T.Max(T.Zero, tail - roundingInTail * (height + Rounding<T>.Underflow));

    public Piece<T> PieceOn(ReadOnlySpan<T> values, int panel)
    {
        var coefficients = new T[Terms];
        MatrixProduct<RealNumber<T>, T>.Apply(
            ToCoefficients,
            RealNumber<T>.Wrap(values[InnerNodesOf(panel)]),
            MemoryMarshal.Cast<T, RealNumber<T>>(coefficients.AsSpan()));
        (T height, T tail) = Measure(values, panel);

        // An integral averages what the nodes miss, but a value at a kink has all of it.
        T error = tail + T.ScaleB(BeyondRounding(tail, height), 2) + Rounding<T>.Slack(height);
        return new(Panels[panel], new(coefficients, []), default, error);
    }

    /// <summary>The refusal of values that are unresolved on a panel, with the remedy that suits them.</summary>
    public NumericalException Unresolved(ReadOnlySpan<T> values, int panel, T share)
    {
        Interval<T> span = Panels[panel];
        values = values.Slice(panel * perPanel, perPanel);
        (T left, T right) = (SumOfModuli(ends[..1], values), SumOfModuli(ends[1..], values));
        T eighth = T.ScaleB(span.Length, -3);
        string remedy = left > T.ScaleB(right, 2) ? Toward(span.Start, span.Start + eighth)
            : right > T.ScaleB(left, 2) ? Toward(span.End, span.End - eighth)
            : Invariant($"Add a break at {span.Midpoint} and at any jump or kink, or use more nodes.");
        return new(Invariant($"The plan's nodes do not resolve the function on {span}: the result could be off by ")
            + Invariant($"{share:E1} of its size. {remedy}"));

        static string Toward(T end, T cut) =>
            Invariant($"It changes too fast near {end}. Add a break at {cut}, and others nearer if need be.");
    }

    private static T SumOfModuli(T[][] rows, ReadOnlySpan<T> values)
    {
        T sum = T.Zero;
        foreach (T[] weights in rows)
            sum += T.Abs(TensorPrimitives.Dot<T>(weights, values));
        return sum;
    }

    private static T[] NodesOn(Interval<T> panel, T[] gauss)
    {
        // The margin keeps a node beside 0 clear of underflow.
        T margin = panel.Length * Rounding<T>.Epsilon * Rounding<T>.Epsilon;
        T[] nodes =
        [
            T.Max(T.BitIncrement(panel.Start), panel.Start + margin),
            .. gauss.Select(panel.FromCanonical),
            T.Min(T.BitDecrement(panel.End), panel.End - margin),
        ];
        return nodes.Zip(nodes[1..]).All(pair => pair.First < pair.Second) ? nodes : throw new ArgumentException(
            $"The panel {panel} is too narrow for {nodes.Length} nodes in this precision. Leave out one of its ends.");
    }

    // Gauss's weights would give the inverse for the exact nodes, which is worse for the rounded ones.
    private static DenseMatrix<RealNumber<T>> Inverse(T[] points)
    {
        int size = points.Length;
        T[][] columns =
            [.. Enumerable.Range(0, size).Select(k => new Series<T>([.. new T[k], T.One], []).Evaluate(points).Real)];
        var factors = new LuFactorization<RealNumber<T>, T>(
            DenseMatrix<RealNumber<T>>.Of(size, size, (j, k) => columns[k][j]));
        var inverse = DenseMatrix<RealNumber<T>>.Identity(size, size, T.One);
        for (int j = 0; j < size; j++)
            factors.Solve(inverse.Column(j));
        return inverse;
    }
}
