using System.Runtime.CompilerServices;
using FastFred.Kernels.Memory;
using FastFred.Kernels.Simd;
using FastFred.Kernels.Transforms;
using FastFred.Operators.Convolution.Tables;
using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.Meshes;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Operators.Quadrature;
using FastFred.Operators.Samples;
using FastFred.Operators.Work;

namespace FastFred.Operators.Spectra.Galerkin;

/// <summary>
/// Galerkin's matrix on equal cells of [0, L], for a kernel with too many breaks for a mesh to follow, as samples have.
/// It is block Toeplitz, so the FFT applies it, and the cells may be many thousands.
/// </summary>
/// <remarks>
/// Entry q N + c of a vector belongs to the orthonormal polynomial q on cell c. The kernel may be replaced by its
/// projection on cells of the same width, and then the blocks follow as in <see cref="GridConvolution{T}"/>.
/// </remarks>
internal sealed class EvenMesh<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The most steps of Arnoldi's method on any mesh.</summary>
    public const int StepLimit = 400;

    private const int MostBytes = 1 << 25, FewestCells = 32;

    // A mesh that follows the breaks is quick for this many, and keeps more digits up to four times as many.
    private const int FewBreaks = 24;

    private static readonly int Terms = GaussRule<T>.Standard / 2;

    private static readonly Lazy<T[][][]> LeftPieces = new(() => [.. Enumerable.Range(0, 2 * Terms)
        .Select(m => Enumerable.Range(0, Terms).Select(q => GridConvolution<T>.LeftPiece(m, q, T.One)).ToArray())]);

    private readonly KernelOnRange<T> kernel;
    private readonly T length;
    private readonly int cells;
    private readonly ParallelOptions parallel;

    // For each degree, that Legendre coefficient of the kernel on each cell of [−L, L].
    private readonly Series<T>[] projection;

    // For each part of the kernel and each two degrees, the transform of the diagonals.
    private readonly ComplexBuffer<T>[][][] spectra;

    private EvenMesh(KernelOnRange<T> kernel, T length, int cells, ParallelOptions parallel)
    {
        (this.kernel, this.length, this.cells, this.parallel) = (kernel, length, cells, parallel);
        projection = Project();
        spectra = [.. Enumerable.Range(0, kernel.IsReal ? 1 : 2).Select(part => new Workers(parallel)
            .Run(Terms, 0, 1, (i, _) => Enumerable.Range(0, Terms).Select(q => Spectrum(part, i, q)).ToArray()))];
    }

    public int Size => Terms * cells;

    /// <summary>The most steps of Arnoldi's method that are affordable.</summary>
    public int MostSteps => Math.Min(Size / 5, Math.Min(StepLimit, 2 * MostBytes / Unsafe.SizeOf<T>() / Size));

    public T Width => length / T.CreateChecked(cells);

    private static int MostCells => MostBytes / Unsafe.SizeOf<T>() / (2 * Terms * Terms);

    private Execution Execution => Execution.Default with { Cancellation = parallel.CancellationToken };

    /// <summary>The coarsest mesh that sees all of a kernel, or null if it suits another kind better.</summary>
    public static EvenMesh<T>? IfSuited(KernelOnRange<T> kernel, T length, ParallelOptions parallel)
    {
        if (kernel.Breaks.Length <= FewBreaks || kernel.IsSingular)
            return null;
        int? aligned = CellsBetweenBreaks(kernel.Breaks, length);
        if (aligned is null && Rounding<T>.Bits > 64 && kernel.Breaks.Length <= 4 * FewBreaks)
            return null;

        // Otherwise a cell has about twice as many terms as the kernel has there.
        T support = T.Min(kernel.Segments[^1].End - kernel.Segments[0].Start, length + length);
        T terms = T.CreateChecked(kernel.Segments.Sum(segment => 2L * segment.Series.Length));
        int count = aligned ?? int.CreateSaturating(terms * (length / support) / T.CreateChecked(Terms));
        for (count = Math.Max(count, 1); count < FewestCells;)
            count *= 2;
        return count <= MostCells / 2 ? new(kernel, length, count, parallel) : null;
    }

    /// <summary>The mesh with each cell cut in up to this many, or null if there is no room for two.</summary>
    public EvenMesh<T>? Finer(int parts) => Math.Min(parts, MostCells / cells) is > 1 and var most
        ? new(kernel, length, cells * most, parallel)
        : null;

    /// <summary>The projection of k(t), or of k(t − L), for t in [0, L].</summary>
    public ComplexNumber<T>[] HalfOfKernel(bool isRight) => [.. Enumerable.Range(0, Size).Select(i =>
        projection[i / cells][i % cells + (isRight ? cells : 0)] / OrthonormalBasis<T>.Weight(i / cells))];

    public ComplexNumber<T>[] Apply(ComplexNumber<T>[] u)
    {
        (T[][] parts, Series<T> image) = (Series<T>.From(u).Parts, new(new T[Size], new T[Size]));
        using Scratch<T> inputs = new(Terms, 2 * spectra[0][0][0].Length), work = new(2, inputs[0].Length);
        ComplexBuffer<T> sum = Sequences<T>.Spectrum(work[0]), term = Sequences<T>.Spectrum(work[1]);
        for (int own = 0; own < parts.Length; own++)
        {
            for (int q = 0; q < Terms; q++)
            {
                inputs[q].Span.Fill(T.Zero);
                parts[own].AsSpan(q * cells, cells).CopyTo(inputs[q].Span);
                RealFourier<T>.Transform(inputs[q], Execution);
            }

            for (int k = 0; k < spectra.Length * Terms; k++)
            {
                (int part, int i) = Math.DivRem(k, Terms);
                work[0].Span.Fill(T.Zero);
                for (int q = 0; q < Terms; q++)
                {
                    inputs[q].Span.CopyTo(work[1].Span);
                    term.MultiplyBy(spectra[part][i][q], Lanes.Widest);
                    Sequences<T>.AddScaled(T.One, work[1].Span, work[0].Span);
                }

                RealFourier<T>.Invert(sum, Execution);
                Sequences<T>.AddScaled(
                    own + part == 2 ? -T.One : T.One,
                    work[0].Span.Slice(cells, cells),
                    image.Parts[own ^ part].AsSpan(i * cells, cells));
            }
        }

        return [.. Enumerable.Range(0, Size).Select(i => image[i])];
    }

    /// <summary>The vector of u(L − t).</summary>
    public ComplexNumber<T>[] Reflect(ComplexNumber<T>[] u)
    {
        ComplexNumber<T>[] turned = [.. u];
        for (int q = 0; q < Terms; q++)
        {
            turned.AsSpan(q * cells, cells).Reverse();
            if (q % 2 == 1)
                Vectors<ComplexNumber<T>, T>.Scale(-T.One, turned.AsSpan(q * cells, cells));
        }

        return turned;
    }

    /// <summary>∫ (a + b (L − 2t)) u(t) v(t) dt</summary>
    public ComplexNumber<T> Integral(ComplexNumber<T>[] u, ComplexNumber<T>[] v, T a, T b)
    {
        // With s from −1 to 1 across a cell, the mean of s φ_q φ_(q−1) is q/√(4q² − 1).
        T[] weights = OrthonormalBasis<T>.Weights(Terms);
        T step = b * Width;
        ComplexNumber<T> sum = T.Zero, lost = T.Zero;
        for (int q = 0; q < Terms; q++)
        {
            T slope = q == 0 ? T.Zero : -step * T.CreateChecked(q) / (weights[q] * weights[q - 1]);
            for (int c = 0, i = q * cells; c < cells; c++, i++)
            {
                ComplexNumber<T> term = u[i] * v[i] * (a + step * T.CreateTruncating(cells - 1 - 2 * c));
                if (q > 0)
                    term += (u[i] * v[i - cells] + u[i - cells] * v[i]) * slope;
                sum = new(
                    Rounding<T>.Add(sum.Real, term.Real, out T real),
                    Rounding<T>.Add(sum.Imaginary, term.Imaginary, out T imaginary));
                lost += new ComplexNumber<T>(real, imaginary);
            }
        }

        return (sum + lost) * Width;
    }

    /// <summary>About the square of what the mesh leaves out of a function, in the units of its vector.</summary>
    public T Shortfall(ComplexNumber<T>[] u)
    {
        // A kink's coefficients decay slowly, so the last two stand for many more.
        T tail = Vectors<ComplexNumber<T>, T>.Norm(u.AsSpan(Size - 2 * cells));
        return tail * tail * T.CreateChecked(Terms / 4);
    }

    /// <summary>The function of unit norm that a unit vector stands for, given the vector's error.</summary>
    public Fun<T> ToFun(ComplexNumber<T>[] u, Interval<T> interval, T error)
    {
        T[] breaks = PieceTable<T>.EvenBreaks(interval, cells);
        T scale = T.One / T.Sqrt(Width), terms = T.CreateChecked(Terms);
        Series<T>[] series = [.. Enumerable.Range(0, cells).Select(c => OrthonormalBasis<T>
            .ToLegendre<ComplexNumber<T>>([.. Enumerable.Range(0, Terms).Select(q => u[q * cells + c] * scale)]))];
        T everywhere = terms * (error + Shortfall(u)) / T.Sqrt(length);
        return new([.. series.Select((own, c) => new Piece<T>(
            new(breaks[c], breaks[c + 1]), own, default, terms * SeriesTail<T>.TailOf(own) + everywhere))]);
    }

    // Solutions break at the kernel's breaks from each end, so cells that end at those resolve them at once.
    private static int? CellsBetweenBreaks(T[] breaks, T length)
    {
        T gap = (breaks[^1] - breaks[0]) / T.CreateChecked(breaks.Length - 1);
        bool Fits(int count) => count > 0 && length / T.CreateChecked(count) is var width && Array.TrueForAll(
            breaks, x => T.Abs(x - T.Round(x / width) * width) <= T.ScaleB(Rounding<T>.Slack(length), 2));

        // The break at 0 is not listed, and those of steps lie half-way between the samples.
        T[] gaps = [gap, (breaks[^1] - breaks[0]) / T.CreateChecked(breaks.Length), T.ScaleB(gap, -1)];
        return gaps.Select(width => (int?)int.CreateSaturating(T.Round(length / width)))
            .FirstOrDefault(count => count <= MostCells / 2 && Fits(count.Value));
    }

    private Series<T>[] Project()
    {
        Series<T>[] terms = PieceTable<T>.NewTerms(2 * Terms, 2 * cells, kernel.IsReal);
        Place<T> Edge(int c) => new(length * (T.CreateChecked(cells - c) / T.CreateChecked(cells)));
        new Workers(parallel).Run(2 * cells, 0, 1, (c, _) =>
        {
            // Moments are of k(−t), so the cell is reflected, and the series back again.
            Segment<T> cell = Moments<T>.StandIn(new(Edge(c + 1), Edge(c), Series<T>.Zero), 4 * Terms, T.One);
            if (Moments<T>.At(default, kernel.Segments, [cell], 2 * Terms) is not [{ } moments])
                return;
            for (int m = 0; m < terms.Length; m++)
            {
                T factor = T.CreateChecked(m % 2 == 0 ? 2 * m + 1 : -2 * m - 1) / (cell.End - cell.Start);
                PieceTable<T>.Store(moments.Values[m] * factor, terms[m], c);
            }
        });
        return terms;
    }

    private ComplexBuffer<T> Spectrum(int part, int i, int q)
    {
        var diagonals = Buffer<T>.Allocate(RealFourier<T>.FastLength(2 * cells));
        Span<T> entries = diagonals.Span;
        entries.Fill(T.Zero);
        T scale = Width * OrthonormalBasis<T>.Weight(q) / OrthonormalBasis<T>.Weight(i)
            / T.CreateChecked(diagonals.Length / 2);
        for (int m = Math.Min(i + q + 1, projection.Length - 1); m >= Math.Max(0, Math.Abs(i - q) - 1); m--)
        {
            (T weight, T[] k) = (scale * LeftPieces.Value[m][q][i], projection[m].Parts[part]);
            Sequences<T>.AddScaled(weight, k, entries[..k.Length]);
            Sequences<T>.AddScaled((i + m + q) % 2 == 0 ? weight : -weight, k.AsSpan(..^1), entries[1..k.Length]);
        }

        return RealFourier<T>.Transform(diagonals, Execution);
    }
}
