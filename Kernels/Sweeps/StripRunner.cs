namespace FastFred.Kernels;

/// <summary>Runs part of one strip of a sweep.</summary>
internal interface IStripRunner
{
    /// <summary>
    /// Runs steps [first, last) of the strip, and returns false once the strip has left the lines behind.
    /// </summary>
    bool Run(int strip, int first, int last);
}

/// <summary>
/// Steps a sweep through one strip, and tracks its front. Beyond the front, entries decay faster than geometrically
/// and would turn subnormal, which is many times slower; they are set to zero and skipped. The front belongs to the
/// first strip that reaches it, which records it for those that follow.
/// </summary>
internal readonly struct StripRunner<T, TLanes, TSweep, TOutput> : IStripRunner
    where T : INumber<T>
    where TLanes : struct, ILanes<TLanes, T>
    where TSweep : struct, ISweep<T>
    where TOutput : struct, IOutput<T>
{
    // Trimming costs a mispredicted branch, and the front gains only one entry a step.
    private const int StepsPerTrim = 8;
    private const int Unknown = -1;

    private readonly TSweep sweep;
    private readonly Lines<T> lines;
    private readonly TOutput output;
    private readonly Strips strips;
    private readonly T negligible = NumberTraits<T>.Instance.Negligible;

    // Both lines are zero from ends[step] on as the step begins.
    private readonly int[] ends;

    public StripRunner(TSweep sweep, Lines<T> lines, TOutput output, Strips strips, PooledIndices ends)
    {
        (this.sweep, this.lines, this.output, this.strips, this.ends) = (sweep, lines, output, strips, ends.Array);
        ends.Span.Fill(Unknown);
        ends.Span[0] = lines.End;
    }

    [MethodImpl(AggressiveOptimization)]
    public bool Run(int strip, int first, int last)
    {
        for (int step = first; step < last; step++)
        {
            (int stripFrom, int stripTo) = strips.Range(strip, step);
            bool ownsFront = ends[step + 1] == Unknown;
            int from = Math.Max(sweep.Start(step), stripFrom);
            int to = ownsFront ? Math.Min(ends[step] + 1, sweep.Limit(step)) : stripTo;
            if (to <= stripFrom)
                return false;

            ref T current = ref lines.Of(step + 1), next = ref lines.Of(step);
            sweep.Advance<TLanes, TOutput>(step, new(ref current, ref next, from, to, stripFrom, stripTo), output);
            if (ownsFront)
                ends[step + 1] = step % StepsPerTrim == 0 ? Trim(ref current, ref next, from, to) : to;
        }

        return true;
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private int Trim(ref T current, ref T next, int from, int end)
    {
        while (end > from
            && T.Abs(Unsafe.Add(ref next, end - 1)) <= negligible
            && T.Abs(Unsafe.Add(ref current, end - 1)) <= negligible)
        {
            end--;
            Unsafe.Add(ref next, end) = Unsafe.Add(ref current, end) = T.Zero;
        }

        return end;
    }
}
