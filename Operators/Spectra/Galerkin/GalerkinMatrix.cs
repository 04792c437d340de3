using System.Collections.Concurrent;
using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.Meshes;
using FastFred.Operators.Pieces;
using FastFred.Operators.Work;

namespace FastFred.Operators.Spectra.Galerkin;

/// <summary>
/// The operator's matrix on one mesh after another, which share the entries of the cells that they share.
/// </summary>
internal sealed class GalerkinMatrix<T>(KernelOnRange<T> kernel, ParallelOptions parallel)
    where T : struct, IFloatingPointIeee754<T>
{
    private static readonly int Terms = GalerkinMesh<T>.Terms;

    private readonly ConcurrentDictionary<(GalerkinCell<T> Target, GalerkinCell<T> Source), Series<T>[]?> known = [];
    private readonly Workers workers = new(parallel);

    public DenseMatrix<ComplexNumber<T>> On(GalerkinMesh<T> mesh)
    {
        var matrix = new DenseMatrix<ComplexNumber<T>>(mesh.Size, mesh.Size);
        int[] order = [.. Enumerable.Range(0, mesh.Cells.Length).OrderBy(c => mesh.Cells[c].Width)];
        (int Narrow, int Wide)[] pairs =
            [.. order.SelectMany((narrow, k) => order[k..].Select(wide => (narrow, wide)))];
        workers.Run(pairs.Length, 0, 1, (k, _) => Fill(matrix, mesh, pairs[k].Narrow, pairs[k].Wide));
        return matrix;
    }

    /// <summary>About the norm of the operator on all that is too fine for cells of this width.</summary>
    public T Remainder(T width)
    {
        // A kernel that oscillates can respond more to a finer scale than to a coarser.
        T largest = T.Zero;
        for (T least = T.Min(width, kernel.Scale); width >= least; width = T.ScaleB(width, -1))
        {
            var cell = new GalerkinCell<T>(default, new(width));
            Series<T>? last = CellPair<T>.Columns(kernel, cell, cell, Terms, first: Terms - 1)?[0];
            largest = T.Max(largest, last is { } column
                ? Vectors<ComplexNumber<T>, T>.Norm([.. Enumerable.Range(0, Terms).Select(i => column[i])])
                : T.Zero);
        }

        return largest;
    }

    // With R the reflection, R K R is the transpose of K. So four blocks give all that joins two pairs of cells.
    private bool Fill(DenseMatrix<ComplexNumber<T>> matrix, GalerkinMesh<T> mesh, int narrow, int wide)
    {
        for (int sides = 0; sides < 4; sides++)
        {
            (int alpha, int beta) = Math.DivRem(sides, 2);
            (GalerkinCell<T> target, GalerkinCell<T> source) = (mesh.Cells[narrow], mesh.Cells[wide]);
            Series<T>[]? columns = known.GetOrAdd(
                (alpha == 0 ? target : target.Mirror, beta == 0 ? source : source.Mirror),
                cells => CellPair<T>.Columns(kernel, cells.Target, cells.Source, Terms));
            for (int n = 0; n < 2 * Terms && columns is not null; n++)
            {
                for (int m = 0; m < 2 * Terms; m++)
                {
                    // A reflection changes the sign of an odd degree, and of an odd extension.
                    ComplexNumber<T> entry = columns[n / 2][m / 2] * T.ScaleB(T.One, -1);
                    entry = (alpha * (m / 2 + m) + beta * (n / 2 + n)) % 2 == 0 ? entry : -entry;
                    (int row, int column) = (2 * Terms * narrow + m, 2 * Terms * wide + n);
                    matrix[row, column] += entry;
                    if (narrow != wide)
                        matrix[column, row] += (m + n) % 2 == 0 ? entry : -entry;
                }
            }
        }

        return true;
    }
}
