using FastFred.Kernels.Batches;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Convolution.Pairs;

/// <summary>The Volterra ends of several pairs of series. Short ones wait until they fill the lanes.</summary>
/// <param name="count">About how many ends there will be.</param>
/// <param name="threads">The threads for a long one.</param>
internal sealed class Ends<T>(int count, ParallelOptions threads)
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly LaneQueue<VolterraJob<T>, T> queue = new();

    /// <summary>
    /// The end at which g meets a part of f of this width. The series is complete only after <see cref="Finish"/>.
    /// </summary>
    public Series<T> Start(Series<T> f, T width, Series<T> g, bool isRight)
    {
        if (!SeriesBatch<T>.Suits(Math.Max(f.Length, g.Length), count))
        {
            return isRight
                ? Canonical<T>.RightEnd(f.Restrict(T.One - width, T.One).Trim(), g, threads)
                : Canonical<T>.LeftEnd(f.Restrict(-T.One, width - T.One).Trim(), g, threads);
        }

        int length = f.Length + g.Length;
        var end = new Series<T>(new T[length], f.IsReal && g.IsReal ? [] : new T[length]);
        Add(f.Real, g.Real, T.One, end.Real);
        Add(f.Imaginary, g.Imaginary, -T.One, end.Real);
        Add(f.Real, g.Imaginary, T.One, end.Imaginary);
        Add(f.Imaginary, g.Real, T.One, end.Imaginary);
        return end;

        void Add(T[] a, T[] b, T sign, T[] sum)
        {
            if (a.Length > 0 && b.Length > 0)
                queue.Add(new(a, width, b, isRight, sign, sum));
        }
    }

    public void Finish() => queue.Flush();
}
