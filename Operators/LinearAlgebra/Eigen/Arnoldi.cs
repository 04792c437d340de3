using FastFred.Operators.Numbers;

namespace FastFred.Operators.LinearAlgebra.Eigen;

/// <summary>
/// An orthonormal basis Q of b, Ab, A²b, …, in which AQ = QH with H of Hessenberg's form. For a compact operator a few
/// dozen vectors hold its leading eigenvectors, and the solution of x − μAx = b for every moderate μ.
/// </summary>
internal sealed class Arnoldi<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Func<ComplexNumber<T>[], ComplexNumber<T>[]> apply;
    private readonly List<ComplexNumber<T>[]> basis = [], columns = [];
    private readonly T norm;

    public Arnoldi(Func<ComplexNumber<T>[], ComplexNumber<T>[]> apply, ComplexNumber<T>[] start)
    {
        (this.apply, ComplexNumber<T>[] first) = (apply, [.. start]);
        norm = Orthonormalize(first, basis)[0].Real;
        basis.Add(first);
    }

    /// <summary>One more vector than there have been steps.</summary>
    public IReadOnlyList<ComplexNumber<T>[]> Basis => basis;

    public int Steps => columns.Count;

    /// <summary>How much of the last image lay outside the basis. It falls about as the eigenvalues do.</summary>
    public T Coupling => columns[^1][^1].Real;

    /// <summary>
    /// Makes x a unit vector that is orthogonal to a basis, and returns its old components, that along itself last. If
    /// nothing is left of it, any other direction takes its place.
    /// </summary>
    public static ComplexNumber<T>[] Orthonormalize(ComplexNumber<T>[] x, IReadOnlyList<ComplexNumber<T>[]> basis)
    {
        var components = new ComplexNumber<T>[basis.Count + 1];
        (T scale, T left) = (T.One, Vectors<ComplexNumber<T>, T>.Norm(x));

        // A pass that cancels much leaves its roundings unprojected.
        for (T before = T.PositiveInfinity; left + left < before;)
        {
            if (!T.IsNormal(left) || T.ScaleB(left, 2 * Rounding<T>.Bits) < (T.IsFinite(before) ? before : T.Zero))
            {
                var random = new Random(basis.Count);
                for (int i = 0; i < x.Length; i++)
                    x[i] = T.CreateTruncating(random.NextDouble() - 0.5);
                (scale, left) = (T.Zero, Vectors<ComplexNumber<T>, T>.Norm(x));
            }

            for (int j = 0; j < basis.Count; j++)
            {
                ComplexNumber<T> component = Vectors<ComplexNumber<T>, T>.Dot(basis[j], x);
                Vectors<ComplexNumber<T>, T>.AddScaled(-component, basis[j], x);
                components[j] += component * scale;
            }

            (before, left) = (left, Vectors<ComplexNumber<T>, T>.Norm(x));
        }

        Vectors<ComplexNumber<T>, T>.Divide(x, left);
        components[^1] = left * scale;
        return components;
    }

    /// <summary>The sum of some vectors with these weights.</summary>
    public static ComplexNumber<T>[] Combine(IReadOnlyList<ComplexNumber<T>[]> vectors, ComplexNumber<T>[] weights)
    {
        var sum = new ComplexNumber<T>[vectors[0].Length];
        for (int j = 0; j < weights.Length; j++)
            Vectors<ComplexNumber<T>, T>.AddScaled(weights[j], vectors[j], sum);
        return sum;
    }

    /// <summary>Goes on until there have been this many steps, which must be fewer than the order of A.</summary>
    public void ExtendTo(int steps)
    {
        while (Steps < steps)
        {
            ComplexNumber<T>[] next = apply(basis[^1]);
            columns.Add(Orthonormalize(next, basis));
            basis.Add(next);
        }
    }

    /// <summary>The solution of x − μAx = b to rounding, or null if so many steps do not give it.</summary>
    public ComplexNumber<T>[]? Solve(ComplexNumber<T> mu, int mostSteps)
    {
        for (int m = Math.Max(Steps, 8); m <= mostSteps; m += m / 4)
        {
            ExtendTo(m);
            var shifted = DenseMatrix<ComplexNumber<T>>.Of(
                m, m, (i, j) => i > j + 1 ? default : (i == j ? T.One : T.Zero) - mu * columns[j][i]);
            ComplexNumber<T>[] y = [norm, .. new ComplexNumber<T>[m - 1]];
            new LuFactorization<ComplexNumber<T>, T>(shifted).Solve(y);
            if (mu.Magnitude * Coupling * y[^1].Magnitude <= Rounding<T>.Unit * norm)
                return Combine(basis, y);
        }

        return null;
    }
}
