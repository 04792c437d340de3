using FastFred.Kernels.Gridding;
using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;
using FastFred.Kernels.Transforms;
using FastFred.Precision;

namespace FastFred.Kernels.Fast;

/// <summary>A series laid on an interval.</summary>
internal readonly record struct Operand(SampledSeries Series, Affine Interval);

/// <summary>The product of a rising step and a later falling one.</summary>
internal readonly record struct Taper(SmoothStep Rise, SmoothStep Fall);

/// <summary>
/// What one window of the kernel adds to h(x) = ∫ f(x − t) g(t) dt at the Chebyshev points of an interval. The windowed
/// f is band-limited, so its samples give its Fourier series. Quadrature gives the Fourier integrals of g, which need
/// not be smooth. Their products are the Fourier series of the part.
/// </summary>
internal readonly struct WindowedPart
{
    // The cells that a grid needs beyond the stretch that it covers.
    private const int SpareCells = KaiserBessel.Width + 2;

    private readonly Operand kernel, function;
    private readonly SmoothStep rise, fall;
    private readonly SmoothStep? cut;
    private readonly Affine output;
    private readonly int points;

    // The stretches of t and x that the window can meet.
    private readonly DoubleDouble firstT, lastT, firstX, lastX;

    /// <param name="kernel">f</param>
    /// <param name="window">The window, which lies inside f's interval.</param>
    /// <param name="function">g</param>
    /// <param name="cut">A falling step by which g is multiplied, if any.</param>
    /// <param name="output">The interval of x.</param>
    /// <param name="points">How many Chebyshev points of the first kind it has.</param>
    public WindowedPart(Operand kernel, Taper window, Operand function, SmoothStep? cut, Affine output, int points)
    {
        (this.kernel, (rise, fall), this.function, this.cut) = (kernel, window, function, cut);
        (this.output, this.points) = (output, points);
        firstT = DoubleDouble.Max(function.Interval.Start, output.Start - fall.Zero);
        lastT = DoubleDouble.Min(cut?.Zero ?? function.Interval.End, output.End - rise.Zero);
        firstX = DoubleDouble.Max(output.Start, firstT + rise.Zero);
        lastX = DoubleDouble.Min(output.End, lastT + fall.Zero);
        First = PointsBelow(firstX);
        Count = Math.Max(0, PointsBelow(lastX) - First);
    }

    /// <summary>The first point that the part reaches.</summary>
    public int First { get; }

    /// <summary>How many points it reaches.</summary>
    public int Count { get; }

    /// <summary>Finds the values at the points that the part reaches.</summary>
    public void Evaluate(Span<double> values, Execution execution)
    {
        // The period keeps the window's repeats clear of every x − t. The grid for t and x is twice as fine as f's.
        double bandwidth = Math.Max(Frequency(rise), Frequency(fall)) + Math.Max(rise.Bandwidth, fall.Bandwidth);
        DoubleDouble reach = DoubleDouble.Max(lastX - firstT - rise.Zero, fall.Zero - (firstX - lastT));
        double period = DoubleDouble.Max(reach, fall.Zero - rise.Zero).High;
        int samples = RealFourier<double>.FastLength((long)(bandwidth * period / Math.PI) + SpareCells);
        double cell = period / (2 * samples - SpareCells);
        Affine ToCells(DoubleDouble first) => new Affine(first - cell, cell).Inverse;

        using Scratch<double> coarse = new(1, samples), fine = new(1, 2 * samples);
        Batch batch = Batch.OfThisThread;
        SampleKernel(new(firstX - firstT, 2 * cell), coarse[0].Span, batch, execution);
        SpreadFunction(bandwidth, ToCells(firstT), fine[0].Span, batch, execution);
        ComplexBuffer<double> spectrum = RealFourier<double>.Transform(fine[0], execution);
        Multiply(RealFourier<double>.Transform(coarse[0], execution), spectrum, (lastT - firstT).High / samples);
        RealFourier<double>.Invert(spectrum, execution);

        Affine toCells = output.Then(ToCells(firstX));
        for (int j = 0; j < Count; j += batch.Count)
        {
            batch.TakeCosines(First + j, First + Count, points);
            batch.Locate(toCells, 2 * samples);
            KaiserBessel.Interpolate(fine[0].Span, batch, values[j..], execution);
        }
    }

    // Keeps the band that f has, and undoes the smoothing both by the spreading and by the interpolation to come.
    [MethodImpl(NoInlining | AggressiveOptimization)]
    private static void Multiply(ComplexBuffer<double> coarse, ComplexBuffer<double> fine, double scale)
    {
        int half = coarse.Length / 2, lanes = Vector<double>.Count;
        for (int k = -half; k < half; k += lanes)
        {
            (int from, int to) = k < 0 ? (coarse.Length + k, fine.Length + k) : (k, k);
            Vector<double> smoothing = KaiserBessel.Transform(k + 0.25, Math.PI / coarse.Length);
            Vector<double> factor = Vector.Create(scale) / (smoothing * smoothing);
            Vector<double> re = factor * Vector.LoadUnsafe(ref coarse.Re[from]);
            Vector<double> im = factor * Vector.LoadUnsafe(ref coarse.Im[from]);
            Vector<double> x = Vector.LoadUnsafe(ref fine.Re[to]), y = Vector.LoadUnsafe(ref fine.Im[to]);
            (re * x - im * y).StoreUnsafe(ref fine.Re[to]);
            (re * y + im * x).StoreUnsafe(ref fine.Im[to]);
        }

        fine.Re.Span[half..^half].Clear();
        fine.Im.Span[half..^half].Clear();
    }

    private int PointsBelow(DoubleDouble x) => (int)Math.Round(output.Angle(x) / Math.PI * points);

    // That of f at the foot of a step: M/√(L² − s²) for degree M on [−L, L].
    private double Frequency(SmoothStep step) => kernel.Series.Degree
        / Math.Sqrt((step.Zero - kernel.Interval.Start).High * (kernel.Interval.End - step.Zero).High);

    private void SampleKernel(Affine fromIndex, Span<double> grid, Batch batch, Execution execution)
    {
        Affine toCanonical = fromIndex.Then(kernel.Interval.Inverse);
        (Affine toRise, Affine toFall) = (rise.ToCells(fromIndex), fall.ToCells(fromIndex));
        int Above(DoubleDouble s) => (int)Math.Ceiling(fromIndex.Inverse[s].High);
        Span<double> values = stackalloc double[Batch.Size];
        for (int j = Above(rise.Zero), end = Above(fall.Zero); j < end; j += batch.Count)
        {
            batch.TakeIntegers(j, end);
            kernel.Series.Evaluate(batch, toCanonical, values, execution);
            SmoothStep.Multiply(toRise, batch, values, execution);
            SmoothStep.Multiply(toFall, batch, values, execution);

            // The transform's periods alternate in sign.
            for (int i = 0; i < batch.Count; i++)
            {
                if (j + i < 0)
                    grid[j + i + grid.Length] = -values[i];
                else
                    grid[j + i] = values[i];
            }
        }
    }

    private void SpreadFunction(double bandwidth, Affine toCells, Span<double> grid, Batch batch, Execution execution)
    {
        var stretch = Affine.Onto(firstT, lastT);
        (Affine toCanonical, Affine? toCut) = (stretch.Then(function.Interval.Inverse), cut?.ToCells(stretch));
        var rule = new FejerRule(Degrees.ForFrequency(
            Degrees.FrequencyOnPart(function.Series.Degree, function.Interval, firstT, lastT)
            + (bandwidth + (cut?.Bandwidth ?? 0)) * stretch.Radius.High));
        toCells = stretch.Then(toCells);
        Span<double> values = stackalloc double[Batch.Size];
        for (int j = 0; j < rule.Count; j += batch.Count)
        {
            batch.TakeCosines(j, rule.Count, rule.Count);
            function.Series.Evaluate(batch, toCanonical, values, execution);
            if (toCut is { } step)
                SmoothStep.Multiply(step, batch, values, execution);
            rule.Weigh(j, values[..batch.Count]);
            batch.Locate(toCells, grid.Length);
            KaiserBessel.Spread(values, batch, grid, execution);
        }
    }
}
