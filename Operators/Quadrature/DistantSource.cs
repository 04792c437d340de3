using System.Runtime.CompilerServices;
using FastFred.Kernels.Numbers;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Quadrature;

/// <summary>
/// The <see cref="Moments{T}"/> of one stand-in under a power-like kernel, from more than its length away.
/// </summary>
/// <remarks>
/// The kernel is then a short polynomial in t, whatever the source's own chart. So the moments of each of Lagrange's
/// polynomials are found once, and a place costs only the kernel's values at their nodes.
/// </remarks>
internal sealed class DistantSource<T>(Segment<T> source)
    where T : struct, IFloatingPointIeee754<T>
{
    private static readonly GaussRule<T> Rule = GaussRule<T>.WithAtLeast(GaussRule<T>.Standard);

    private static readonly T[] Ones = [.. Enumerable.Repeat(T.One, Rule.Count)];

    private readonly T length = source.End - source.Start;

    public Segment<T> Source => source;

    /// <summary>
    /// For each degree, the weights of the kernel's values. Empty if the source has no finite integral.
    /// </summary>
    private T[][] Weights => field ??= LagrangeMoments();

    /// <summary>The moments at a place, or null if the kernel is not that plain from there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Moments<T>? At(Place<T> x, Segment<T>[] kernel)
    {
        int index = kernel.CountWhile(segment => Place<T>.Gap(x, source.End, segment.Start) >= T.Zero) - 1;
        if (index < 0 || kernel[index] is not { Chart.IsLogarithmic: true, IsZero: false } part
            || Place<T>.Gap(x, source.Start, part.End) > T.Zero)
            return null;
        T offset = Place<T>.Gap(x, source.Start, part.Chart.Origin);
        if (!(T.Min(T.Abs(offset), T.Abs(offset - length)) >= length) || Weights is [])
            return null;

        var coordinates = new T[Rule.Count];
        for (int i = 0; i < coordinates.Length; i++)
            coordinates[i] = offset - length * Rule.Nodes[i];
        part.Chart.ToCoordinates(coordinates);
        Sample<T> first = part.AtCoordinate(coordinates[0]);
        Series<T> values = part.SumsAt(coordinates);
        RowFunctions.Exp<T>(Rows<T>.Multiply(coordinates, part.Rate, coordinates), T.Zero);
        foreach (T[] row in values.Parts)
        {
            for (int i = 0; i < row.Length; i++)
                row[i] *= coordinates[i];
        }

        // The values must be of one size, and resolved as far as the rounding of the weight allows.
        T size = first.Value.Magnitude, least = T.Min(size, values.SizeAt(values.Length - 1));
        T rounding = Rounding<T>.Slack(size) * (T.One + T.Abs(T.Log(coordinates[0])));
        if (!T.IsNormal(rounding) || !(T.ScaleB(least, 2) >= values.Largest())
            || Rule.Tail(values.Real, values.Imaginary) > T.ScaleB(rounding, 2))
            return null;

        Series<T> moments = new(Apply(values.Real), values.IsReal ? [] : Apply(values.Imaginary));
        T mass = T.Max(moments[0].Magnitude, least * T.Abs(Rows<T>.Dot(Weights[0], Ones)));
        return new(moments, mass, mass * (first.Error / size + Rounding<T>.Slack(T.One)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T[] Apply(T[] values)
    {
        (T[][] weights, T[] sums) = (Weights, new T[Weights.Length]);
        for (int n = 0; n < sums.Length; n++)
            sums[n] = Rows<T>.Dot(weights[n], values);
        return sums;
    }

    // The nodes are those for a stand-in in t as well, whose values are then divided out of the weights.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T[][] LagrangeMoments()
    {
        Segment<T> plain = Moments<T>.StandIn(new(-source.End, -source.Start, Series<T>.Zero), Rule.Count, T.One);
        List<PartialRule<T>> rules = [];
        if (!ProductIntegral<T>.Convolution([plain], [source], new(T.Zero), rules).Result.IsUsable || rules is [])
            return [];

        T[] coordinates = [.. rules.SelectMany(rule => rule.Coordinates)];
        T[] canonical = Array.ConvertAll(coordinates, source.Chart.Canonical);
        T[] linear = Array.ConvertAll(
            coordinates, s => T.ScaleB((source.Chart.PlaceAt(s) - source.Start) / length, 1) - T.One);
        T[] weights = [.. rules.SelectMany(rule => rule.Weights.Real)];
        Rows<T>.Divide(weights, plain.Series.Reflect().Evaluate(linear).Real, weights);

        T[][] table = [.. Enumerable.Range(0, source.Series.Length).Select(_ => new T[Rule.Count])];
        var sums = new T[table.Length];
        for (int i = 0; i < Rule.Count; i++)
        {
            T[] weighted = Rule.Lagrange[i].Evaluate(linear).Real;
            for (int q = 0; q < weighted.Length; q++)
                weighted[q] *= weights[q];
            LegendreSums<T>.Of(canonical, weighted, sums);
            for (int n = 0; n < sums.Length; n++)
                table[n][i] = sums[n];
        }

        return table;
    }
}
