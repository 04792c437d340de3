using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Bench;

internal sealed class OscillatorStudy : IStudy
{
    private const int LargestDense = 2000;

    public string Name => "oscillator";

    public string Summary => "An integro-differential equation as its frequency grows, beside dense collocation.";

    public void Run(string[] arguments)
    {
        MathNet.Numerics.Control.UseSingleThread();
        Console.WriteLine("y'' + w^2 y + volt(exp(-x), y) = 1 on [0,1], y(0) = y(1) = 0. Errors are relative, at 1/2.");
        Markdown.Header("w", "Degree", "FastFred", "Error", "Over w/10", "Points", "Collocation", "Error", "Ratio");
        double previous = double.NaN;
        foreach (int w in new[] { 20, 200, 2000, 20000 })
        {
            double exact = (double)Solve<DoubleDouble>(w)[0.5];
            Fun<double> y = Solve<double>(w);
            double ours = Timing.BestSeconds(() => Solve<double>(w), budget: 1.5);
            string Error(double value) => $"{Math.Abs(value / exact - 1):E0}";
            string[] dense = ["", "", "", ""];
            if (w <= LargestDense)
            {
                // The rival is told the degree that we had to find.
                (int n, double value) = (y.Degree + y.Degree % 2, 0);
                double theirs =
                    Timing.BestSeconds(() => value = ChebyshevCollocation.Midpoint(x => Math.Exp(-x), w, n));
                dense = [$"{n + 1}", Timing.Format(theirs), Error(value), $"{theirs / ours:G3}"];
            }

            string growth = double.IsNaN(previous) ? "" : $"{ours / previous:F1}";
            Markdown.Row([$"{w}", $"{y.Degree}", Timing.Format(ours), Error(y[0.5]), growth, .. dense]);
            previous = ours;
        }
    }

    private static Fun<T> Solve<T>(int w)
        where T : struct, IFloatingPointIeee754<T>
    {
        OperatorExpression<T> y = Equation.Unknown(T.Zero, T.One);
        Fun<T> kernel = Fun.Approximate(x => T.Exp(-x), T.Zero, T.One);
        return (y.Derivative(2) + w * w * y + y.Volterra(kernel)).EqualTo(1)
            .Given(y.At(T.Zero).EqualTo(0), y.At(T.One).EqualTo(0)).Solve().Function;
    }
}
