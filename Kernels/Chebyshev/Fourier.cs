namespace FastFred.Kernels;

/// <summary>The discrete Fourier transform X_k = Σ x_j e^(−2πijk/N), on separate real and imaginary parts.</summary>
internal static class Fourier<T>
    where T : INumber<T>
{
    /// <summary>
    /// Transforms in place a sequence that is zero past the spans' length, and keeps as many results.
    /// </summary>
    /// <param name="re">The real parts, at most N of them.</param>
    /// <param name="im">The imaginary parts.</param>
    /// <param name="period">N, which is even.</param>
    public static void Transform(Span<T> re, Span<T> im, int period)
    {
        if (!BitOperations.IsPow2(period))
        {
            Bluestein(re, im, period);
            return;
        }

        using var scratch = new Scratch<T>(2, period);
        (Buffer<T> x, Buffer<T> y) = (scratch[0], scratch[1]);
        re.CopyTo(x.Span);
        im.CopyTo(y.Span);
        RadixTwo(x, y);
        x.Span[..re.Length].CopyTo(re);
        y.Span[..im.Length].CopyTo(im);
    }

    /// <summary>(re + i·im) times (cos − i·sin).</summary>
    public static (T Re, T Im) TurnBack(T re, T im, (T Cos, T Sin) by) =>
        (re * by.Cos + im * by.Sin, im * by.Cos - re * by.Sin);

    // Since 2jk = j² + k² − (k−j)², the transform is a convolution with a chirp, which may be padded to a power of two.
    private static void Bluestein(Span<T> re, Span<T> im, int period)
    {
        var circle = new Circle<T>(period / 2);
        (T Cos, T Sin) Chirp(long j) => circle[(int)(j * j % (2 * period))];

        int size = (int)BitOperations.RoundUpToPowerOf2((uint)(2 * re.Length - 1));
        using var scratch = new Scratch<T>(4, size);
        (Buffer<T> x, Buffer<T> y, Buffer<T> chirpX, Buffer<T> chirpY) =
            (scratch[0], scratch[1], scratch[2], scratch[3]);
        for (int j = 0; j < re.Length; j++)
        {
            (x[j], y[j]) = TurnBack(re[j], im[j], Chirp(j));
            (chirpX[j], chirpY[j]) = (chirpX[(size - j) % size], chirpY[(size - j) % size]) = Chirp(j);
        }

        RadixTwo(x, y);
        RadixTwo(chirpX, chirpY);
        for (int k = 0; k < size; k++)
            (x[k], y[k]) = TurnBack(x[k], y[k], (chirpX[k], -chirpY[k]));

        // Exchanging the parts inverts the transform.
        RadixTwo(y, x);
        T share = T.One / T.CreateChecked(size);
        for (int k = 0; k < re.Length; k++)
            (re[k], im[k]) = TurnBack(x[k] * share, y[k] * share, Chirp(k));
    }

    private static void RadixTwo(Buffer<T> x, Buffer<T> y)
    {
        int size = x.Length;
        for (int i = 1, j = 0; i < size; i++)
        {
            // Adds 1 to j with its bits reversed.
            j ^= size - (size >> (BitOperations.TrailingZeroCount(i) + 1));
            if (i < j)
                (x[i], x[j], y[i], y[j]) = (x[j], x[i], y[j], y[i]);
        }

        using var twiddles = new Scratch<T>(2, size / 2 + 1);
        (Buffer<T> cos, Buffer<T> sin) = (twiddles[0], twiddles[1]);
        var circle = new Circle<T>(Math.Max(1, size / 4));
        for (int half = 1; half < size; half *= 2)
        {
            for (int k = 0, stride = size / (2 * half); k < half; k++)
                (cos[k], sin[k]) = circle[k * stride];
            LaneWidth width = half < Lanes.MaxCount ? LaneWidth.Scalar : Lanes.Widest;
            Lanes.Run<T, Butterflies>(new(x, y, cos, sin, half), width);
        }
    }

    /// <summary>Joins each pair of neighbouring transforms of length <paramref name="half"/>.</summary>
    private readonly struct Butterflies(Buffer<T> x, Buffer<T> y, Buffer<T> cos, Buffer<T> sin, int half)
        : ILaneKernel<T>
    {
        [MethodImpl(AggressiveOptimization)]
        public void Run<TLanes>()
            where TLanes : struct, ILanes<TLanes, T>
        {
            ref T re = ref x[0], im = ref y[0], cosines = ref cos[0], sines = ref sin[0];
            for (nint block = 0; block < x.Length; block += 2 * half)
            {
                for (nint k = 0; k < half; k += TLanes.Count)
                {
                    nint i = block + k, j = i + half;
                    TLanes c = TLanes.Load(ref cosines, k), s = TLanes.Load(ref sines, k);
                    TLanes oddRe = TLanes.Load(ref re, j), oddIm = TLanes.Load(ref im, j);
                    TLanes turnedRe = TLanes.MultiplyAdd(oddRe, c, oddIm * s);
                    TLanes turnedIm = TLanes.MultiplySubtract(oddIm, c, oddRe * s);
                    TLanes evenRe = TLanes.Load(ref re, i), evenIm = TLanes.Load(ref im, i);
                    (evenRe + turnedRe).Store(ref re, i);
                    (evenIm + turnedIm).Store(ref im, i);
                    (evenRe - turnedRe).Store(ref re, j);
                    (evenIm - turnedIm).Store(ref im, j);
                }
            }
        }
    }
}
