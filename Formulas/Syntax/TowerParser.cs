using Parlot;
using Parlot.Fluent;

namespace FastFred.Formulas.Syntax;

/// <summary>One operand in a tower of powers, with the signs before it and the ^ after it.</summary>
internal sealed record Storey(Token? Signs, Node Operand, Token? Caret);

/// <summary>
/// Parses −a^−b^c as −(a^(−(b^c))). It loops where the grammar recurses, so that towers within brackets cannot
/// exhaust the stack.
/// </summary>
internal sealed class TowerParser(Parser<Storey> storey) : Parser<Node>
{
    public override bool Parse(ParseContext context, ref ParseResult<Node> result)
    {
        int start = context.Scanner.Cursor.Offset;
        List<Storey> tower = [];
        var next = new ParseResult<Storey>();
        do
        {
            if (!storey.Parse(context, ref next))
                return false;
            tower.Add(next.Value);
            if (tower.Count > FormulaLimits.Nesting && next.Value.Caret is { } caret)
                throw caret.Error($"Powers are nested deeper than the limit of {FormulaLimits.Nesting}.");
        }
        while (next.Value.Caret is not null);

        Node? power = null;
        for (int level = tower.Count - 1; level >= 0; level--)
            power = Raise(tower[level], power);
        result.Set(start, context.Scanner.Cursor.Offset, power!);
        return true;
    }

    private static Node Raise(Storey storey, Node? exponent)
    {
        Node power = exponent is null ? storey.Operand : Node.Power(storey.Caret!, storey.Operand, exponent);
        bool isNegated = storey.Signs?.Text.Count(sign => Lexemes.Plain(sign) == '-') % 2 == 1;
        return isNegated ? new Node(Operation.Negate, storey.Signs!, power) : power;
    }
}
