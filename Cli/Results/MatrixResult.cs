using FastFred.Cli.Frame;
using FastFred.Cli.Plots;
using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Cli.Results;

/// <summary>A result that is a section of an operator's matrix, which is zero below its last row.</summary>
internal sealed class MatrixResult<T>(T[,] real, T[,]? imaginary) : Result<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private int Rows => real.GetLength(0);

    private int Columns => real.GetLength(1);

    private ComplexNumber<T> this[int row, int column] =>
        row < Rows && column < Columns
            ? new ComplexNumber<T>(real[row, column], imaginary?[row, column] ?? T.Zero)
            : T.Zero;

    // The reference has a kernel of higher degree. Its extra rows count as error; its extra columns do not.
    public override Comparison Compare(Job<T> job, Result<Octuple> reference, Job<Octuple> rerun, ErrorKind kind)
    {
        var exact = (MatrixResult<Octuple>)reference;
        int rows = Math.Max(Rows, exact.Rows);
        ErrorReport report = Verification.CompareValues(Section(rows, 0, Columns), exact.Section(rows, 0, Columns));
        IEnumerable<Octuple> byColumn = Enumerable.Range(0, Columns).Select(column =>
            Verification.CompareValues(Section(rows, column, 1), exact.Section(rows, column, 1)).AbsoluteError);
        string location = $"row {report.Index % rows} column {report.Index / rows}";
        Octuple[] errors = rerun.PlotPath is null ? [] : [.. byColumn];
        return new Comparison(kind, report, location, "column", Comparison.Count(errors.Length, 0), errors);
    }

    protected override Action<TextWriter> Tabulate(Job<T> job)
    {
        if (imaginary is not null)
            job.Note("NumPy cannot read 1+2i: use --out FILE.npy, or FILE.txt and loadtxt(FILE, dtype=complex).");
        return writer => MatrixFile.WriteCsv(real, imaginary, writer, job.Cancellation);
    }

    protected override bool IsPrintedBesideFiles(Job<T> job) => false;

    protected override void Draw(string path, Job<T> job) => MatrixPlot.Save(path, real, imaginary);

    protected override void Store(string path, Job<T> job)
    {
        if (typeof(T) == typeof(double) || OutputPath.Extension(path) != ".npy")
        {
            MatrixFile.Save(real, imaginary, path, job.Cancellation);
            return;
        }

        job.Warn("A .npy file holds doubles, so the entries are rounded. Use .csv or .mtx to keep every digit.");
        MatrixFile.Save(Rounded(real), imaginary is null ? null : Rounded(imaginary), path, job.Cancellation);
    }

    private double[,] Rounded(T[,] matrix) => Entries.Tabulate(Rows, Columns, (row, column) =>
        double.CreateChecked(matrix[row, column]) is var entry && double.IsFinite(entry)
            ? entry
            : throw new OverflowException("An entry is too large for a .npy file. Use .csv or .mtx."));

    private IEnumerable<ComplexNumber<T>> Section(int rows, int firstColumn, int columns) =>
        Enumerable.Range(firstColumn, columns).SelectMany(
            column => Enumerable.Range(0, rows).Select(row => this[row, column]));
}
