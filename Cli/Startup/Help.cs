using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using FastFred.Cli.Commands;
using FastFred.Formulas;

namespace FastFred.Cli.Startup;

/// <summary>The standard help, followed by how to write a function and by examples.</summary>
internal sealed class Help : SynchronousCommandLineAction
{
    public const string Introduction =
        "Convolutions, convolution integral equations and spectra, to machine precision.";

    private static string Functions => $"""
        Functions (one argument each, so use quotes):
          'exp(x) on [-2,2]'                   a formula, resolved to the working precision
          'exp(-x)/sqrt(x) on [0,inf]'         singular and unbounded ones too
          '1+x on [-1,0]; 1-x on [0,1]'        pieces; zero wherever no piece is given
          'sin(1/x) on [0.1,1] degree 2000'    the interpolant at 2001 Chebyshev points
          d.csv                                samples joined by lines; also spline(d.csv), steps(d.csv)
          'legendre(a.csv) on [0,3]'           coefficients from a file; also chebyshev(a.csv)
          h.json                               a function saved by --out; 'h.json on [0,1]' is a part
          -                                    standard input, for a file or a whole argument

          Formulas have + - * / ^, x or t, pi, e, i and
          {string.Join("\n  ", Formula.FunctionNames.Chunk(13).Select(names => string.Join(' ', names)))}.
          Any number may be a constant formula, such as 2/3 or log(2).

        """;

    public override bool ClearsParseErrors => true;

    public static Option Option() => new HelpOption("--help", "-h", "-?") { Action = new Help() };

    public override int Invoke(ParseResult parseResult)
    {
        new HelpAction().Invoke(parseResult);
        TextWriter output = parseResult.InvocationConfiguration.Output;
        output.WriteLine(Functions);
        output.WriteLine("Examples:");
        foreach (string example in ExamplesOf(parseResult.CommandResult.Command))
            output.WriteLine($"  fastfred {example}");
        output.WriteLine("\nExit codes: 0 done, 2 bad input, 3 no trustworthy answer.");
        return 0;
    }

    private static IEnumerable<string> ExamplesOf(Command command) =>
        command is Subcommand one ? one.Examples : command.Subcommands.SelectMany(each => ExamplesOf(each).Take(1));
}
