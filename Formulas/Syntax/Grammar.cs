using Parlot;
using Parlot.Fluent;

namespace FastFred.Formulas;

/// <summary>
/// The grammar of everything that is typed as an argument.
/// <code>
/// function = piece {";" piece}
/// piece    = (series | sum) ["on" interval ["degree" sum]]
/// interval = "[" sum "," sum "]"
/// list     = sum {"," sum}
/// sum      = product {("+" | "-") product}
/// product  = power {("*" | "/") power}
/// power    = {"+" | "-"} operand [("^" | "**") power]
/// operand  = number | name ["(" list ")"] | "(" sum ")"
/// </code>
/// </summary>
internal static class Grammar
{
    private static readonly Deferred<Node> Sum = Deferred<Node>();
    private static readonly Parser<IReadOnlyList<Node>> List = Separated(Symbol(','), Sum);
    private static readonly Parser<IntervalSyntax> Interval = IntervalRule();
    private static readonly Parser<IReadOnlyList<PieceSyntax>> Pieces = Separated(Symbol(';'), PieceRule());

    static Grammar()
    {
        Parser<Node> product = PowerRule().LeftAssociative([Lexeme(Lexemes.ProductOperator)], Binary);
        Sum.Parser = product.LeftAssociative([Lexeme(Lexemes.SumOperator)], Binary);
    }

    public static Node ParseFormula(string text) => Parse(Sum, text, "an operator");

    /// <summary>Formulas between commas, in square brackets or not.</summary>
    public static IReadOnlyList<Node> ParseList(string text) => text.TrimStart().StartsWith('[')
        ? Parse(Symbol('[').SkipAnd(List).AndSkip(Symbol(']').ElseError("',' or ']'")), text, "nothing more")
        : Parse(List, text, "an operator or ','");

    public static IntervalSyntax ParseInterval(string text) => Parse(Interval, text, "nothing more");

    public static IReadOnlyList<PieceSyntax> ParseFunction(string text) =>
        Parse(Pieces, text.TrimEnd().TrimEnd(';'), "an operator, 'on [a,b]', 'degree N' or ';'");

    private static TSyntax Parse<TSyntax>(Parser<TSyntax> rule, string text, string continuation)
    {
        FormulaLimits.Check(
            text.Length, FormulaLimits.FormulaLength, "characters in one argument", "Give long data as a file.");
        var context = new ArgumentContext(text);
        context.CheckNesting();
        var result = new ParseResult<TSyntax>();
        try
        {
            bool matched = rule.Parse(context, ref result);
            int end = context.Scanner.Cursor.Offset;
            return matched && context.Scanner.Buffer.AsSpan(end).IsWhiteSpace()
                ? result.Value
                : throw context.Unexpected(end, continuation);
        }
        catch (ParseException failure) when (failure.Message.EndsWith('.'))
        {
            // A whole sentence is Parlot's own complaint, such as that the stack is short.
            throw context.TokenAt(failure.Position.Offset, 0).Error(failure.Message);
        }
        catch (ParseException failure)
        {
            throw context.Unexpected(failure.Position.Offset, failure.Message);
        }
    }

    private static Parser<PieceSyntax> PieceRule()
    {
        Parser<PieceSyntax> source = OneOf(
            Lexeme(Lexemes.Series).Then(series => new PieceSyntax(null, series)),
            Sum.Then(formula => new PieceSyntax(formula, null)));
        Parser<IntervalSyntax?> on = Maybe(Keyword("on").SkipAnd(Interval));
        Parser<Node?> degree = Maybe(Keyword("degree").SkipAnd(Sum));
        return source.And(on).And(degree).Then(
            parts => parts.Item1 with { Interval = parts.Item2, Degree = parts.Item3 });
    }

    private static Parser<IntervalSyntax> IntervalRule() => Symbol('[').ElseError("an interval such as [0,1]")
        .And(List).AndSkip(Symbol(']').ElseError("an operator, ',' or ']'"))
        .Then(parts => parts.Item2 is [var start, var end]
            ? new IntervalSyntax(parts.Item1, start, end)
            : throw parts.Item1.Error("An interval has two ends, as in [0,1.5]. The decimal mark is a point."));

    private static Parser<Node> PowerRule()
    {
        Parser<Token> open = Symbol('('), close = Symbol(')').ElseError("an operator or ')'");
        Parser<Node> operand = OneOf(
            Lexeme(Lexemes.Number).Then(digits => new Node(Operation.Number, digits)),
            Lexeme(Lexemes.Name).And(Maybe(open.SkipAnd(List).AndSkip(close)))
                .Then(call => Names.Resolve(call.Item1, call.Item2)),
            open.SkipAnd(Sum).AndSkip(close)).ElseError("a number, a name or '('");
        Parser<Storey> storey = Maybe(Lexeme(Lexemes.Signs)).And(operand).And(Maybe(Lexeme(Lexemes.PowerOperator)))
            .Then(parts => new Storey(parts.Item1, parts.Item2, parts.Item3));
        return new TowerParser(storey);
    }

    private static Node Binary(Node left, Node right, Token symbol)
    {
        Operation operation = Lexemes.Plain(symbol.Text[0]) switch
        {
            '+' => Operation.Add,
            '-' => Operation.Subtract,
            '*' => Operation.Multiply,
            _ => Operation.Divide,
        };
        return new Node(operation, symbol, left, right);
    }

    private static Parser<TSyntax?> Maybe<TSyntax>(Parser<TSyntax> rule)
        where TSyntax : class => rule.Else((TSyntax)null!)!;

    private static Parser<Token> Symbol(char symbol) => Lexeme(text => text.StartsWith(symbol) ? 1 : 0);

    private static Parser<Token> Keyword(string word) => Lexeme(text => Lexemes.Keyword(text, word));

    private static Parser<Token> Lexeme(SpanScanner scanner) =>
        Terms.Scan(scanner).Then((context, span) => ((ArgumentContext)context).TokenAt(span.Offset, span.Length));
}
