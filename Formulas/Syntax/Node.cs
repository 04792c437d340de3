namespace FastFred.Formulas;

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

    /// <summary>Where x first occurs, or null in a constant.</summary>
    public Token? Variable { get; } = operation == Operation.X ? token : first?.Variable ?? second?.Variable;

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
}
