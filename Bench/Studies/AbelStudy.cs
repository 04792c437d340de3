using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Bench;

internal sealed class AbelStudy : IStudy
{
    private const int MostPanels = 4096;

    private static readonly double Exact = SpecialFunctions.Erfcx(1.0);

    public string Name => "abel";

    public string Summary => "Abel's equation y + I^½ y = 1 to 1e-6 and 1e-13, beside graded product integration.";

    public void Run(string[] arguments)
    {
        static double Ours()
        {
            var unit = new Interval<double>(0, 1);
            Fun<double> kernel = Fun.ApproximatePiecewise((double x) => 1 / Math.Sqrt(Math.PI * x), unit, new());
            return IntegralEquation.Volterra(kernel, unit, -1.0).Solve(Fun.Constant(1.0, unit)).Function[1];
        }

        Markdown.Header("Target for y(1)", "Method", "Unknowns", "Error", "Time");
        string ours = Timing.Format(Timing.BestSeconds(() => Ours(), budget: 3));
        foreach (double target in new[] { 1e-6, 1e-13 })
        {
            Markdown.Row($"{target:0e0}", "FastFred, always to full precision", "adaptive",
                $"{Math.Abs(Ours() - Exact):0e0}", ours);
            foreach (int order in new[] { 2, 4, 8 })
                Markdown.Row([$"{target:0e0}", $"product integration, order {order}", .. Conventional(order, target)]);
        }
    }

    // The search for the fewest panels is not timed, though a user without the answer would have to make it.
    private static string[] Conventional(int order, double target)
    {
        double Error(int panels) => Math.Abs(new ProductIntegration(_ => 1, 1, panels, order).AtEnd - Exact);
        int panels = 2;
        while (panels <= MostPanels && Error(panels) > target)
            panels += (panels + 3) / 4;
        return panels > MostPanels
            ? [$"over {MostPanels * order}", "not reached", ""]
            : [$"{panels * order}", $"{Error(panels):0e0}", Timing.Format(Timing.BestSeconds(() => Error(panels)))];
    }
}
