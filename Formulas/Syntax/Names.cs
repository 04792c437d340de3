namespace FastFred.Formulas;

/// <summary>The constants and functions that a formula can name.</summary>
internal static class Names
{
    private static readonly string[] Smooth =
        Array.ConvertAll(Enum.GetNames<Function>(), name => name.ToLowerInvariant());

    public static IReadOnlyList<string> Functions { get; } = [.. Smooth, "abs", "sign", "floor", "ceil", "min", "max"];

    /// <summary>The node for a name, with the arguments in its brackets if it has any.</summary>
    public static Node Resolve(Token name, IReadOnlyList<Node>? arguments)
    {
        if (Constant(name.Text) is { } constant)
        {
            return arguments is null
                ? new Node(constant, name)
                : throw name.Error($"'{name.Text}' is not a function. To multiply, write {name.Text}*(...).");
        }

        if (!Functions.Contains(name.Text))
            throw name.Error($"Unknown name '{Brief(name)}'. {Advice(name)}");
        Function? smooth = Smooth.Contains(name.Text) ? (Function)Smooth.IndexOf(name.Text) : null;
        Operation function = smooth is null ? Enum.Parse<Operation>(name.Text, ignoreCase: true) : Operation.Call;
        if (arguments is null)
            throw name.Error($"'{name.Text}' needs its argument in brackets, as in {name.Text}(x).");
        if (function > Operation.Abs && arguments.Any(argument => argument.IsComplex))
            throw name.Error($"'{name.Text}' needs a real argument, but this one has i in it.");
        if (function is not (Operation.Min or Operation.Max))
        {
            return arguments.Count == 1
                ? new Node(function, name, arguments[0]) { Function = smooth }
                : throw name.Error($"'{name.Text}' takes one argument. (The decimal mark is a point.)");
        }

        return arguments.Count > 1
            ? arguments.Aggregate((left, right) => new Node(function, name, left, right))
            : throw name.Error($"'{name.Text}' takes two or more arguments, as in {name.Text}(x, 0).");
    }

    private static Operation? Constant(string name) => name switch
    {
        "x" => Operation.X,
        "pi" or "π" => Operation.Pi,
        "e" => Operation.E,
        "i" => Operation.I,
        _ => null,
    };

    private static string Brief(Token name) => name.Text.Length <= 24 ? name.Text : name.Text[..24] + "...";

    private static string Advice(Token name)
    {
        string lower = name.Text.ToLowerInvariant();
        string meant = lower switch
        {
            "ln" => "log",
            "sgn" => "sign",
            "j" or "im" => "i",
            "arcsin" or "arccos" or "arctan" => "a" + lower[3..],
            _ => lower,
        };
        if (Constant(meant) is not null || Functions.Contains(meant))
            return $"Write {meant}.";
        return lower switch
        {
            "inf" or "infinity" or "nan" => "Numbers and intervals must be finite.",
            "on" or "degree" => "A function is written as in 'exp(x) on [0,1]' or 'exp(x) on [0,1] degree 20'.",
            "legendre" or "chebyshev" => $"Coefficients make a whole piece, written {lower}(FILE) on [a,b].",
            _ => $"The variable is x, the constants are pi, e and i, and the functions are {string.Join(' ', Functions)}.",
        };
    }
}
