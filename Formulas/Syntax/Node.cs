namespace FastFred.Formulas.Syntax;

/// <summary>
/// A parsed formula, free of any precision. A long sum is a tree as deep as it is long, so nothing walks it by
/// recursion.
/// </summary>
internal sealed class Node(Operation operation, Token token, Node? first = null, Node? second = null)
{
    public Operation Operation => operation;

    public Function? Function { get; init; }

    public Token Token => token;

    public Node? First => first;

    public Node? Second => second;

    public int Arity => second is not null ? 2 : first is not null ? 1 : 0;

    /// <summary>Where the variable first occurs, or null in a constant.</summary>
    public Token? Variable { get; } = operation == Operation.X ? token : Common(first?.Variable, second?.Variable);

    /// <summary>The number of nodes. Constants defined by one another could double it with each definition.</summary>
    public int Size { get; } = 1 + (first?.Size ?? 0) + (second?.Size ?? 0) is <= FormulaLimits.Length and int size
        ? size
        : throw token.Error($"Written out, this is longer than the limit of {FormulaLimits.Length} operations.");

    /// <summary>Whether an operand is complex, which is so only if it was written with i.</summary>
    public bool HasComplexOperand { get; } = first?.IsComplex == true || second?.IsComplex == true;

    public bool IsComplex => operation == Operation.I || (HasComplexOperand && operation != Operation.Abs);

    public bool IsSwitch => operation >= Operation.Abs;

    /// <summary>Whether this is plainly of the form a + bx.</summary>
    public bool IsAffine { get; } = (first?.Variable is null && second?.Variable is null) || operation switch
    {
        Operation.Negate or Operation.Add or Operation.Subtract => first!.IsAffine && second?.IsAffine != false,
        Operation.Multiply or Operation.Divide when second!.Variable is null => first!.IsAffine,
        Operation.Multiply => first!.Variable is null && second.IsAffine,
        _ => false,
    };

    // A rounded e would pass its error to e^x magnified x times.
    public static Node Power(Token token, Node root, Node exponent) => root.Operation == Operation.E
        ? new(Operation.Call, token, exponent) { Function = Syntax.Function.Exp }
        : new(Operation.Power, token, root, exponent);

    /// <summary>Every node, each after its operands.</summary>
    public List<Node> InPostfixOrder()
    {
        List<Node> order = [], pending = [this];
        while (pending.Count > 0)
        {
            Node node = pending[^1];
            pending.RemoveAt(pending.Count - 1);
            order.Add(node);
            if (node.First is not null)
                pending.Add(node.First);
            if (node.Second is not null)
                pending.Add(node.Second);
        }

        order.Reverse();
        return order;
    }

    // Whoever writes exp(-x*t) means two things by them.
    private static Token? Common(Token? one, Token? other) =>
        one is not null && other is not null && one.Source[one.Offset] != other.Source[other.Offset]
            ? throw other.Error("A formula has one variable, x or t, but this has both. Use one, or define t.")
            : one ?? other;
}
