using System.CommandLine;
using FastFred.Formulas;
using FastFred.Operators;

namespace FastFred.Cli;

/// <summary><c>fastfred conv</c>: the convolution of two or more functions.</summary>
internal sealed class ConvCommand : Calculation
{
    // Each value of a convolution of samples costs one pass over them, and all the values about as many as this.
    private const int FewPoints = 32;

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
        bool isWholeDear = !Array.TrueForAll(factors, g => g.IsPolynomial)
            || (job.Data is not null && job.RealPoints()?.Length <= FewPoints);
        if (job.WantsOnlyValues && isWholeDear && isFredholm && factors.Length * copies > 1)
        {
            Fun<T> others = Run(Others);
            return ValuesAlone(job, f, others, points => Run(options => f.ConvolveAt(others, points, part, options)));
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

    // The whole of a singular or unbounded convolution takes thousands of quadratures, and one value takes one.
    private static TableResult<T> ValuesAlone<T>(Job<T> job, Fun<T> f, Fun<T> g, Func<T[], Sample<T>[]> valuesAt)
        where T : struct, IFloatingPointIeee754<T>
    {
        T[] points = job.RealPoints()!;
        Sample<T>[] samples = valuesAt(points);
        var step = new Lazy<T>(() => T.ScaleB(T.Min(Extent<T>.Of(f).Length, Extent<T>.Of(g).Length), -6));
        LostDigits<T>.Warn(job, points, samples, x =>
            samples[points.IndexOf(x)].Error is var error && error > LostDigits<T>.Underflow
            && LostDigits<T>.In(T.Max(SizeAt(x - step.Value), SizeAt(x + step.Value)), error));
        return new(ValueTable<T>.OfFunction(points, samples, f.IsReal && g.IsReal));

        T SizeAt(T x)
        {
            try
            {
                return valuesAt([x])[0].Value.Magnitude;
            }
            catch (ArgumentException)
            {
                return T.Zero; // The point is beyond the end of the result.
            }
        }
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
