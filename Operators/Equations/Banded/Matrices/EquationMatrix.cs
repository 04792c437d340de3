using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Equations.Banded.Matrices;

/// <summary>The infinite matrix of an equation of order m and its conditions, in the orthonormal basis.</summary>
/// <remarks>
/// On each panel the unknowns are m constants and then the coefficients of y⁽ᵐ⁾. The lower derivatives are
/// y⁽ᵏ⁾ = cₖ + U y⁽ᵏ⁺¹⁾, where the paper's U integrates. U is tridiagonal, products and convolutions are banded, and so
/// is each term. The rows are m conditions on the first panel, or m jumps at the start of another, and then the
/// coefficients of the equation. Since U Pₙ vanishes at both ends for n ≥ 1, a value at the end of a panel involves
/// only the first 2m unknowns: even those rows lie within the band.
/// <code>
///   c₀ c₁ u₀ u₁ u₂ …
///   ×  ×  ×  ×            conditions
///   ×  ×  ×  ×
///   ×  ×  ×  ×  ×         equation
///      ×  ×  ×  ×  ×
/// </code>
/// With p panels, entry i of panel q has the index ip + q, which keeps the matrix banded.
/// </remarks>
internal sealed class EquationMatrix<TScalar, T>
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly BlockEquation<T> equation;
    private readonly int order, panels;
    private readonly (BlockTerm<T> Term, BlockMatrix<TScalar, T>[] Factors)[] terms;

    /// <summary>Takes the degrees first, first + step, and so on. The step is 1 unless parity is kept.</summary>
    public EquationMatrix(BlockEquation<T> equation, int first, int step)
    {
        (this.equation, order, panels) = (equation, equation.Order, equation.HalfLengths.Length);
        Bandwidth = Math.Max(1, equation.Bandwidth / step);
        int window = 2 * (Bandwidth / panels) + 3;
        terms = Array.ConvertAll(equation.Terms, term =>
            (term, Array.ConvertAll(term.Factors, blocks => new BlockMatrix<TScalar, T>(blocks, first, step, window))));
    }

    /// <summary>Entries vanish where row and column differ by more than this.</summary>
    public int Bandwidth { get; }

    /// <summary>Adds the entries of a column, from a row down, to the destination.</summary>
    public void WriteColumn(int column, int firstRow, Span<TScalar> destination)
    {
        int source = column % panels;
        ShortVector<TScalar>[] derivatives = Derivatives(column);
        foreach ((BlockTerm<T> term, BlockMatrix<TScalar, T>[] factors) in terms)
        {
            // What a condition makes of a later column is zero but for rounding.
            if (term.Condition is not null && column > Bandwidth + order * panels)
                continue;
            var image = new ShortVector<TScalar>[panels];
            image[source] = derivatives[term.Order];
            for (int i = factors.Length - 1; i >= 0; i--)
                image = factors[i].Apply(image);

            TScalar scale = TScalar.FromParts(term.Scale.Real, term.Scale.Imaginary);
            if (term.Condition is { } row)
                Add(image[0], scale, row * panels - firstRow, destination);
            for (int target = 0; target < panels && term.Condition is null; target++)
                Add(image[target], scale * equation.Scales[target], order * panels + target - firstRow, destination);
        }

        for (int k = 0; k < order && panels > 1 && column < 2 * order * panels; k++)
        {
            int jump = k * panels + source - firstRow;
            if (source > 0)
                Add(ValueAtEnd(derivatives[k], left: true), T.One, jump, destination);
            if (source < panels - 1)
                Add(ValueAtEnd(derivatives[k], left: false), -T.One, jump + 1, destination);
        }
    }

    /// <summary>The coefficients of y, y′, …, y⁽ᵐ⁾ on its panel when one unknown is 1 and the others are 0.</summary>
    public ShortVector<TScalar>[] Derivatives(int column)
    {
        (int index, int panel) = Math.DivRem(column, panels);
        var derivatives = new ShortVector<TScalar>[order + 1];
        int highest = Math.Min(index, order);
        derivatives[highest] = new(index - highest, [T.One]);
        for (int k = highest - 1; k >= 0; k--)
            derivatives[k] = Integrate(derivatives[k + 1], equation.HalfLengths[panel]);
        return derivatives;
    }

    /// <summary>The leading rows and columns.</summary>
    public DenseMatrix<TScalar> Section(int size, CancellationToken cancellation)
    {
        var section = new DenseMatrix<TScalar>(size, size);
        for (int column = 0; column < size; column++)
        {
            cancellation.ThrowIfCancellationRequested();
            WriteColumn(column, 0, section.Column(column));
        }

        return section;
    }

    // U Pₙ = (Pₙ₊₁ − Pₙ₋₁)/(2n+1), without the second term for n = 0.
    private static ShortVector<TScalar> Integrate(ShortVector<TScalar> v, T halfLength)
    {
        int start = Math.Max(0, v.Start - 1);
        var integral = new TScalar[v.End + 1 - start];
        for (int n = v.Start; n < v.End; n++)
        {
            TScalar part = v.Entries![n - v.Start] * (halfLength / OrthonormalBasis<T>.Weight(n));
            integral[n + 1 - start] += part / OrthonormalBasis<T>.Weight(n + 1);
            if (n > 0)
                integral[n - 1 - start] -= part / OrthonormalBasis<T>.Weight(n - 1);
        }

        return new(start, integral);
    }

    private static ShortVector<TScalar> ValueAtEnd(ShortVector<TScalar> v, bool left)
    {
        TScalar sum = default;
        for (int n = v.Start; n < v.End; n++)
            sum += v.Entries![n - v.Start] * (left && n % 2 == 1 ? -T.One : T.One) * OrthonormalBasis<T>.Weight(n);
        return new(0, [sum]);
    }

    /// <summary>Adds entry n of a short vector to entry offset + n p of the destination, where there is one.</summary>
    private void Add(ShortVector<TScalar> v, TScalar factor, int offset, Span<TScalar> destination)
    {
        int at = offset + v.Start * panels;
        if (panels == 1)
        {
            (int first, int end) = (Math.Max(0, -at), Math.Min(v.Length, destination.Length - at));
            if (first < end)
                Vectors<TScalar, T>.AddScaled(factor, v.Entries.AsSpan(first..end), destination[(at + first)..]);
            return;
        }

        for (int i = 0; i < v.Length && at < destination.Length; i++, at += panels)
        {
            if (at >= 0)
                destination[at] += factor * v.Entries![i];
        }
    }
}
