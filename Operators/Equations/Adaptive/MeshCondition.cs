using FastFred.Operators.Equations.Collocation;
using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Operators.Quadrature;

namespace FastFred.Operators.Equations.Adaptive;

/// <summary>‖A‖ ‖A⁻¹‖ in L², from the operator's matrix on polynomials.</summary>
/// <remarks>
/// The matrices that were solved have weights and graded elements, which suit one solution and distort norms. This one
/// has plain polynomials, and orthonormal coefficients in its rows and columns. As in the banded solver, it
/// acts on Hᵏ y⁽ᵏ⁾, where H is half the interval's length.
/// </remarks>
internal static class MeshCondition<TScalar, T>
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    // A problem that marched may have far more elements than one matrix can take.
    private const int MostUnknowns = 1200;

    // Nearly all singular values are alike, so the power method is slow to single out the others.
    private const int Products = 24;

    /// <summary>The estimate, which is made only if it is read.</summary>
    public static Lazy<T> Of(CollocationSystem<T> system, Element<T>[] mesh) => new(() =>
    {
        var couplings = new Couplings<TScalar, T>(new() { MaxDegreeOfParallelism = 1 });
        Window<TScalar, T> On(Element<T>[] elements) => new(system, new(system.Stored.Count), elements, couplings);
        Window<TScalar, T> window = On(Elements(system, mesh));
        if (window.Poles() is { Count: > 0 } poles)
            window = On([.. window.Elements.Select(old => poles.ContainsKey(old) ? old.WithoutEnds() : old)]);
        var pass = new Pass<TScalar, T>(window, OrthonormalUnknowns(window), isLinear: true);
        DenseMatrix<TScalar> a = pass.Residuals().Values;

        // With the equation and each condition scaled to norm 1, only the inverse is left to measure.
        DenseMatrix<TScalar> scaled = Orthonormal(window, a);
        DenseMatrix<TScalar> y = Orthonormal(window, pass.Of(system.Solution.Stage).Values);
        Vectors<TScalar, T>.Divide(scaled.Entries, NormOn(window, x => Apply(scaled, x), x => ApplyAdjoint(scaled, x)));
        for (int k = window.Nodes; k < window.Size; k++)
        {
            T size = Vectors<TScalar, T>.Norm([.. Enumerable.Range(0, window.Size).Select(j => a[k, j])]);
            for (int j = 0; j < window.Size; j++)
                scaled[k, j] = a[k, j] / size;
        }

        var factors = new RefinedSolver<TScalar, T>(scaled);
        return T.Max(T.One, NormOn(
            window,
            x =>
            {
                factors.Solve(x);
                Apply(y, x);
            },
            x =>
            {
                ApplyAdjoint(y, x);
                factors.SolveAdjoint(x);
            }));
    });

    private static void Apply(DenseMatrix<TScalar> a, Span<TScalar> x) =>
        MatrixProduct<TScalar, T>.Apply(a, x.ToArray(), x);

    private static void ApplyAdjoint(DenseMatrix<TScalar> a, Span<TScalar> x) =>
        MatrixProduct<TScalar, T>.ApplyAdjoint(a, x.ToArray(), x);

    /// <summary>
    /// The norm of a map on the polynomials that vanish at the ends of their elements. In L² they are nearly all there
    /// is, and they have no jumps to start layers that the elements do not resolve.
    /// </summary>
    private static T NormOn(Window<TScalar, T> window, Action<Span<TScalar>> apply, Action<Span<TScalar>> applyAdjoint)
    {
        int size = window.Elements[0].Size;
        TScalar[][] ends = [.. Enumerable.Range(0, 2).Select(parity => Enumerable.Range(0, size)
            .Select(n => (TScalar)(n % 2 == parity ? OrthonormalBasis<T>.Weight(n) : T.Zero)).ToArray())];
        Array.ForEach(ends, end => Vectors<TScalar, T>.Divide(end, Vectors<TScalar, T>.Norm(end)));
        Span<TScalar> WithoutEnds(Span<TScalar> x)
        {
            for (int start = 0; start < window.Nodes; start += size)
            {
                Span<TScalar> own = x.Slice(start, size);
                foreach (TScalar[] end in ends)
                    Vectors<TScalar, T>.AddScaled(-Vectors<TScalar, T>.Dot(end, own), end, own);
            }

            return x;
        }

        return NormEstimate<TScalar, T>.Of(
            window.Size,
            x => apply(WithoutEnds(x)),
            x =>
            {
                applyAdjoint(x);
                WithoutEnds(x);
            },
            Products);
    }

    /// <summary>The mesh without its grading, and with a sliver on which the integrals are nothing beside y.</summary>
    private static Element<T>[] Elements(CollocationSystem<T> system, Element<T>[] mesh)
    {
        Place<T> start = mesh[0].Start, end = mesh[^1].End;
        T narrowest = T.ScaleB(system.KernelScale, -3);
        List<Place<T>> inner = [];
        foreach (Place<T> edge in mesh.Select(element => element.End))
        {
            if (edge - inner.LastOrDefault(start) >= narrowest && end - edge >= narrowest)
                inner.Add(edge);
        }

        int stride = system.IsCausal ? 1 + inner.Count * GaussRule<T>.Standard / MostUnknowns : 1;
        Place<T>[] sliver = system.IsFirstKind ? [] : [start + T.ScaleB(narrowest, -Rounding<T>.Bits / 2)];
        Place<T>[] edges = [start, .. sliver, .. inner.Where((_, i) => i % stride == stride / 2), end];
        var level = new T[system.Stored.Count];
        return [.. edges.Zip(edges[1..], (from, to) => Element<T>.Between(from, to, null, level, system.IsFirstKind))];
    }

    /// <summary>The coefficients of the functions whose values are in the columns. Other rows are zero.</summary>
    private static DenseMatrix<TScalar> Orthonormal(Window<TScalar, T> window, DenseMatrix<TScalar> values)
    {
        var coefficients = new DenseMatrix<TScalar>(window.Size, window.Size);
        foreach ((int e, Element<T> element) in window.Elements.Index())
        {
            T root = T.Sqrt(element.Width / window.System.Length);
            Pass<TScalar, T>.AddProduct(
                DenseMatrix<TScalar>.Of(element.Size, element.Size, (n, j) =>
                    element.Grid.ToCoefficients[n, j].Real * root / OrthonormalBasis<T>.Weight(n)),
                values.Block(window.RowsOf(e), ..),
                coefficients.Block(window.RowsOf(e), ..));
        }

        return coefficients;
    }

    private static DenseMatrix<TScalar> OrthonormalUnknowns(Window<TScalar, T> window)
    {
        (T half, int order) = (T.ScaleB(window.System.Length, -1), window.Conditions.Length);
        T Unit(int derivative) => T.Pow(half, T.CreateChecked(-derivative));
        T[] sizes =
        [
            .. window.Elements.SelectMany(element => Enumerable.Range(0, element.Size).Select(n =>
                OrthonormalBasis<T>.Weight(n) * T.Sqrt((half + half) / element.Width) * Unit(order))),
            .. Enumerable.Range(0, order).Select(Unit),
        ];
        return DenseMatrix<TScalar>.Of(window.Size, window.Size, (i, j) => i == j ? sizes[i] : T.Zero);
    }
}
