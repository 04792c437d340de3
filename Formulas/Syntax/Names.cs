namespace FastFred.Formulas.Syntax;

/// <summary>The constants and functions that every formula can name.</summary>
internal static class Names
{
    private static readonly string[] Smooth =
        Array.ConvertAll(Enum.GetNames<Function>(), name => name.ToLowerInvariant());

    public static IReadOnlyList<string> Functions { get; } =
        [.. Smooth, "pow", "abs", "sign", "heaviside", "floor", "ceil", "min", "max"];

    /// <summary>Whether no definition may take this name. One may take t, or a function's, such as gamma.</summary>
    public static bool IsReserved(string name) =>
        name is "on" or "degree" || Lexemes.Infinity(name) == name.Length || (name != "t" && Leaf(name) is not null);

    /// <summary>The node for a name, with the arguments in its brackets if it has any.</summary>
    public static Node Resolve(Token name, IReadOnlyList<Node>? arguments)
    {
        if (Leaf(name.Text) is { } leaf)
            return arguments is null ? new Node(leaf, name) : throw NotAFunction(name);
        if (!Functions.Contains(name.Text))
            throw name.Error($"Unknown name '{Brief(name)}'. {Advice(name)}");
        if (arguments is null)
            throw name.Error($"'{name.Text}' needs its argument in brackets, as in {name.Text}(x).");
        if (Smooth.IndexOf(name.Text) is >= 0 and int index)
            return Call((Function)index, name, arguments);
        if (name.Text != "pow")
            return Switch(Enum.Parse<Operation>(name.Text, ignoreCase: true), name, arguments);
        return arguments is [var root, var exponent]
            ? Node.Power(name, root, exponent)
            : throw name.Error("'pow' takes two arguments, as in pow(x, 2).");
    }

    public static FormatException NotAFunction(Token name) =>
        name.Error($"'{name.Text}' is not a function. To multiply, write {name.Text}*(...).");

    private static Node Call(Function function, Token name, IReadOnlyList<Node> arguments)
    {
        if (function > Function.Erf)
            RequireReal(name, arguments);
        if (function < Function.BesselJ)
            return new Node(Operation.Call, name, Only(name, arguments)) { Function = function };
        return arguments is [{ Variable: null } order, var argument]
            ? new Node(Operation.Call, name, order, argument) { Function = function }
            : throw name.Error($"'{name.Text}' takes a constant order and an argument, as in {name.Text}(0, x).");
    }

    private static Node Switch(Operation operation, Token name, IReadOnlyList<Node> arguments)
    {
        if (operation != Operation.Abs)
            RequireReal(name, arguments);
        if (operation is not (Operation.Min or Operation.Max))
            return new Node(operation, name, Only(name, arguments));
        return arguments.Count > 1
            ? arguments.Aggregate((left, right) => new Node(operation, name, left, right))
            : throw name.Error($"'{name.Text}' takes two or more arguments, as in {name.Text}(x, 0).");
    }

    private static void RequireReal(Token name, IReadOnlyList<Node> arguments)
    {
        if (arguments.Any(argument => argument.IsComplex))
            throw name.Error($"'{name.Text}' needs a real argument, but this one has i in it.");
    }

    private static Node Only(Token name, IReadOnlyList<Node> arguments) => arguments is [var argument]
        ? argument
        : throw name.Error($"'{name.Text}' takes one argument. (The decimal mark is a point.)");

    private static Operation? Leaf(string name) => name switch
    {
        "x" or "t" => Operation.X,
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
            "lgamma" or "gammaln" => "loggamma",
            "expint" or "exp1" => "e1",
            "step" => "heaviside",
            ['a', 'r', 'c', .. var inverted] => "a" + inverted,
            _ => lower,
        };
        if (Leaf(meant) is not null || Functions.Contains(meant))
            return $"Write {meant}.";
        return lower switch
        {
            "inf" or "infinity" or "nan" => "Numbers must be finite. Only an end of an interval may be inf or -inf.",
            "on" or "degree" => "A function is written as in 'exp(x) on [0,1]' or 'exp(x) on [0,1] degree 20'.",
            _ when Lexemes.Readers.Contains(lower) => $"A file makes a whole piece, written {lower}(FILE) on [a,b].",
            _ => "The variable is x or t, the constants are pi, e, i and those that you define, and the functions are "
                + $"{string.Join(' ', Functions)}.",
        };
    }
}
