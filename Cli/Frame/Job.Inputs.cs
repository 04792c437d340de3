using System.CommandLine;
using FastFred.Formulas;
using FastFred.Operators;

namespace FastFred.Cli;

// Reads the values of options and arguments. An error is prefixed with the name of the one at fault.
internal sealed partial class Job<T>
{
    private readonly Dictionary<Symbol, Fun<T>> functions = [];
    private readonly List<(Symbol, Interval<T>)> intervals = [];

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

        intervals.Add((symbol, Read(symbol, Constants.Interval<T>)));
        return intervals[^1].Item2;
    }

    /// <summary>Checks a function argument without approximating it, so that bad input is refused at once.</summary>
    public PreparedFormula<T> Prepare(Symbol symbol, Interval<T>? implied = null) =>
        Read(symbol, text => Formula.Parse(text, Constants).Prepare(implied, terminal.Input.Open));

    public Fun<T> Function(Symbol symbol, PreparedFormula<T>? argument = null)
    {
        if (functions.TryGetValue(symbol, out Fun<T>? known))
            return known;

        argument ??= Prepare(symbol);
        foreach (string note in argument.Notes)
            Note(note);
        var options = new ApproximationOptions<T> { Tolerance = Tolerance, CancellationToken = Cancellation };
        Fun<T> function = functions[symbol] = Read(symbol, _ => argument.ToFun(options));
        Note($"{symbol.Name.TrimStart('-')}: {function}");
        AccuracyWarnings.About(symbol.Name, function, argument.SavedPrecision).ForEach(Warn);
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
    public TValue Read<TValue>(Symbol symbol, Func<string, TValue> parse)
    {
        try
        {
            string text = Text(symbol) ?? throw new ArgumentException("This command needs a value for it.");
            return parse(text == "-" ? terminal.Input.AsArgument() ?? text : text);
        }
        catch (Exception failure) when (Failure.Blame(symbol.Name, failure) is { } blamed)
        {
            throw blamed;
        }
    }
}
