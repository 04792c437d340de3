using System.CommandLine;
using FastFred.Cli.Frame;
using FastFred.Cli.Plots;
using FastFred.Cli.Results;
using FastFred.Formulas;
using FastFred.Operators;

namespace FastFred.Cli.Commands;

/// <summary><c>fastfred conv</c>: the convolution of two or more functions.</summary>
internal sealed class ConvCommand : Calculation
{
    private readonly Argument<string> first = Syntax.Argument("F", "The first function, such as 'exp(x) on [-2,2]'.");
    private readonly Argument<string> second = Syntax.OptionalArgument("G", "The second function.");
    private readonly Argument<string[]> more =
        new("H") { Description = "Any more functions.", Arity = ArgumentArity.ZeroOrMore };
    private readonly Option<string> power = Syntax.Value("--power", "N", "Convolve N copies of F, in place of G.");
    private readonly Option<string> mode = Syntax.Value(
        "--mode",
        "full|same|valid|circular",
        "The whole support, the interval of F, where one function lies wholly in the other, or with F periodic. "
        + "[default: full]");
    private readonly Option<string> method = Syntax.Value(
        "--method", "fredholm|hale-townsend", "The algorithm. The second is for comparison. [default: fredholm]");

    public ConvCommand()
        : base("conv", "Convolve functions: h(x) is the integral of F(x-t) G(t) dt.", ResultKind.Function)
    {
        Add(first);
        Add(second);
        Add(more);
        Add(power);
        Add(mode);
        Add(method);
        SeparatesArithmetic = true;
        Examples =
        [
            "conv 'exp(x) on [-2,2]' 'cos(x) on [-1,1]' --mode valid --at 0,0.5",
            "conv '1-abs(x) on [-1,1]' '1 on [0,1/2]' --out h.json --plot h.svg",
            "conv 'exp(5*i*x) on [0,2]' 'x on [0,1]' --samples 5 --precision double-double",
            "conv 'exp(-x) on [0,inf]' --power 3 --tail --at 5,50 --errors",
        ];
    }

    public override Result<T> Compute<T>(Job<T> job)
    {
        ConvolutionMode part =
            Enum.Parse<ConvolutionMode>(job.Choice(mode, "full", "same", "valid", "circular"), ignoreCase: true);
        bool isFredholm = job.Choice(method, "fredholm", "hale-townsend") == "fredholm";
        int copies = job.Has(power) ? job.Integer(power, 1, InputLimits.Points) : 1;
        (string Name, PreparedFormula<T> Formula)[] arguments = Factors(job);
        Fun<T>[] factors = Array.ConvertAll(arguments, argument => job.Function(argument.Name, argument.Formula));
        TResult Run<TResult>(Func<ConvolutionOptions, TResult> work) => job.WithProgress("Convolving", progress => work(
            new ConvolutionOptions
            {
                Method = isFredholm ? ConvolutionMethod.Fredholm : ConvolutionMethod.HaleTownsend,
                MaxThreads = job.Threads,
                Progress = progress,
                CancellationToken = job.Cancellation,
            }));

        // A mode sets F against the full convolution of all the others.
        Fun<T> f = factors[0];
        Fun<T> Others(ConvolutionOptions options) =>
            copies > 1 ? f.ConvolutionPower(copies - 1, options) : Fun.Convolve<T>(factors[1..], options);

        // The pieces of a singular, unbounded or sampled result are worth making only if they are asked for.
        bool hasPlainPieces = job.Data is null && Array.TrueForAll(factors, g => g.IsPolynomial);
        if (job.WantsOnlyValues && !hasPlainPieces && isFredholm && factors.Length * copies > 1)
        {
            Fun<T> others = Run(Others);
            return ValuesAlone(
                job, f, others, part, (points, mode) => Run(options => f.ConvolveAt(others, points, mode, options)));
        }

        Fun<T> h = Run(options => (factors, part) switch
        {
            ([_], ConvolutionMode.Full) => f.ConvolutionPower(copies, options),
            ([_, _, _, ..], ConvolutionMode.Full) => Fun.Convolve<T>(factors, options),
            _ => factors.Length * copies == 1 ? f : f.Convolve(Others(options), part, options),
        });
        job.Note($"{(factors.Length == 2 ? "F*G" : "result")}: {h}");
        return Described(h, factors, [.. arguments.Select(argument => argument.Formula.Samples)], copies, part);
    }

    private static TableResult<T> ValuesAlone<T>(
        Job<T> job, Fun<T> f, Fun<T> g, ConvolutionMode part, Func<T[], ConvolutionMode, Sample<T>[]> valuesAt)
        where T : struct, IFloatingPointIeee754<T>
    {
        T[] points = job.RealPoints()!;
        Sample<T>[] samples = valuesAt(points, part);
        int[] small = [.. Enumerable.Range(0, points.Length).Where(row =>
            samples[row].Error > LostDigits<T>.Underflow
                && LostDigits<T>.In(samples[row].Value.Magnitude, samples[row].Error))];
        if (small.Length > 0)
        {
            // An ordinary zero has larger values on one side at least.
            bool isCircular = part == ConvolutionMode.Circular;
            (T start, T end) = isCircular
                ? (f.Domain.Start, f.Domain.End)
                : (f.Domain.Start + g.Domain.Start, f.Domain.End + g.Domain.End);
            Sample<T>[] Beside(T step) => valuesAt(
                Array.ConvertAll(small, row => T.Clamp(points[row] + step, start, end)),
                isCircular ? part : ConvolutionMode.Full);
            T near = T.ScaleB(T.Min(Extent<T>.Of(f).Length, Extent<T>.Of(g).Length), -6);
            (Sample<T>[] left, Sample<T>[] right) = (Beside(-near), Beside(near));
            HashSet<T> lost = [.. small
                .Where((row, k) =>
                    LostDigits<T>.In(T.Max(left[k].Value.Magnitude, right[k].Value.Magnitude), samples[row].Error))
                .Select(row => points[row])];
            LostDigits<T>.Warn(job, points, samples, lost.Contains);
        }

        return new(ValueTable<T>.OfFunction(points, samples, f.IsReal && g.IsReal));
    }

    private static FunctionResult<T> Described<T>(
        Fun<T> h, Fun<T>[] factors, SampleTable<T>?[] data, int copies, ConvolutionMode part)
        where T : struct, IFloatingPointIeee754<T>
    {
        string[] labels =
            factors.Length == 2 ? ["f", "g"] : [.. factors.Select((_, k) => copies > 1 ? "f" : $"f{k + 1}")];
        bool isSumOfGrids = part == ConvolutionMode.Full && Array.TrueForAll(data, table => table is not null);
        return new(h)
        {
            Label = factors.Length == 2 ? "f ∗ g" : "convolution",
            Inputs = factors.Length < Figure.ColourCount ? [.. labels.Zip(factors)] : [],
            IsContinuous = factors.Length * copies > 1,
            Grid = isSumOfGrids ? OutputPoints<T>.OfSum([.. data.Select(table => (table!, copies))]) : null,
        };
    }

    private (string Name, PreparedFormula<T> Formula)[] Factors<T>(Job<T> job)
        where T : struct, IFloatingPointIeee754<T> => (job.Text(second), job.Has(power)) switch
        {
            (null, true) => [(first.Name, job.Prepare(first))],
            (null, false) => throw new ArgumentException("The argument G is missing. Give it, or --power N."),
            (_, true) => throw new ArgumentException("--power takes one function. Leave out the others, or --power."),
            _ => [(first.Name, job.Prepare(first)), (second.Name, job.Prepare(second)), .. job.PrepareEach(more, 3)],
        };
}
