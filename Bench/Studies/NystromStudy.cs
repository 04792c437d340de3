using FastFred.Operators;
using FastFred.Precision;

namespace FastFred.Bench;

/// <summary>
/// Time to a relative error of 1e-13 beside <see cref="Nystrom"/>, on one thread. FastFred starts from the formulas,
/// finds its own size and estimates its error. Nyström is handed its Gauss rule and the least size that will do.
/// </summary>
internal sealed class NystromStudy : IStudy
{
    private const double Target = 1e-13;
    private const int MostNodes = 1500;

    private static readonly double[] Points = [.. Enumerable.Range(0, 201).Select(j => Math.Cos(Math.PI * j / 200))];

    public string Name => "nystrom";

    public string Summary => "Integral equations beside Gauss-Legendre Nyström with Math.NET's LU.";

    public void Run(string[] arguments)
    {
        Console.WriteLine("| Equation | Method | Size | Error | Time | Time over FastFred's |");
        Console.WriteLine("| --- | --- | --- | --- | --- | --- |");
        foreach (double gap in new[] { 1, 0.1, 0.03 })
        {
            Compare($"Love, gap {gap}", new(x => gap / (gap * gap + x * x), _ => 1, 1 / Math.PI), LoveReference(gap),
            [
                ("Nyström", new()),
                ("Nyström, folded by symmetry", new(Folded: true)),
            ]);
        }

        // The right side is that of y = cos 3x.
        double edge = (3 * Math.Sin(3) - Math.Cos(3)) / Math.E;
        double RightSide(double x) => 0.9 * Math.Cos(3 * x) - edge * Math.Cosh(x) / 10;
        static double KernelIntegral(double x) => 2 - 2 * Math.Cosh(x) / Math.E;
        Compare(
            "exp(−\\|x\\|)",
            new(x => Math.Exp(-Math.Abs(x)), RightSide, 0.5, InHalves: true),
            Array.ConvertAll(Points, x => Math.Cos(3 * x)),
            [
                ("Nyström", new()),
                ("Nyström, folded, kink subtracted", new(Folded: true, KernelIntegral)),
            ]);
    }

    private static void Compare(string name, EvenEquation equation, double[] exact, (string, Nystrom)[] rivals)
    {
        double Error(Func<double, double> y) => Points.Select((x, j) => Math.Abs(y(x) - exact[j])).Max() / exact.Max();

        EquationSolution<double> solution = Solve(equation);
        double ours = Time(() => Solve(equation));
        Print("FastFred", solution.Degree + 1, Error(x => solution.Function[x]), ours);
        if (!equation.InHalves)
        {
            EvenEquation halved = equation with { InHalves = true };
            Fun<double> y = Solve(halved).Function;
            Print("FastFred, kernel given as mirror halves", y.Degree + 1, Error(x => y[x]), Time(() => Solve(halved)));
        }

        foreach ((string method, Nystrom rival) in rivals)
        {
            int size = LeastSize(n => Error(rival.Solve(equation, Nystrom.Rule(n))) <= Target);
            (double[], double[]) rule = Nystrom.Rule(size);
            double seconds = Time(() => rival.Solve(equation, rule));
            Print(method, size, Error(rival.Solve(equation, rule)), seconds);
        }

        void Print(string method, int size, double error, double seconds) => Console.WriteLine(
            $"| {name} | {method} | {size} | {error:0.0e+0}{(error > Target ? " (misses)" : "")} "
            + $"| {Timing.Format(seconds)} | {seconds / ours:0.###} |");
    }

    // The runtime takes a second or two to finish optimising the code.
    private static double Time(Action work) => Timing.BestSeconds(work, budget: 2.5);

    private static EquationSolution<double> Solve(EvenEquation equation)
    {
        Fun<double> kernel = Fun.Approximate(equation.Kernel, equation.InHalves ? 0.0 : -2.0, 2.0);
        if (equation.InHalves)
            kernel = Fun.FromPieces([.. kernel.Reflect().Pieces, .. kernel.Pieces]);
        Fun<double> f = Fun.Approximate(equation.RightSide, -1.0, 1.0);
        return IntegralEquation.Fredholm(kernel, f.Domain, equation.Lambda).Solve(f);
    }

    // Nyström's agreement with these values checks them independently.
    private static double[] LoveReference(DoubleDouble gap)
    {
        Fun<DoubleDouble> kernel = Fun.Approximate<DoubleDouble>(x => gap / (gap * gap + x * x), -2, 2);
        Fun<DoubleDouble> f = Fun.FromLegendre<DoubleDouble>([DoubleDouble.One], -1, 1);
        DoubleDouble lambda = 1 / Math.PI;
        Fun<DoubleDouble> y = IntegralEquation.Fredholm(kernel, f.Domain, lambda).Solve(f).Function;
        return Array.ConvertAll(Points, x => y[x].High);
    }

    /// <summary>The least even size that passes, by doubling and bisection, or the largest that is tried.</summary>
    private static int LeastSize(Func<int, bool> passes)
    {
        (int low, int high) = (2, 4);
        while (!passes(high))
        {
            if (high == MostNodes)
                return high;
            (low, high) = (high, Math.Min(2 * high, MostNodes));
        }

        while (high - low > 2)
        {
            int middle = (low + high) / 4 * 2;
            (low, high) = passes(middle) ? (low, middle) : (middle, high);
        }

        return high;
    }
}
