using FastFred.Kernels.Simd;

namespace FastFred.Kernels.Sweeps;

/// <summary>
/// Cuts a sweep with long lines into strips that fit the first-level cache.
/// <code>
///          index →
///   step   \ 1 \  0  ¦            A strip leans right by Skew entries a step, faster than the stencil can look
///    ↓   \  \   \     ¦ front     left. So it needs only what it and the strips before it have made, and
///      \ 3 \ 2 \   \   ¦          another thread can run the next strip a few steps behind.
/// </code>
/// The cut depends on the sizes alone, so the result does not depend on the number of threads.
/// </summary>
internal readonly struct Strips
{
    // Four buffers of this size fill a 32 KB cache. Numbers too long for it are slow enough not to need it.
    private const int BytesPerBuffer = 8192, LongestCachedNumber = 16;

    // Beyond every index, with room to move on by the skew.
    private const int Unbounded = 1 << 30;

    private readonly int width, top;

    private Strips(int width, int skew, int steps, int longestLine, int end)
    {
        (this.width, Skew, top) = (width, skew, Lanes.RoundUp(end));
        Count = longestLine <= width + width / 2 ? 1 : 1 + (int)((top + (long)steps * skew) / width);

        // With fewer strips across a line, threads mostly wait for each other.
        UsefulThreads = Math.Max(1, longestLine / (6 * width));
    }

    public int Count { get; }

    public int Skew { get; }

    public int UsefulThreads { get; }

    public static Strips Plan<T>(int lanes, int steps, int longestLine, int end) =>
        new(BytesPerBuffer / Math.Min(Unsafe.SizeOf<T>(), LongestCachedNumber) & -Lanes.MaxCount,
            Math.Max(lanes, 8), steps, longestLine, end);

    /// <summary>The step at which the strip enters the line at index 0, or the even one before.</summary>
    public int FirstStep(int strip) =>
        strip == 0 ? 0 : (int)Math.Max(0, ((long)strip * width - top + Skew) / Skew) & ~1;

    /// <summary>The indices [From, To) that the strip owns at the step.</summary>
    [MethodImpl(AggressiveInlining)]
    public (int From, int To) Range(int strip, int step)
    {
        int to = (int)(top + (long)step * Skew - (long)strip * width);
        return (strip == Count - 1 ? -Unbounded : to - width, strip == 0 ? Unbounded : to);
    }
}
