using System.CommandLine;
using FastFred.Formulas;
using FastFred.Operators;

namespace FastFred.Cli.Frame;

// Reads the values of options and arguments. An error is prefixed with the name of the one at fault.
internal sealed partial class Job<T>
{
    private readonly Dictionary<string, Fun<T>> functions = [];
    private readonly List<(Symbol, Interval<T>)> intervals = [];

    /// <summary>The samples of the first function that was made of them.</summary>
    public SampleTable<T>? Data { get; private set; }

    public bool Has(Option option) => line.GetResult(option) is { Implicit: false };

    public bool Flag(Option<bool> option) => Has(option);

    public string? Text(Symbol symbol) => CommandLine.Text(line, symbol);

    /// <summary>One of <paramref name="choices"/>, the first by default.</summary>
    public string Choice(Symbol symbol, params string[] choices) => CommandLine.Choice(line, symbol, choices);

    public ComplexNumber<T> Number(Symbol symbol) => Read(symbol, Constants.Number<T>);

    public T Real(Symbol symbol) => Read(symbol, Constants.Real<T>);

    public int Integer(Symbol symbol, int least, int most) =>
        Read(symbol, text => Constants.WholeNumber(text, least, most));

    public ComplexNumber<T>[] Numbers(Symbol symbol) => Read(symbol, Constants.Numbers<T>);

    public T[] Reals(Symbol symbol) => Read(symbol, Constants.Reals<T>);

    public Interval<T> Interval(Symbol symbol)
    {
        foreach ((Symbol known, Interval<T> interval) in intervals)
        {
            if (known == symbol)
                return interval;
        }

        intervals.Add((symbol, Read(symbol, text => Constants.Interval<T>(text) is { IsBounded: true } bounded
            ? bounded
            : throw new ArgumentException("This interval must be bounded. Give finite ends."))));
        return intervals[^1].Item2;
    }

    /// <summary>Checks a function argument without approximating it, so that bad input is refused at once.</summary>
    public PreparedFormula<T> Prepare(Symbol symbol, Interval<T>? implied = null) =>
        Read(symbol, text => Prepare(text, implied));

    /// <summary>Checks each of the words that an argument takes, and names it in errors by its place.</summary>
    public (string Name, PreparedFormula<T> Formula)[] PrepareEach(Argument<string[]> argument, int firstPlace) =>
    [
        .. (line.GetValue(argument) ?? []).Select((word, index) => $"function {firstPlace + index}" is var name
            ? (name, Read(name, word, text => Prepare(text, null)))
            : default),
    ];

    public Fun<T> Function(Symbol symbol, PreparedFormula<T>? argument = null) =>
        functions.GetValueOrDefault(symbol.Name) ?? Function(symbol.Name, argument ?? Prepare(symbol));

    /// <summary>Builds a function, and tells what became of it.</summary>
    /// <param name="name">What messages call it.</param>
    /// <param name="argument">The function as read.</param>
    /// <param name="splits">Whether a formula may be split anywhere, rather than at its switches alone.</param>
    public Fun<T> Function(string name, PreparedFormula<T> argument, bool splits = true)
    {
        Data ??= argument.Samples;
        if (functions.TryGetValue(name, out Fun<T>? known))
            return known;

        foreach (string note in argument.Notes.Concat(argument.Interpolants))
            Note(note);
        Fun<T> function = functions[name] = Read(name, "", _ => WithProgress($"Approximating {name}", progress =>
        {
            ApproximationOptions<T> options =
                new() { Tolerance = Tolerance, Progress = progress, CancellationToken = Cancellation };
            return splits ? argument.ToFun(options) : argument.ToPolynomials(options);
        }));
        Note($"{name.TrimStart('-')}: {function}");
        AccuracyWarnings.About(name, function, argument.SavedPrecision).ForEach(Warn);
        return function;
    }

    /// <summary>
    /// A formula alone, taken on <paramref name="needed"/>, or any function that covers that interval.
    /// </summary>
    public Fun<T> Kernel(Symbol symbol, Interval<T> needed, PreparedFormula<T>? argument = null)
    {
        Fun<T> kernel = Function(symbol, argument ?? Prepare(symbol, needed));
        if (!kernel.Contains(needed.Start) || !kernel.Contains(needed.End))
        {
            throw new ArgumentException(
                $"{symbol.Name} is given on {kernel.Domain} but is needed on {needed}. Give the formula alone, "
                + "widen its interval, or add pieces such as '0 on [a,b]'.");
        }

        return kernel;
    }

    /// <summary>Parses the text of an option or argument. A dash stands for text on standard input.</summary>
    public TValue Read<TValue>(Symbol symbol, Func<string, TValue> parse) => Read(symbol.Name, Text(symbol), parse);

    private TValue Read<TValue>(string name, string? text, Func<string, TValue> parse)
    {
        try
        {
            return text is null
                ? throw new ArgumentException("This command needs a value for it.")
                : parse(text == "-" ? terminal.Input.AsArgument() ?? text : text);
        }
        catch (Exception failure) when (Failure.Blame(name, failure) is { } blamed)
        {
            throw blamed;
        }
    }

    private PreparedFormula<T> Prepare(string text, Interval<T>? implied) =>
        Formula.Parse(text, Constants).Prepare(implied, terminal.Input.Open);

    /// <summary>Numbers between commas, or else the x of a file of samples.</summary>
    private TPoint[] ReadPoints<TPoint>(Symbol symbol, Func<string, TPoint[]> parse, Converter<T, TPoint> convert) =>
        Read(symbol, text =>
        {
            try
            {
                return parse(text);
            }
            catch (FormatException) when (Formula.IsFile(text))
            {
                SampleTable<T> data = Prepare(text, null).Samples
                    ?? throw new ArgumentException("Give numbers between commas, or a file of samples.");
                return Array.ConvertAll(data.X.ToArray(), convert);
            }
        });
}
