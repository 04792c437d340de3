using Parlot;
using Parlot.Fluent;
using Definitions = System.Collections.Generic.IReadOnlyDictionary<string, FastFred.Formulas.Syntax.Node>;

namespace FastFred.Formulas.Syntax;

/// <summary>
/// The grammar of everything that is typed as an argument.
/// <code>
/// function = piece {";" piece}
/// piece    = (reader "(" file ")" | file | sum) ["on" interval ["degree" sum]]
/// interval = "[" (infinity | sum) "," (infinity | sum) "]"
/// let      = name "=" sum {(";" | ",") name "=" sum}
/// list     = sum {"," sum}
/// sum      = product {("+" | "-") product}
/// product  = power {("*" | "/") power}
/// power    = {"+" | "-"} operand [("^" | "**") power]
/// operand  = number | name ["(" list ")"] | "(" sum ")"
/// </code>
/// </summary>
internal static class Grammar
{
    public static readonly Deferred<Node> Sum = Deferred<Node>();
    public static readonly Parser<IReadOnlyList<Node>> List = Separated(Symbol(','), Sum);
    public static readonly Parser<IntervalSyntax> Interval = IntervalRule();
    public static readonly Parser<IReadOnlyList<PieceSyntax>> Pieces = Separated(Symbol(';'), PieceRule());

    static Grammar()
    {
        Parser<Node> product = PowerRule().LeftAssociative([Lexeme(Lexemes.ProductOperator)], Binary);
        Sum.Parser = product.LeftAssociative([Lexeme(Lexemes.SumOperator)], Binary);
    }

    public static Node ParseFormula(string text, Definitions? definitions = null) =>
        Parse(Sum, new(text, definitions), "an operator");

    /// <summary>Formulas between commas, in square brackets or not.</summary>
    public static IReadOnlyList<Node> ParseList(string text, Definitions? definitions = null)
    {
        var context = new ArgumentContext(text, definitions);
        return text.TrimStart().StartsWith('[')
            ? Parse(Symbol('[').SkipAnd(List).AndSkip(Symbol(']').ElseError("',' or ']'")), context, "nothing more")
            : Parse(List, context, "an operator or ','");
    }

    public static IntervalSyntax ParseInterval(string text, Definitions? definitions = null) =>
        Parse(Interval, new(text, definitions), "nothing more");

    public static IReadOnlyList<PieceSyntax> ParseFunction(string text, Definitions? definitions = null) =>
        Parse(Pieces, new(text.TrimEnd().TrimEnd(';'), definitions), "an operator, 'on [a,b]', 'degree N' or ';'");

    /// <summary>Named constants, each of which may use those before it.</summary>
    public static Definitions ParseDefinitions(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        Dictionary<string, Node> definitions = [];
        Parser<bool> definition = Lexeme(Lexemes.Name).ElseError("a name, as in a=2")
            .AndSkip(Symbol('=').ElseError("'='")).And(Sum).Then(parts => Define(parts.Item1, parts.Item2));
        Parser<IReadOnlyList<bool>> rule = Separated(OneOf(Symbol(';'), Symbol(',')), definition);
        Parse(rule, new(text.TrimEnd().TrimEnd(';'), definitions), "an operator or ';'");
        return definitions;

        bool Define(Token name, Node value) =>
            Names.IsReserved(name.Text) ? throw name.Error($"'{name.Text}' has a meaning already. Choose another name.")
            : value.Variable is { } x ? throw x.Error($"A constant cannot depend on {x.Text}.")
            : definitions.TryAdd(name.Text, value) ? true
            : throw name.Error($"'{name.Text}' is defined twice.");
    }

    public static TSyntax Parse<TSyntax>(Parser<TSyntax> rule, ArgumentContext context, string continuation)
    {
        context.CheckSize();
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
            Lexeme(Lexemes.FileInBrackets).Then(file => new PieceSyntax(null, FileSyntax.InBrackets(file))),
            Lexeme(Lexemes.BareFile).Then(file => new PieceSyntax(null, FileSyntax.Bare(file))),
            Sum.Then(formula => new PieceSyntax(formula, null)));
        Parser<IntervalSyntax?> on = Maybe(Keyword("on").SkipAnd(Interval));
        Parser<Node?> degree = Maybe(Keyword("degree").SkipAnd(Sum));
        return source.And(on).And(degree).Then(
            parts => parts.Item1 with { Interval = parts.Item2, Degree = parts.Item3 });
    }

    private static Parser<IntervalSyntax> IntervalRule() => Symbol('[').ElseError("an interval such as [0,1]")
        .And(Separated(Symbol(','), OneOf(Lexeme(Lexemes.Infinity).Then(Infinite), Sum)))
        .AndSkip(Symbol(']').ElseError("an operator, ',' or ']'"))
        .Then(parts => parts.Item2 is [var start, var end]
            ? new IntervalSyntax(parts.Item1, start, end)
            : throw parts.Item1.Error("An interval has two ends, as in [0,1.5]. The decimal mark is a point."));

    private static Node Infinite(Token end) =>
        end.Text.Count(sign => Lexemes.Plain(sign) == '-') % 2 == 1
            ? new(Operation.Negate, end, new Node(Operation.Infinity, end))
            : new(Operation.Infinity, end);

    private static Parser<Node> PowerRule()
    {
        Parser<Token> open = Symbol('('), close = Symbol(')').ElseError("an operator or ')'");
        Parser<Node> operand = OneOf(
            new OtherOperand(),
            Lexeme(Lexemes.Number).Then(digits => new Node(Operation.Number, digits)),
            Lexeme(Lexemes.Name).And(Maybe(open.SkipAnd(List).AndSkip(close)))
                .Then((context, call) => ((ArgumentContext)context).Resolve(call.Item1, call.Item2)),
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

    public static Parser<TSyntax?> Maybe<TSyntax>(Parser<TSyntax> rule)
        where TSyntax : class => rule.Else((TSyntax)null!)!;

    public static Parser<Token> Symbol(char symbol) => Lexeme(text => text.StartsWith(symbol) ? 1 : 0);

    public static Parser<Token> Keyword(string word) => Lexeme(text => Lexemes.Keyword(text, word));

    public static Parser<Token> Lexeme(SpanScanner scanner) =>
        Terms.Scan(scanner).Then((context, span) => ((ArgumentContext)context).TokenAt(span.Offset, span.Length));

    private sealed class OtherOperand : Parser<Node>
    {
        public override bool Parse(ParseContext context, ref ParseResult<Node> result) =>
            ((ArgumentContext)context).OtherOperands?.Parse(context, ref result) ?? false;
    }
}
