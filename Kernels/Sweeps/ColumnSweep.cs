namespace FastFred.Kernels;

/// <summary>The rows [Start, Limit) over which each column of a convolution matrix is swept.</summary>
internal interface IColumnRange
{
    int Columns { get; }

    int LongestColumn { get; }

    int Start(int column);

    int Limit(int column);
}

/// <summary>
/// The rightward sweep of the Fredholm and Volterra matrices. Step n makes column n of ρ. The even line starts as
/// column 0, which step 0 passes on unchanged, and the odd line as a "column −1" that makes the recurrence give column
/// 1.
/// </summary>
internal readonly struct ColumnSweep<T, TRange>(TRange range, T ratio, Buffer<T> inverseOdd) : ISweep<T>
    where T : INumber<T>
    where TRange : struct, IColumnRange
{
    public int Steps => range.Columns;

    public int LongestLine => range.LongestColumn;

    [MethodImpl(AggressiveInlining)]
    public int Start(int step) => range.Start(step);

    [MethodImpl(AggressiveInlining)]
    public int Limit(int step) => range.Limit(step);

    [MethodImpl(AggressiveInlining)]
    public void Advance<TLanes, TOutput>(int step, Segment<T> segment, in TOutput output)
        where TLanes : struct, ILanes<TLanes, T>
        where TOutput : struct, IOutput<T>
    {
        T factor = ratio * T.CreateChecked(Math.Max(2 * step - 1, 0));
        output.Take<TLanes, FourTermStencil<T, TLanes>>(step, segment, new(factor, ref inverseOdd[0]));
    }
}
