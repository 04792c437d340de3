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

    [MethodImpl(AggressiveInlining)]
    public StripRunner(in TSweep sweep, in Lines<T> lines, in TOutput output, Strips strips, PooledIndices ends)
    {
        this.sweep = sweep;
        this.lines = lines;
        this.output = output;
        (this.strips, this.ends) = (strips, ends.Array);
        ends.Span.Fill(Unknown);
        ends.Span[0] = lines.End;
    }

    // Narrower lanes need twice the shuffles, and gain nothing from pairs.
    [MethodImpl(AggressiveInlining)]
    public bool Run(int strip, int first, int last) =>
        typeof(TLanes) == typeof(Vector512Lanes<double>) && TSweep.IsPaired && TOutput.IsPaired
            ? RunInPairs<Vector512Lanes<T>>(strip, first, last)
            : RunSingly(strip, first, last);

    // The first step is even, so every strip pairs the same steps.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private bool RunInPairs<THardware>(int strip, int first, int last)
        where THardware : struct, IHardwareLanes<THardware, T>
    {
        // Copies, which the JIT knows that no store can change.
        (TSweep sweep, TOutput output) = (this.sweep, this.output);
        ref int end = ref ends[first];
        ref T current = ref lines.Odd[0], next = ref lines.Even[0];
        (int From, int To) owned = strips.Range(strip, first);
        for (int step = first; step < last; step += 2, owned.From += 2 * strips.Skew, owned.To += 2 * strips.Skew)
        {
            (int From, int To) one = (sweep.Start(step), Math.Min(end + 1, sweep.Limit(step)));
            (int From, int To) two = step + 1 < last
                ? (sweep.Start(step + 1), Math.Min(one.To + 1, sweep.Limit(step + 1)))
                : (int.MaxValue, one.To);
            var runs = new PairOfRuns<T>(ref current, ref next, one, two, owned, TSweep.IsRaggedAtLimit);
            sweep.Advance<THardware, TOutput>(step, runs, output);
            end = ref Unsafe.Add(ref end, 2);
            if (end != Unknown)
                continue;
            if (two.To <= owned.From + THardware.Count)
                return false;
            end = step % StepsPerTrim == 0
                ? Trim(ref current, ref next, Math.Max(two.From, owned.From + THardware.Count), two.To)
                : two.To;
        }

        return true;
    }

    [MethodImpl(NoInlining | AggressiveOptimization)]
    private bool RunSingly(int strip, int first, int last)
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

            sweep.Advance<TLanes, TOutput>(
                step, new RunOfEntries<T>(ref current, ref next, from, to, stripFrom, stripTo), output);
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
