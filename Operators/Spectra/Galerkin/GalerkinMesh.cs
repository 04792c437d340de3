using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.Meshes;
using FastFred.Operators.Pieces;
using FastFred.Operators.Quadrature;

namespace FastFred.Operators.Spectra.Galerkin;

/// <summary>
/// A mesh of [−L/2, L/2] that is its own mirror image, held as its left half. Basis function 2j is the even extension
/// of the j-th orthonormal polynomial there, and 2j + 1 is the odd one, so they have the parities of Legendre's.
/// </summary>
/// <remarks>
/// The error of a Galerkin eigenvalue is the square of its eigenfunction's. So the mesh need resolve only half the
/// digits, which polynomials graded toward each singular point do cheaply.
/// </remarks>
internal sealed class GalerkinMesh<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The polynomials on each cell.</summary>
    public static readonly int Terms = 2 * GaussRule<T>.Standard / 3;

    private readonly KernelOnRange<T> kernel;
    private readonly PropagatedBreakpoints<T> breaks;

    /// <summary>The first mesh: it has room for some half waves, and its ends are as fine as the kernel.</summary>
    public GalerkinMesh(KernelOnRange<T> kernel, T length, int waves)
    {
        T half = T.ScaleB(length, -1);
        this.kernel = kernel;
        breaks = new(new(-half, half), [], [.. kernel.Breaks.SelectMany(x => new[] { x, -x }).Distinct()]);
        List<GalerkinCell<T>> cells = [new(Place<T>.Break(-half), new(T.Zero))];
        while (cells[0].Width > kernel.Scale * T.CreateChecked(Terms))
            cells = [.. Split(cells[0], new(T.One, -1), 1), .. cells[1..]];
        T widest = length / T.CreateChecked(1 + 2 * waves / Terms);
        while (cells.Exists(cell => cell.Width > widest))
            cells = [.. cells.SelectMany(cell => cell.Width > widest ? Split(cell, default, 1) : [cell])];
        Cells = [.. cells];
    }

    private GalerkinMesh(GalerkinMesh<T> coarser, GalerkinCell<T>[] cells) =>
        (kernel, breaks, Cells) = (coarser.kernel, coarser.breaks, cells);

    public GalerkinCell<T>[] Cells { get; }

    public int Size => 2 * Terms * Cells.Length;

    public T Widest => Cells.Max(cell => cell.Width);

    /// <summary>A function's orthonormal coefficients on a cell, and those of its reflection.</summary>
    public static (Series<T> Left, Series<T> Right) On(int cell, ComplexNumber<T>[] u)
    {
        T root = T.Sqrt(T.One + T.One);
        Series<T> Part(T sign) => Series<T>.From([.. Enumerable.Range(cell * Terms, Terms)
            .Select(j => (u[2 * j] + u[2 * j + 1] * sign) / root)]);
        return (Part(T.One), Part(-T.One));
    }

    /// <summary>About the square of what a cell and its mirror image leave out of a function, in L².</summary>
    public static T Shortfall(int cell, ComplexNumber<T>[] u)
    {
        // Near a singular point the coefficients decay slowly, so the last few stand for many more.
        T tail = Vectors<ComplexNumber<T>, T>.Norm(u.AsSpan(2 * Terms * (cell + 1) - 4, 4));
        return tail * tail * T.CreateChecked(Terms / 4);
    }

    /// <summary>Splits the cells that leave out too much of some function, and halves those beyond a width.</summary>
    /// <param name="functions">Unit vectors, each with the total <see cref="Shortfall"/> that it is allowed.</param>
    /// <param name="widest">The width.</param>
    public GalerkinMesh<T> Refined((ComplexNumber<T>[] Vector, T Allowed)[] functions, T widest)
    {
        (T Excess, ComplexNumber<T>[]? Vector)[] worst = [.. Cells.Select((_, c) => functions
            .Select(f =>
                (Shortfall(c, f.Vector) * T.CreateChecked(Cells.Length) / f.Allowed, (ComplexNumber<T>[]?)f.Vector))
            .DefaultIfEmpty().MaxBy(entry => entry.Item1))];

        // An unresolved cell spoils the others a little, so the far better ones wait.
        T threshold = T.Max(T.One, T.ScaleB(worst.Max(entry => entry.Excess), -24));
        return new(this, [.. Cells.SelectMany((cell, c) =>
        {
            if (!(worst[c].Excess > threshold))
                return cell.Width > widest ? Split(cell, default, 1) : [cell];
            (Series<T> left, Series<T> right) = On(c, worst[c].Vector!);
            Series<T> series = SeriesTail<T>.TailOf(left) > SeriesTail<T>.TailOf(right) ? left : right;

            // A cut at an eighth gains about 12 bits, or fewer if the singularity is strong.
            return Split(cell, SeriesTail<T>.Of(series.Select(static (x, n) => x * OrthonormalBasis<T>.Weight(n))),
                Math.Max(1, T.ILogB(worst[c].Excess) / 12));
        })]);
    }

    private GalerkinCell<T>[] Split(GalerkinCell<T> cell, SeriesTail<T> tail, int layers)
    {
        var cut = MeshCut<T>.Of((cell.Start, cell.End), tail, breaks, kernel.IsSingular, mayGrade: true);
        if (!cut.LeavesRoom(cell.Start, cell.End, 1))
            return [cell];

        (GalerkinCell<T> left, GalerkinCell<T> right) = (new(cell.Start, cut.Place), new(cut.Place, cell.End));
        return !cut.IsGraded || layers == 1 ? [left, right]
            : tail.Side < 0 ? [.. Split(left, tail, layers - 1), right]
            : [left, .. Split(right, tail, layers - 1)];
    }
}
