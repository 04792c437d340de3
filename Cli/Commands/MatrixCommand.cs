using System.CommandLine;
using FastFred.Cli.Frame;
using FastFred.Cli.Results;
using FastFred.Formulas;
using FastFred.Operators;

namespace FastFred.Cli.Commands;

/// <summary>
/// <c>fastfred matrix</c>: convolution with a function, as a matrix that acts on Legendre coefficients.
/// </summary>
internal sealed class MatrixCommand : Calculation
{
    private readonly Argument<string> kernel = Syntax.Argument("F", "The kernel, a function of one piece.");
    private readonly Option<string> source =
        Syntax.Required("--on", "[c,d]", "The interval of the functions it acts on.");
    private readonly Option<bool> volterra =
        Syntax.Flag("--volterra", "The banded matrix of the convolution's left end.");
    private readonly Option<string> columns =
        Syntax.Value("--columns", "N", "The columns of the Volterra matrix. [default: the degree of F, plus 1]");

    public MatrixCommand()
        : base(
            "matrix", "Print the matrix that takes the Legendre coefficients of g to those of F*g.", ResultKind.Matrix)
    {
        Add(kernel);
        Add(source);
        Add(volterra);
        Add(columns);
        SeparatesArithmetic = true;
        Examples =
        [
            "matrix 'x^2 on [-3,3]' --on '[-1,1]'",
            "matrix 'exp(x) on [-2,2]' --on '[-1,1]' --out R.npy --plot R.svg",
            "matrix 'exp(-x) on [0,2]' --on '[0,2]' --volterra --columns 40 --out B.mtx",
        ];
    }

    public override Result<T> Compute<T>(Job<T> job)
    {
        Interval<T> interval = job.Interval(source);
        int? count = job.Has(columns) ? job.Integer(columns, 1, Limits.MaxDegree + 1) : null;
        if (count is not null && !job.Flag(volterra))
            throw new ArgumentException(
                "--columns needs --volterra. The Fredholm matrix is zero beyond the degree of F.");

        PreparedFormula<T> argument = job.Prepare(kernel);
        CheckSize<T>(argument.StatedDegree() + 1, count, job.Flag(volterra), parts: 1);
        Fun<T> f = job.Function(kernel.Name, argument, splits: false);
        CheckSize<T>(f.Degree + 1, count, job.Flag(volterra), f.IsReal ? 1 : 2);

        ConvolutionMatrix<T> matrix = job.Flag(volterra)
            ? ConvolutionMatrix.Volterra(f, interval, count)
            : ConvolutionMatrix.Fredholm(f, interval);
        job.Note($"matrix: {matrix.Rows} by {matrix.Columns}, from {matrix.Source} to {matrix.Target}");
        return new MatrixResult<T>(Dense(matrix, z => z.Real), matrix.IsReal ? null : Dense(matrix, z => z.Imaginary));
    }

    private static void CheckSize<T>(long length, int? count, bool isVolterra, int parts)
    {
        long entries = isVolterra ? ((count ?? length) + length) * (count ?? length) : length * length;
        InputLimits.CheckMatrix<T>(entries * parts);
    }

    private static T[,] Dense<T>(ConvolutionMatrix<T> matrix, Func<ComplexNumber<T>, T> part)
        where T : struct, IFloatingPointIeee754<T> =>
        Entries.Tabulate(matrix.Rows, matrix.Columns, (row, column) => part(matrix[row, column]));
}
