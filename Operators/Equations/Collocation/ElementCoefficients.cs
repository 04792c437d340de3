using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Equations.Collocation;

/// <summary>
/// A stored stage on one element: its Legendre coefficients, in a column for each trial of the unknowns.
/// </summary>
internal sealed class ElementCoefficients<TScalar, T>
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    public ElementCoefficients(DenseMatrix<TScalar> coefficients, Element<T> element, T rate, T valueError)
    {
        Coefficients = coefficients;
        OwnError = valueError + element.Jitter(Column(0), rate);
        bool IsZero(int column) => T.IsZero(Vectors<TScalar, T>.LargestPart(coefficients.Column(column)));
        (int first, int end) = (0, coefficients.Columns);
        while (first < end && IsZero(first))
            first++;
        while (first < end && IsZero(end - 1))
            end--;
        (Used, Height) = (first..end, Column(0).SumOfSizes(T.One));
    }

    public DenseMatrix<TScalar> Coefficients { get; }

    /// <summary>The columns outside this range are zero.</summary>
    public Range Used { get; }

    /// <summary>A bound on the series of the first column.</summary>
    public T Height { get; }

    /// <summary>The error made in working that series out, were the unknowns exact.</summary>
    public T OwnError { get; }

    public Series<T> Column(int column)
    {
        var entries = new ComplexNumber<T>[Coefficients.Rows];
        for (int n = 0; n < entries.Length; n++)
            entries[n] = new(Coefficients[n, column].Real, Coefficients[n, column].Imaginary);
        return Series<T>.From(entries);
    }
}
