namespace FastFred.Operators;

/// <summary>One polynomial of the sum that makes up a convolution. It is zero outside its knots.</summary>
/// <param name="Start">Where it starts.</param>
/// <param name="End">Where it ends.</param>
/// <param name="Cells">The cells of the mesh that it covers.</param>
/// <param name="Series">Its Legendre coefficients.</param>
/// <param name="Scale">The size of the numbers it came from, beside which its rounding errors are to be seen.</param>
internal sealed record Term<T>(Knot<T> Start, Knot<T> End, Cells Cells, Series<T> Series, T Scale)
    where T : struct, IFloatingPointIeee754<T>
{
    public Series<T> SeriesOn(Knot<T> start, Knot<T> end)
    {
        T half = T.ScaleB(End - Start, -1);
        return Series.Restrict(
            T.Clamp((start - Start) / half - T.One, -T.One, T.One), T.Clamp((end - End) / half + T.One, -T.One, T.One));
    }
}
