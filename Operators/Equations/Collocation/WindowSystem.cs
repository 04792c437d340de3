using System.Runtime.CompilerServices;
using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Operators.Numbers;

namespace FastFred.Operators.Equations.Collocation;

/// <summary>Solves a window's equations, and finds what their errors do to the solution.</summary>
/// <remarks>
/// Each equation has a bound on its error, from rounding and from the inputs. Passing those on in modulus would grow
/// exponentially where the true errors do not. So the equations are solved again for a few probes, which are the bounds
/// with signs: all alike, those of u, and random ones by point and by element. A probe runs through the past too.
/// </remarks>
internal sealed class WindowSystem<TScalar, T>
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The solution and the probes.</summary>
    public const int Columns = 5;

    private const int MostCorrections = 4;

    private readonly Window<TScalar, T> window;
    private readonly T[] rowScales, columnScales;
    private readonly RefinedSolver<TScalar, T> solver;
    private readonly DenseMatrix<TScalar> unknowns;
    private readonly CancellationToken cancellation;

    public WindowSystem(Window<TScalar, T> window, CancellationToken cancellation)
    {
        (this.window, this.cancellation, unknowns) = (window, cancellation, new(window.Size, Columns));
        var identity = DenseMatrix<TScalar>.Identity(window.Size, window.Size, T.One);
        DenseMatrix<TScalar> matrix = new Pass<TScalar, T>(window, identity, isLinear: true).Residuals().Values;
        (rowScales, columnScales) = (new T[window.Size], new T[window.Size]);
        Equilibrate(matrix);
        solver = new(matrix, cancellation);

        Pass<TScalar, T> pass;
        StageValues<TScalar, T> residuals;
        for (int step = 0; ; step++)
        {
            residuals = (pass = new(window, unknowns, isLinear: false)).Residuals();
            if (step == MostCorrections || (step > 0 && IsWithinErrors(residuals)))
                break;
            Correct(residuals.Values, 0);
        }

        ErrorBounds = [.. residuals.Errors
            .Select((error, row) => error + residuals.Values[row, 0].Magnitude + Rounding<T>.Floor)];
        Probe(residuals.Values, pass.Of(window.System.Stored[0].Stage).Values);
        Solution = new(window, unknowns, isLinear: false);
    }

    public Pass<TScalar, T> Solution { get; }

    /// <summary>The bound on the error of each equation.</summary>
    private T[] ErrorBounds { get; }

    public bool IsFinite => T.IsFinite(Vectors<TScalar, T>.LargestPart(unknowns.Entries));

    /// <summary>The norm of the inverse of the scaled matrix, whose own norm is about 1.</summary>
    public T InverseNorm() => solver.InverseNorm();

    private static bool IsWithinErrors(StageValues<TScalar, T> residuals) =>
        Enumerable.Range(0, residuals.Errors.Length)
        .All(row => T.ScaleB(residuals.Values[row, 0].Magnitude, 1) <= residuals.Errors[row]);

    // Scaling by the root of each element's width, as in L², keeps every pivot within its own element however graded
    // the mesh. The equations of still narrower elements are as good as local already.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Equilibrate(DenseMatrix<TScalar> matrix)
    {
        static T Reciprocal(T size) => T.IsNormal(size) ? T.ScaleB(T.One, -T.ILogB(size)) : T.One;
        T widest = window.Elements.Max(element => element.Width);
        foreach ((int e, Element<T> element) in window.Elements.Index())
        {
            int halvings = Math.Min(26, (T.ILogB(widest) - T.ILogB(element.Width)) / 2);
            (int first, int end) = (window.Offsets[e], window.Offsets[e + 1]);
            for (int i = first; i < end; i++)
            {
                T size = T.Zero;
                for (int j = first; j < end; j++)
                    size = T.MaxNumber(size, matrix[i, j].Magnitude);
                rowScales[i] = T.ScaleB(Reciprocal(size), -halvings);
                columnScales[i] = T.ScaleB(T.One, halvings);
            }
        }

        // An initial value enters the equation about as much as u does, or else not at all.
        IEnumerable<int> nodes = Enumerable.Range(0, window.Nodes), all = Enumerable.Range(0, window.Size);
        for (int k = window.Nodes; k < window.Size; k++)
            columnScales[k] = Reciprocal(nodes.Select(i => matrix[i, k].Magnitude * rowScales[i]).Max());
        for (int k = window.Nodes; k < window.Size; k++)
            rowScales[k] = Reciprocal(all.Select(j => matrix[k, j].Magnitude * columnScales[j]).Max());
        for (int j = 0; j < window.Size; j++)
        {
            Span<TScalar> column = matrix.Column(j);
            for (int i = 0; i < column.Length; i++)
                column[i] *= rowScales[i] * columnScales[j];
        }
    }

    private void Correct(DenseMatrix<TScalar> residuals, int column)
    {
        TScalar[] change = [.. rowScales.Select((scale, i) => residuals[i, column] * scale)];
        solver.Solve(change, cancellation);
        for (int j = 0; j < change.Length; j++)
            unknowns[j, column] -= change[j] * columnScales[j];
    }

    private void Probe(DenseMatrix<TScalar> residuals, DenseMatrix<TScalar> u)
    {
        var random = new Random(window.Past.Elements.Count);
        T Sign() => random.Next(2) == 0 ? T.One : -T.One;
        T common = T.One;
        for (int row = 0, e = 0; row < window.Size; row++)
        {
            bool isNode = row < window.Nodes;
            if (!isNode || row == window.Offsets[e])
                (common, e) = (Sign(), e + 1);
            TScalar phase = isNode && T.IsNormal(u[row, 0].Magnitude) ? u[row, 0] / u[row, 0].Magnitude : Sign();
            ReadOnlySpan<TScalar> signs = [T.One, phase, Sign(), common];
            for (int probe = 1; probe < Columns; probe++)
                residuals[row, probe] += signs[probe - 1] * ErrorBounds[row];
        }

        for (int probe = 1; probe < Columns; probe++)
            Correct(residuals, probe);
    }
}
