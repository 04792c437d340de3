using FastFred.Operators;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace FastFred.Cli.Plots;

/// <summary>The magnitudes of a matrix's entries on a logarithmic colour scale. Zeros are white.</summary>
internal static class MatrixPlot
{
    // A larger matrix is shown by the largest entry of each block, so that no band or stray entry is lost.
    private const int MostCells = 400;

    // Up to this many cells are drawn as rectangles, which stay sharp at any zoom; more become an image.
    private const int MostRectangles = 80 * 80;

    /// <param name="path">The file.</param>
    /// <param name="real">The real parts.</param>
    /// <param name="imaginary">The imaginary parts, if any.</param>
    /// <param name="title">A title, if any.</param>
    /// <param name="decades">The ends of the colour scale as powers of ten, to make figures comparable.</param>
    public static void Save<T>(
        string path, T[,] real, T[,]? imaginary, string? title = null, (double Least, double Greatest)? decades = null)
        where T : struct, IFloatingPointIeee754<T>
    {
        var (rows, columns) = (real.GetLength(0), real.GetLength(1));
        double[,] cells = Cells(real, imaginary);
        var (least, greatest) = decades ?? Range<T>(cells);

        PlotModel panel = Figure.Panel(title);
        panel.Axes.Add(IndexAxis(AxisPosition.Bottom, "column", columns));
        panel.Axes.Add(IndexAxis(AxisPosition.Left, "row", rows));
        panel.Axes.Add(Decades.Label(
            new LinearColorAxis
            {
                Position = AxisPosition.Right,
                Title = "magnitude",
                AxisTitleDistance = 8,
                Palette = OxyPalettes.Viridis(128),
                InvalidNumberColor = OxyColors.White,
                MinorTickSize = 0,
                AxisDistance = 10,
            },
            least,
            greatest));
        panel.Series.Add(new HeatMapSeries
        {
            Data = cells,
            CoordinateDefinition = HeatMapCoordinateDefinition.Edge,
            X0 = -0.5,
            X1 = columns - 0.5,
            Y0 = -0.5,
            Y1 = rows - 0.5,
            RenderMethod = cells.Length <= MostRectangles ? HeatMapRenderMethod.Rectangles : HeatMapRenderMethod.Bitmap,
            EdgeRenderingMode = EdgeRenderingMode.PreferSharpness,
        });
        Figure.SaveWithAspect(path, panel, Math.Clamp((double)rows / columns, 0.4, 2));
    }

    // Indexed by column and then row, as OxyPlot has it. It needs two cells each way to find their size.
    private static double[,] Cells<T>(T[,] real, T[,]? imaginary)
        where T : struct, IFloatingPointIeee754<T>
    {
        var (rows, columns) = (real.GetLength(0), real.GetLength(1));
        var cells = new double[Math.Clamp(columns, 2, MostCells), Math.Clamp(rows, 2, MostCells)];
        for (int y = 0; y < cells.GetLength(1); y++)
        {
            var (top, bottom) = Block(y, cells.GetLength(1), rows);
            for (int x = 0; x < cells.GetLength(0); x++)
            {
                var (left, right) = Block(x, cells.GetLength(0), columns);
                T largest = T.Zero;
                for (int row = top; row < bottom; row++)
                {
                    for (int column = left; column < right; column++)
                    {
                        var entry = new ComplexNumber<T>(real[row, column], imaginary?[row, column] ?? T.Zero);
                        largest = T.Max(largest, entry.Magnitude);
                    }
                }
                cells[x, y] = Decades.Of(largest) is var value && double.IsFinite(value) ? value : double.NaN;
            }
        }
        return cells;
    }

    private static (int Start, int End) Block(long cell, int cells, int size) =>
        ((int)(cell * size / cells), (int)Math.Max((cell + 1) * size / cells, cell * size / cells + 1));

    // Entries that fall far below rounding would squeeze all that matters into one colour.
    private static (double Least, double Greatest) Range<T>(double[,] cells)
        where T : struct, IFloatingPointIeee754<T>
    {
        double[] finite = [.. cells.Cast<double>().Where(double.IsFinite).DefaultIfEmpty(0)];
        return (Math.Max(finite.Min(), finite.Max() + 2 * Decades.Of(T.BitIncrement(T.One) - T.One)), finite.Max());
    }

    private static LinearAxis IndexAxis(AxisPosition position, string title, int count)
    {
        LinearAxis axis = Figure.Axis(position, title);
        (axis.Minimum, axis.Maximum) = (-0.5, count - 0.5);
        (axis.MinimumMajorStep, axis.MajorGridlineStyle) = (1, LineStyle.None);
        if (position == AxisPosition.Left)
            (axis.StartPosition, axis.EndPosition) = (1, 0);
        return axis;
    }
}
