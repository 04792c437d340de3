using FastFred.Operators.Equations.Linear;
using FastFred.Operators.Equations.Solving;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Operators.Quadrature;

namespace FastFred.Operators.Spectra.Galerkin;

/// <summary>An eigenfunction to all its digits, from a Galerkin vector that has half of them.</summary>
/// <remarks>
/// If a polynomial P is even or odd and not orthogonal to u, then y − F y/λ + P ∫ P y = P has one solution, a multiple
/// of u. It is as well conditioned as λ is far from the other eigenvalues, and is solved like any other equation.
/// </remarks>
internal static class MeshEigenfunction<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The eigenfunction of a unit vector, whose error in L² is at least <paramref name="error"/>.</summary>
    public static Fun<T> Of(
        Fun<T> kernel, Interval<T> interval, GalerkinMesh<T> mesh, ComplexNumber<T>[] u, Sample<T> value, T error,
        ParallelOptions parallel) => Of(kernel, Rough(interval, mesh, u, error), mesh.Size, value, parallel);

    /// <summary>The eigenfunction near a rough one of unit norm, which came from a matrix of this size.</summary>
    public static Fun<T> Of(
        Fun<T> kernel, Fun<T> rough, int size, Sample<T> value, ParallelOptions parallel, bool isResolved = false)
    {
        Interval<T> interval = rough.Domain;
        (int degree, ComplexNumber<T> coefficient) = FirstLargeCoefficient(rough, size);
        var p = new Fun<T>([new Piece<T>(interval, [.. new T[degree], OrthonormalBasis<T>.Weight(degree)])]);
        T modulus = value.Value.Magnitude;
        var problem = new LinearProblem<T>(
            interval,
            [
                new(T.One, [], 0),
                new(new(-(T.One / value.Value), value.Error / modulus / modulus),
                    [new Factor<T>.Convolution(kernel, IsVolterra: false)], 0),
                new(T.One / interval.Length,
                    [new Factor<T>.Multiplication(p), new Factor<T>.Integral(), new Factor<T>.Multiplication(p)], 0),
            ],
            p,
            []);

        // A multiple eigenvalue makes the equation singular. Its vectors are a basis, with honest errors.
        if (isResolved
            || LinearSolver<T>.SolveOnce(problem, new(parallel)).Value is not { Derivatives: [var y] } solution
            || !(solution.RelativeError < Rounding<T>.HalfDigits))
        {
            return rough * (coefficient.Conjugate() / coefficient.Magnitude);
        }

        Segment<T>[] adjoint =
            [.. y.Segments.Reverse().Select(s => (s with { Series = s.Series.Conjugate() }).Reflect())];
        Sample<T> square = ProductIntegral<T>.Convolution(adjoint, y.Segments, Place<T>.Break(T.Zero)).Result;
        return y * (T.One / T.Sqrt(square.Value.Real));
    }

    private static Fun<T> Rough(Interval<T> interval, GalerkinMesh<T> mesh, ComplexNumber<T>[] u, T error)
    {
        (List<Piece<T>> left, List<Piece<T>> right) = ([], []);
        T start = interval.Start, end = interval.End, terms = T.CreateChecked(GalerkinMesh<T>.Terms);
        T missing = Enumerable.Range(0, mesh.Cells.Length).Max(c => T.Sqrt(GalerkinMesh<T>.Shortfall(c, u)));
        foreach ((int c, GalerkinCell<T> cell) in mesh.Cells.Index())
        {
            // A cell too narrow for its ends to differ is left to its neighbour.
            T reach = cell.End - mesh.Cells[0].Start;
            (T from, T to) = c == mesh.Cells.Length - 1
                ? (interval.Midpoint, interval.Midpoint)
                : (interval.Start + reach, interval.End - reach);
            if (T.Min(from - start, end - to) <= interval.Tolerance)
                continue;
            T scale = T.One / T.Sqrt(cell.Width);
            T itsError =
                terms * (scale * T.Sqrt(GalerkinMesh<T>.Shortfall(c, u)) + (error + missing) / T.Sqrt(interval.Length));
            Series<T> Legendre(Series<T> series) => series.Select((x, n) => x * OrthonormalBasis<T>.Weight(n) * scale);
            (Series<T> own, Series<T> mirrored) = GalerkinMesh<T>.On(c, u);
            left.Add(new(new(start, from), Legendre(own), default, itsError));
            right.Insert(0, new(new(to, end), Legendre(mirrored).Reflect(), default, itsError));
            (start, end) = (from, to);
        }

        return new([.. left, .. right]);
    }

    // A few digits are enough, since this only chooses the polynomial and the sign.
    private static (int Degree, ComplexNumber<T> Value) FirstLargeCoefficient(Fun<T> u, int count)
    {
        GaussRule<T> rule = GaussRule<T>.WithAtLeast(2 * GalerkinMesh<T>.Terms);
        T[] canonical = Array.ConvertAll(rule.Nodes, t => t + t - T.One);
        Series<T> sum = Series<T>.Zero;
        foreach (Piece<T> piece in u.Pieces)
        {
            (T start, T length) = (piece.Interval.Start, piece.Interval.Length);
            T[] points = Array.ConvertAll(rule.Nodes, t => u.Domain.ToCanonical(start + t * length));
            sum += piece.Series.Evaluate(canonical).Select((x, j) => x * rule.Weights[j] * length).Map(
                count / 2, (weights, sums) => LegendreSums<T>.Of(points, weights, sums));
        }

        sum = sum.Select(static (x, n) => x * OrthonormalBasis<T>.Weight(n));
        T large = Enumerable.Range(0, sum.Length).Max(n => sum[n].Magnitude) / T.E;
        int degree = Enumerable.Range(0, sum.Length).First(n => sum[n].Magnitude >= large);
        return (degree, sum[degree]);
    }
}
