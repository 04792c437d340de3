using FastFred.Formulas.Evaluation;
using FastFred.Formulas.Syntax;
using Parlot.Fluent;
using static FastFred.Formulas.Syntax.Grammar;

namespace FastFred.Formulas.Equations;

/// <summary>
/// The grammar of equations, which is that of formulas with more kinds of operand.
/// <code>
/// conditions = equation {";" equation}
/// equation   = sum "=" sum
/// operand    = … | "y" {"'"} ["(" sum ")"] | "diff(" sum ["," sum] ")" | "integral(" sum ")"
///                | ("volt" | "fred") "(" function "," sum ")"
/// </code>
/// </summary>
internal sealed class EquationContext(string text, Constants? constants) : ArgumentContext(text, constants?.Definitions)
{
    private const int HighestOrder = 32;

    private static readonly Parser<Node> Operand =
        OneOf(UnknownRule(), ConvolutionRule("volt"), ConvolutionRule("fred"));

    private static readonly Parser<EquationSyntax> Equation = Sum
        .And(Symbol('=').ElseError("an operator or '='")).And(Sum)
        .Then((context, sides) => new EquationSyntax(
            new(Operation.Subtract, sides.Item2, sides.Item1, sides.Item3), ((EquationContext)context).terms));

    private readonly Dictionary<Node, TermSyntax> terms = [];

    public override Parser<Node> OtherOperands => Operand;

    public static EquationSyntax ParseEquation(string text, Constants? constants) =>
        Grammar.Parse(Equation, new EquationContext(text, constants), "an operator");

    public static IReadOnlyList<EquationSyntax> ParseConditions(string text, Constants? constants)
    {
        ArgumentNullException.ThrowIfNull(text);
        var context = new EquationContext(text.TrimEnd().TrimEnd(';'), constants);
        return Grammar.Parse(Separated(OneOf(Symbol(';'), Symbol(',')), Equation), context, "an operator or ';'");
    }

    public override Node Resolve(Token name, IReadOnlyList<Node>? arguments) => (name.Text, arguments) switch
    {
        ("diff", [var u]) => Term(name, new(TermKind.Derivative, u) { Order = 1 }),
        ("diff", [var u, var order]) => Term(name, new(TermKind.Derivative, u)
        {
            Order = Constant<double>.Integer(Plain(order), 0, HighestOrder, "order"),
        }),
        ("diff", _) => throw name.Error("'diff' takes an expression and perhaps an order, as in diff(y, 2)."),
        ("integral", [var u]) => Term(name, new(TermKind.Integral, u)),
        ("integral", _) => throw name.Error("'integral' takes one argument, as in integral(x*y)."),
        ("besselj" or "besseli" or "besselk", [var order, var u]) => base.Resolve(name, [Plain(order), u]),
        _ => base.Resolve(name, arguments),
    };

    private static Parser<Node> UnknownRule() => Lexeme(Primed)
        .And(Maybe(Symbol('(').SkipAnd(Sum).AndSkip(Symbol(')').ElseError("an operator or ')'"))))
        .Then((context, parts) => ((EquationContext)context).Unknown(parts.Item1, parts.Item2));

    private static Parser<Node> ConvolutionRule(string word)
    {
        string example = $"as in {word}(exp(-x), y)";
        return Lexeme(rest => rest[..Lexemes.Name(rest)].SequenceEqual(word) ? word.Length : 0)
            .AndSkip(Symbol('(').ElseError($"'(', {example}"))
            .And(Lexeme(UpToComma).ElseError($"a kernel, {example}"))
            .AndSkip(Symbol(',').ElseError($"',' and what is integrated, {example}"))
            .And(Sum).AndSkip(Symbol(')').ElseError("an operator or ')'"))
            .Then((context, parts) => ((EquationContext)context).Convolution(parts.Item1, parts.Item2, parts.Item3));
    }

    // A word processor makes a quote of a prime.
    private static int PrimesIn(char mark) => mark switch { '\'' or '′' or '’' => 1, '″' => 2, '‴' => 3, _ => 0 };

    private static int Primed(ReadOnlySpan<char> rest)
    {
        if (rest[..Lexemes.Name(rest)] is not "y")
            return 0;
        int end = 1;
        while (end < rest.Length && PrimesIn(rest[end]) > 0)
            end++;
        return end;
    }

    private static int UpToComma(ReadOnlySpan<char> rest)
    {
        int end = 0;
        for (int depth = 0; end < rest.Length && (depth > 0 || rest[end] is not (',' or ')')); end++)
            depth += rest[end] switch { '(' or '[' => 1, ')' or ']' => -1, _ => 0 };
        return end;
    }

    private Node Unknown(Token name, Node? argument)
    {
        var term = new TermSyntax(TermKind.Unknown) { Order = name.Text.Sum(PrimesIn) };
        if (constants?.Definitions.ContainsKey("y") == true)
            throw name.Error("y is the unknown, so it cannot also be defined as a constant.");
        if (term.Order > HighestOrder)
            throw name.Error($"The order of a derivative must be at most {HighestOrder}.");
        if (argument?.Variable is null)
            return Term(name, term with { Point = argument is null ? null : Plain(argument) });

        // As a variable, the leaf cannot be mixed with the other of x and t.
        Node leaf = Plain(argument).Operation == Operation.X
            ? new(Operation.X, argument.Token)
            : throw argument.Token.Error("y is taken at x, written y or y(x), or at a fixed point, as in y(0).");
        terms[leaf] = term;
        return leaf;
    }

    private Node Convolution(Token name, Token kernel, Node operand)
    {
        try
        {
            return Term(name, new(name.Text == "volt" ? TermKind.Volterra : TermKind.Fredholm, operand)
            {
                Kernel = Formula.Parse(kernel.Text.Trim(), constants),
            });
        }
        catch (FormatException failure)
        {
            throw new FormatException(
                $"The kernel of {name.Text} must be a function of one variable, which stands for x-t. "
                    + failure.Message,
                failure);
        }
    }

    private Node Plain(Node number) => number.InPostfixOrder().Find(terms.ContainsKey) is { } term
        ? throw term.Token.Error("A plain number is needed here.")
        : number;

    private Node Term(Token name, TermSyntax term)
    {
        var leaf = new Node(Operation.Number, name);
        terms[leaf] = term;
        return leaf;
    }
}
