using System.CommandLine;
using System.Globalization;
using FastFred.Cli.Frame;
using FastFred.Cli.Plots;
using FastFred.Cli.Results;
using FastFred.Operators;

namespace FastFred.Cli.Commands.Spectra;

/// <summary>Resolvent norms at points or on a grid, and the picture of the pseudospectra.</summary>
internal sealed class PseudospectraCommand : OperatorCommand
{
    // A norm with fewer correct digits than this gets a warning.
    private const int PromisedDigits = 6;

    private readonly Option<string> region = Syntax.Value(
        "--region", "x0,x1,y0,y1", "The real and imaginary parts that the grid covers. [default: around the spectrum]");

    private readonly Option<string> grid =
        Syntax.Value("--grid", "N|NxM", "The number of points each way. [default: 100]");

    private readonly Option<string> levels = Syntax.Value(
        "--levels",
        "e1,e2,...",
        "The values of epsilon to draw. [default: 10^-1,10^-1.5,...,10^-3 of the operator's size]");

    public PseudospectraCommand()
        : base("pseudospectra", "Find the norm of the resolvent of a convolution operator.", ResultKind.Table)
    {
        Add(CommonOptions.At);
        Add(region);
        Add(grid);
        Add(levels);
        Examples =
        [
            "pseudospectra --kernel 'exp(-20*(x-0.3)^2)' --on '[-1,1]' --at '0.1+0.1*i,0.4'",
            "pseudospectra --kernel 'sqrt(4*i)*exp(-4*pi*i*x^2)' --on '[-1,1]' --grid 60 --plot laser.svg",
        ];
    }

    public override Result<T> Compute<T>(Job<T> job)
    {
        bool describesGrid = job.Has(region) || job.Has(grid) || job.Has(levels);
        if (describesGrid && job.Has(CommonOptions.AtName) && job.PlotPath is null)
            throw new ArgumentException("--region, --grid and --levels describe a grid. Drop --at, or add --plot.");
        PseudospectraOptions<T> options = GridOptions(job);
        ComplexNumber<T>[]? points = job.Points;
        ConvolutionOperator<T> convolution = Operator(job);
        var picture = new Lazy<Pseudospectra<T>>(() => OnGrid(job, convolution, options));

        ComplexNumber<T>[] norms = points is not null ? AtPoints(job, convolution, points)
            : [.. Cells(picture.Value).Select(cell => (ComplexNumber<T>)cell.Norm)];
        var table = new ValueTable<T>(norms)
        {
            ValueColumns = ["resolvent_norm"],
            Locations = points ?? [.. Cells(picture.Value).Select(cell => cell.Point)],
            IsRelativeToEach = true,
        };
        return new TableResult<T>(table) { Plot = path => PseudospectraPlot.Save(path, picture.Value) };
    }

    private static IEnumerable<(ComplexNumber<T> Point, T Norm)> Cells<T>(Pseudospectra<T> result)
        where T : struct, IFloatingPointIeee754<T> =>
        result.ImaginaryParts.SelectMany((y, row) =>
            result.RealParts.Select((x, column) => (new ComplexNumber<T>(x, y), result[column, row])));

    private static ComplexNumber<T>[] AtPoints<T>(
        Job<T> job, ConvolutionOperator<T> convolution, ComplexNumber<T>[] points)
        where T : struct, IFloatingPointIeee754<T>
    {
        IReadOnlyList<ResolventNorm<T>> norms =
            job.WithProgress("resolvent", progress => convolution.ResolventNorms(points, job.Parallel, progress));
        foreach ((ComplexNumber<T> z, (T norm, T error)) in points.Zip(norms))
        {
            if (z == default)
                job.Note("0 is in the spectrum of every such operator, so the norm there is infinite.");
            else if (T.IsInfinity(norm))
                job.Warn($"{z} is in the spectrum or within rounding error of it, so the norm is printed as Infinity.");
            else if (Digits(error) < PromisedDigits)
                job.Warn(Distrust($"the norm at {z}", error));
        }

        return [.. norms.Select(norm => (ComplexNumber<T>)norm.Value)];
    }

    private static Pseudospectra<T> OnGrid<T>(
        Job<T> job, ConvolutionOperator<T> convolution, PseudospectraOptions<T> options)
        where T : struct, IFloatingPointIeee754<T>
    {
        Pseudospectra<T> result =
            job.WithProgress("pseudospectra", progress => convolution.Pseudospectra(options, job.Parallel, progress));
        job.Note($"grid: {options.Columns} by {options.Rows}, "
            + $"real parts {Span(result.RealParts)}, imaginary parts {Span(result.ImaginaryParts)}");
        job.Note($"norms: the relative error is about {Brief(result.Resolution)} times the norm");
        if (result.Levels[^1] <= result.Resolution)
            job.Warn($"Levels below {Brief(result.Resolution)} show only rounding errors. Use a wider --precision.");
        if (Cells(result).Count(cell => T.IsNaN(cell.Norm)) is > 0 and int unresolved)
            job.Warn(
                $"The kernel is not smooth, so {unresolved} of the points are too near 0 to resolve, and are NaN.");
        return result;

        static Interval<T> Span(IReadOnlyList<T> parts) => new(parts[0], parts[^1]);
    }

    private PseudospectraOptions<T> GridOptions<T>(Job<T> job)
        where T : struct, IFloatingPointIeee754<T>
    {
        var options = new PseudospectraOptions<T> { Levels = job.Has(levels) ? job.Reals(levels) : null };
        if (job.Has(region))
        {
            options = job.Reals(region) is [T x0, T x1, T y0, T y1] && x0 < x1 && y0 < y1
                ? options with { RealRange = new(x0, x1), ImaginaryRange = new(y0, y1) }
                : throw new ArgumentException("--region takes four numbers x0,x1,y0,y1 with x0 < x1 and y0 < y1.");
        }

        if (job.Text(grid) is not { } text)
            return options;
        long[] sizes = [.. text.Split('x', ',').Select(part =>
            long.TryParse(part, CultureInfo.InvariantCulture, out long size) ? Math.Min(size, int.MaxValue) : 0)];
        if (sizes.Length > 2 || sizes.Min() < 2)
            throw new ArgumentException($"--grid '{text}': give a whole number of at least 2, or two such as 200x100.");
        InputLimits.Check(sizes[0] * sizes[^1], InputLimits.GridPoints, "grid points", "Choose a coarser --grid.");
        return options with { Columns = (int)sizes[0], Rows = (int)sizes[^1] };
    }
}
