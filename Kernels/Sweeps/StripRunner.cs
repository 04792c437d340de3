using FastFred.Kernels.Memory;
using FastFred.Kernels.Numbers;
using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Sweeps;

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

    public StripRunner(in TSweep sweep, in Lines<T> lines, in TOutput output, Strips strips, PooledIndices ends)
    {
        this.sweep = sweep;
        this.lines = lines;
        this.output = output;
        (this.strips, this.ends) = (strips, ends.Array);
        ends.Span.Fill(Unknown);
        ends.Span[0] = lines.End;
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    public bool Run(int strip, int first, int last)
    {
        ref T current = ref lines.Of(first + 1), next = ref lines.Of(first);
        ref int end = ref ends[first];
        (int stripFrom, int stripTo) = strips.Range(strip, first);
        for (int step = first; step < last; step++, stripFrom += strips.Skew, stripTo += strips.Skew)
        {
            bool ownsFront = Unsafe.Add(ref end, 1) == Unknown;
            int from = Math.Max(sweep.Start(step), stripFrom);
            int to = ownsFront ? Math.Min(end + 1, sweep.Limit(step)) : stripTo;
            if (to <= stripFrom)
                return false;

            sweep.Advance<TLanes, TOutput>(step, new(ref current, ref next, from, to, stripFrom, stripTo), output);
            end = ref Unsafe.Add(ref end, 1);
            if (ownsFront)
                end = step % StepsPerTrim == 0 ? Trim(ref current, ref next, from, to) : to;
            ref T made = ref next;
            next = ref current;
            current = ref made;
        }

        return true;
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private int Trim(ref T current, ref T next, int from, int end)
    {
        while (end > from
            && T.Abs(TLanes.Get(ref next, end - 1)) <= negligible
            && T.Abs(TLanes.Get(ref current, end - 1)) <= negligible)
        {
            end--;
            TLanes.Set(T.Zero, ref next, end);
            TLanes.Set(T.Zero, ref current, end);
        }

        return end;
    }
}
