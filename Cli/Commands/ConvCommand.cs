using System.CommandLine;
using FastFred.Formulas;
using FastFred.Operators;

namespace FastFred.Cli;

/// <summary><c>fastfred conv</c>: the convolution of two functions.</summary>
internal sealed class ConvCommand : Calculation
{
    private readonly Argument<string> first = Syntax.Argument("F", "The first function, such as 'exp(x) on [-2,2]'.");
    private readonly Argument<string> second = Syntax.Argument("G", "The second function.");
    private readonly Option<string> mode = Syntax.Value(
        "--mode",
        "full|same|valid",
        "The whole support, the interval of F, or where one function lies wholly in the other. [default: full]");
    private readonly Option<string> method = Syntax.Value(
        "--method", "fredholm|hale-townsend", "The algorithm. The second is for comparison. [default: fredholm]");

    public ConvCommand()
        : base("conv", "Convolve two functions: h(x) is the integral of F(x-t) G(t) dt.", ResultKind.Function)
    {
        Add(first);
        Add(second);
        Add(mode);
        Add(method);
        SeparatesArithmetic = true;
        Examples =
        [
            "conv 'exp(x) on [-2,2]' 'cos(x) on [-1,1]' --mode valid --at 0,0.5",
            "conv '1-abs(x) on [-1,1]' '1 on [0,1/2]' --out h.json --plot h.svg",
            "conv 'exp(5*i*x) on [0,2]' 'x on [0,1]' --samples 5 --precision double-double",
        ];
    }

    public override Result<T> Compute<T>(Job<T> job)
    {
        ConvolutionMode part = job.Choice(mode, "full", "same", "valid") switch
        {
            "full" => ConvolutionMode.Full,
            "same" => ConvolutionMode.Same,
            _ => ConvolutionMode.Valid,
        };
        bool isFredholm = job.Choice(method, "fredholm", "hale-townsend") == "fredholm";
        PreparedFormula<T> firstArgument = job.Prepare(first), secondArgument = job.Prepare(second);
        Fun<T> f = job.Function(first, firstArgument), g = job.Function(second, secondArgument);

        Fun<T> h = job.WithProgress("Convolving", progress => f.Convolve(g, part, new ConvolutionOptions
        {
            Method = isFredholm ? ConvolutionMethod.Fredholm : ConvolutionMethod.HaleTownsend,
            MaxThreads = job.Threads,
            Progress = progress,
            CancellationToken = job.Cancellation,
        }));
        job.Note($"F*G: {h}");
        return new FunctionResult<T>(h)
        {
            Plot = path => FunctionPlot.Save(path, [("f", f), ("g", g), ("f ∗ g", h)]),
            Grid = part == ConvolutionMode.Full && firstArgument.Samples is { } a && secondArgument.Samples is { } b
                ? OutputPoints<T>.OfSum([(a, 1), (b, 1)])
                : null,
        };
    }
}
