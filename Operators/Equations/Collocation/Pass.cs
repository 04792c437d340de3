using System.Runtime.CompilerServices;
using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Operators.Numbers;

namespace FastFred.Operators.Equations.Collocation;

/// <summary>A stage at every row of a window, with the errors made in working out its first column.</summary>
internal readonly record struct StageValues<TScalar, T>(DenseMatrix<TScalar> Values, T[] Errors)
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>;

/// <summary>Works out the stages on a window, for several columns of unknowns at once.</summary>
/// <param name="window">The window.</param>
/// <param name="unknowns">A column for each trial.</param>
/// <param name="isLinear">
/// Whether to leave out the right side and the past, so that the identity gives the matrix of the equations. If not,
/// the first column is the solution and the others are changes in it.
/// </param>
internal sealed class Pass<TScalar, T>(Window<TScalar, T> window, DenseMatrix<TScalar> unknowns, bool isLinear)
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    private static readonly T Roundoff = T.ScaleB(Rounding<T>.Epsilon, -1);

    private readonly Dictionary<Stage<T>, StageValues<TScalar, T>> tables = [];
    private readonly ElementCoefficients<TScalar, T>[]?[] fits =
        new ElementCoefficients<TScalar, T>[window.System.Stored.Count][];

    public DenseMatrix<TScalar> InitialValues =>
        window.Past.Elements.Count == 0 ? unknowns.Block(window.Nodes.., ..) : window.Past.InitialValues;

    /// <summary>The residuals of the equation at the elements' points, and then those of the conditions.</summary>
    public StageValues<TScalar, T> Residuals()
    {
        StageValues<TScalar, T> equation = Of(window.System.Residual);
        var all = new StageValues<TScalar, T>(new(window.Size, unknowns.Columns), new T[window.Size]);
        for (int column = 0; column < unknowns.Columns; column++)
            equation.Values.Column(column)[..window.Nodes].CopyTo(all.Values.Column(column));
        Array.Copy(equation.Errors, all.Errors, window.Nodes);
        foreach ((int k, Stage<T> condition) in window.Conditions.Index())
            CopyRow(Of(condition), 0, all, window.Nodes + k);
        return all;
    }

    public StageValues<TScalar, T> Of(Stage<T> stage)
    {
        if (tables.TryGetValue(stage, out StageValues<TScalar, T> table))
            return table;
        table = new(new(window.Rows, unknowns.Columns), new T[window.Rows]);
        stage.Fill(this, table);
        return tables[stage] = table;
    }

    /// <summary>A stored stage's series on each element.</summary>
    public ElementCoefficients<TScalar, T>[] Of(StoredStage<T> held) =>
        fits[held.Index] ??= [.. window.Elements.Select((element, e) =>
        held.Stage is Stage<T>.Unknown
            ? new(unknowns.Block(window.RowsOf(e), ..), element, element.Rates[0], T.Zero)
            : Interpolate(held, e))];

    public void FillUnknown(StageValues<TScalar, T> table)
    {
        foreach ((int e, ElementCoefficients<TScalar, T> fit) in Of(window.System.Stored[0]).Index())
        {
            Element<T> element = window.Elements[e];
            (DenseMatrix<TScalar> basis, T[] weights) = window.Bases[e];
            AddProduct(basis, fit.Coefficients.Block(.., fit.Used), table.Values.Block(window.RowsOf(e), fit.Used));
            for (int j = 0; j < element.Size; j++)
            {
                T roundings = T.One + T.Abs(element.Rates[0] * element.Coordinates[j]);
                table.Errors[window.Offsets[e] + j] = (Roundoff * roundings * fit.Height + fit.OwnError) * weights[j];
            }
        }
    }

    public void FillInitial(StageValues<TScalar, T> table, int order)
    {
        if (isLinear && window.Past.Elements.Count > 0)
            return;

        for (int column = 0; column < unknowns.Columns; column++)
            table.Values.Column(column).Fill(InitialValues[order, column]);
    }

    public void Multiply(StageValues<TScalar, T> table, Stage<T>.Product product, Stage<T>? input)
    {
        Sample<T>[] function = window.Data[product];
        if (input is null)
        {
            for (int row = 0; row < window.Rows && !isLinear; row++)
                (table.Values[row, 0], table.Errors[row]) = (Scalar(function[row].Value), function[row].Error);
            return;
        }

        StageValues<TScalar, T> other = Of(input);
        for (int column = 0; column < unknowns.Columns; column++)
        {
            for (int row = 0; row < window.Rows; row++)
                table.Values[row, column] = other.Values[row, column] * Scalar(function[row].Value);
        }

        for (int row = 0; row < window.Rows; row++)
            table.Errors[row] = ErrorOfProduct(function[row], other, row);
    }

    public void Add(StageValues<TScalar, T> table, Sample<T> scale, Stage<T> stage)
    {
        StageValues<TScalar, T> term = Of(stage);
        Vectors<TScalar, T>.AddScaled(Scalar(scale.Value), term.Values.Entries, table.Values.Entries);
        for (int row = 0; row < window.Rows; row++)
            table.Errors[row] += ErrorOfProduct(scale, term, row);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Convolve(StageValues<TScalar, T> table, Stage<T>.Convolution stage)
    {
        (List<ElementCoefficients<TScalar, T>> past, ElementCoefficients<TScalar, T>[] present) =
            (window.Past.Coefficients[stage.Input.Index], Of(stage.Input));
        foreach ((int target, int source, Coupling<TScalar, T> coupling) in window.Couplings[stage])
        {
            if (isLinear && source < past.Count)
                continue;
            ElementCoefficients<TScalar, T> fit = source < past.Count ? past[source] : present[source - past.Count];
            AddProduct(coupling.Matrix, fit.Coefficients.Block(.., fit.Used),
                table.Values.Block(window.RowsOf(target), fit.Used));
            for (int j = 0; j < coupling.Errors.Length && !isLinear; j++)
                table.Errors[window.Offsets[target] + j] +=
                    coupling.Errors[j] * fit.Height + coupling.Sizes[j] * fit.OwnError;
        }
    }

    public void Read(StageValues<TScalar, T> table, int point, Stage<T> input)
    {
        for (int row = 0; row < window.Rows; row++)
            CopyRow(Of(input), window.Nodes + point, table, row);
    }

    private static TScalar Scalar(ComplexNumber<T> z) => TScalar.FromParts(z.Real, z.Imaginary);

    private static void CopyRow(StageValues<TScalar, T> source, int from, StageValues<TScalar, T> target, int to)
    {
        for (int column = 0; column < target.Values.Columns; column++)
            target.Values[to, column] = source.Values[from, column];
        target.Errors[to] = source.Errors[from];
    }

    /// <summary>C += A B. B is mostly zeros where it comes from the identity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(DenseMatrix<TScalar> a, DenseMatrix<TScalar> b, DenseMatrix<TScalar> c)
    {
        for (int column = 0; column < b.Columns; column++)
        {
            for (int k = 0; k < b.Rows; k++)
            {
                if (b[k, column] is var factor && !(T.IsZero(factor.Real) && T.IsZero(factor.Imaginary)))
                    Vectors<TScalar, T>.AddScaled(factor, a.Column(k), c.Column(column));
            }
        }
    }

    private static T ErrorOfProduct(Sample<T> factor, StageValues<TScalar, T> input, int row) =>
        factor.Value.Magnitude * input.Errors[row]
        + (factor.Error + Roundoff * factor.Value.Magnitude) * input.Values[row, 0].Magnitude;

    private ElementCoefficients<TScalar, T> Interpolate(StoredStage<T> held, int e)
    {
        (Element<T> element, StageValues<TScalar, T> table) = (window.Elements[e], Of(held.Stage));
        T[] weights = element.Weights(element.Rates[held.Index]);
        var coefficients = new DenseMatrix<TScalar>(element.Size, unknowns.Columns);
        AddProduct(
            DenseMatrix<TScalar>.Of(
                element.Size, element.Size, (n, j) => element.Grid.ToCoefficients[n, j].Real / weights[j]),
            table.Values.Block(window.RowsOf(e), ..),
            coefficients);
        T Error(int j) => (table.Errors[window.Offsets[e] + j] + table.Values[window.Offsets[e] + j, 0].Magnitude
            * Rounding<T>.Epsilon * (T.One + T.Abs(element.Rates[held.Index] * element.Coordinates[j]))) / weights[j];
        return new(coefficients, element, element.Rates[held.Index], Enumerable.Range(0, element.Size).Max(Error));
    }
}
