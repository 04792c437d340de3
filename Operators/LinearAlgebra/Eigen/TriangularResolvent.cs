namespace FastFred.Operators.LinearAlgebra.Eigen;

/// <summary>
/// ‖(z − S)⁻¹‖₂ for an upper triangular S whose rows after the first k are zero, as the square root of the largest
/// eigenvalue of Rᴴ R, R = (z − S)⁻¹ (Trefethen, Computation of pseudospectra, 1999). A Lanczos step takes two
/// triangular solves, O(nk). Points are solved together as <see cref="InterleavedVectors{T}"/>, and as one converges
/// the next takes its lane. Lanes never mix, so a norm does not depend on its neighbours or on the number of threads.
/// </summary>
internal sealed class TriangularResolvent<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly DenseMatrix<ComplexNumber<T>> transposed;
    private readonly DenseMatrix<ComplexNumber<T>> conjugated;
    private readonly ComplexNumber<T>[] diagonal;
    private readonly T ceiling;

    /// <param name="rows">The first k rows of S.</param>
    /// <param name="ceiling">A norm beyond this may be given as infinite.</param>
    public TriangularResolvent(DenseMatrix<ComplexNumber<T>> rows, T ceiling)
    {
        transposed = DenseMatrix<ComplexNumber<T>>.Of(rows.Columns, rows.Rows, (j, i) => rows[i, j]);
        conjugated = DenseMatrix<ComplexNumber<T>>.Of(rows.Rows, rows.Columns, (i, j) => rows[i, j].Conjugate());
        diagonal = [.. Enumerable.Range(0, rows.Columns).Select(j => j < rows.Rows ? rows[j, j] : default)];
        this.ceiling = ceiling;
    }

    private int Size => diagonal.Length;

    private int Rank => conjugated.Rows;

    /// <summary>The norm at each point.</summary>
    /// <param name="points">Values of z, at which the fourth power of the norm must not underflow.</param>
    /// <param name="tolerance">The relative residual at which Lanczos stops.</param>
    /// <param name="parallel">The threads to use, and cancellation.</param>
    /// <param name="finished">Called, on any thread, as each point is done.</param>
    public T[] Norms(ComplexNumber<T>[] points, T tolerance, ParallelOptions parallel, Action? finished)
    {
        var norms = new T[points.Length];
        int taken = -1;
        int Take() => Interlocked.Increment(ref taken) is var next && next < points.Length ? next : -1;

        int width = InterleavedVectors<T>.Width;
        int workers = Math.Min((points.Length + width - 1) / width, Environment.ProcessorCount);
        Parallel.For(0, Size == 0 ? 0 : workers, parallel, _ =>
        {
            var batch = new Batch(this, points, tolerance);
            while (batch.Fill(Take))
            {
                parallel.CancellationToken.ThrowIfCancellationRequested();
                batch.Step(norms, finished);
            }
        });
        return norms;
    }

    // x = Rᴴ R x in every lane, given the reciprocals of the diagonal of z − S.
    private void Apply(InterleavedVectors<T> x, InterleavedVectors<T> reciprocals)
    {
        for (int i = Size - 1; i >= 0; i--)
        {
            if (i < Rank)
                x.Accumulate(i, i + 1, transposed.Column(i)[(i + 1)..]);
            Span<ComplexNumber<T>> row = x.Row(i), factors = reciprocals.Row(i);
            for (int lane = 0; lane < row.Length; lane++)
                row[lane] *= factors[lane];
        }

        for (int j = 0; j < Size; j++)
        {
            x.Accumulate(j, 0, conjugated.Column(j)[..Math.Min(j, Rank)]);
            Span<ComplexNumber<T>> row = x.Row(j), factors = reciprocals.Row(j);
            for (int lane = 0; lane < row.Length; lane++)
                row[lane] *= factors[lane].Conjugate();
        }
    }

    /// <summary>The points that one thread has in hand.</summary>
    private sealed class Batch(TriangularResolvent<T> resolvent, ComplexNumber<T>[] points, T tolerance)
    {
        private const int Idle = -1;

        private readonly InterleavedVectors<T> vectors = new(resolvent.Size);
        private readonly InterleavedVectors<T> reciprocals = new(resolvent.Size);
        private readonly ComplexNumber<T>[] scratch = new ComplexNumber<T>[resolvent.Size];
        private readonly Lanczos<T>?[] iterations = new Lanczos<T>[InterleavedVectors<T>.Width];
        private readonly int[] pointInLane = [.. Enumerable.Repeat(Idle, InterleavedVectors<T>.Width)];

        /// <summary>Gives a point to each idle lane, and returns whether any lane has one.</summary>
        public bool Fill(Func<int> take)
        {
            for (int lane = 0; lane < pointInLane.Length; lane++)
            {
                if (pointInLane[lane] != Idle || (pointInLane[lane] = take()) == Idle)
                    continue;
                (iterations[lane] ??= new(scratch.Length, tolerance)).Restart();
                for (int j = 0; j < scratch.Length; j++)
                    scratch[j] = (ComplexNumber<T>)T.One / (points[pointInLane[lane]] - resolvent.diagonal[j]);
                reciprocals.Write(lane, scratch);
            }

            return pointInLane.AsSpan().ContainsAnyExcept(Idle);
        }

        public void Step(T[] norms, Action? finished)
        {
            Array.Clear(scratch);
            for (int lane = 0; lane < pointInLane.Length; lane++)
                vectors.Write(lane, pointInLane[lane] == Idle ? scratch : iterations[lane]!.Current);
            resolvent.Apply(vectors, reciprocals);

            for (int lane = 0; lane < pointInLane.Length; lane++)
            {
                if (pointInLane[lane] == Idle)
                    continue;
                vectors.Read(lane, scratch);
                // A point at an eigenvalue gives NaN, which fails this test too.
                bool bounded = Vectors<ComplexNumber<T>, T>.Norm(scratch) < resolvent.ceiling * resolvent.ceiling;
                if (bounded && iterations[lane]!.Advance(scratch))
                    continue;
                norms[pointInLane[lane]] = bounded ? T.Sqrt(iterations[lane]!.Largest) : T.PositiveInfinity;
                pointInLane[lane] = Idle;
                finished?.Invoke();
            }
        }
    }
}
