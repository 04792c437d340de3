using FastFred.Operators;

namespace FastFred.Cli;

/// <summary>
/// A formula at the working precision: its nodes in postfix order, run on a stack, with constant parts computed once.
/// The steps are numbered alike in every precision.
/// </summary>
internal sealed class Formula<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Step[] steps;
    private readonly int stackSize;

    public Formula(Node root)
    {
        List<Node> nodes = root.InPostfixOrder();
        steps = new Step[nodes.Count];
        int depth = 0;
        foreach (Node node in nodes)
        {
            Append(node);
            HasSwitches |= node is { IsSwitch: true, Variable: not null };
            stackSize = Math.Max(stackSize, depth += 1 - node.Arity);
        }
    }

    public int Length { get; private set; }

    public bool HasSwitches { get; }

    public Node Root => NodeAt(Length - 1);

    public Node NodeAt(int step) => steps[step].Node;

    /// <summary>The first of the steps that compute the operands of <paramref name="step"/>.</summary>
    public int StartOf(int step) => steps[step].Start;

    /// <summary>The value at <paramref name="x"/>.</summary>
    /// <param name="x">The point.</param>
    /// <param name="branches">By step, the selector to use where rounding leaves a switch undecided.</param>
    public Sample<T> Evaluate(T x, T?[]? branches = null) => Run(0, Length, x, branches)[0];

    /// <summary>The last operand of a step.</summary>
    public Sample<T> Operand(int step, T x, T?[] branches) => Run(StartOf(step - 1), step, x, branches)[0];

    /// <summary>What decides the branch of a switch.</summary>
    public Sample<T> Selector(int step, T x, T?[] branches)
    {
        Sample<T>[] operands = Run(StartOf(step), step, x, branches);
        return Switches<T>.Selector(NodeAt(step), operands[0], operands[NodeAt(step).Arity - 1]);
    }

    private static Sample<T> Apply(Node node, Sample<T> a, Sample<T> b, T x, T? branch)
    {
        bool isComplex = node.HasComplexOperand;
        return node.Operation switch
        {
            Operation.Negate => new(-a.Value, a.Error),
            Operation.Add => Arithmetic<T>.Add(a, b),
            Operation.Subtract => Arithmetic<T>.Subtract(a, b),
            Operation.Multiply => Arithmetic<T>.Multiply(a, b, isComplex),
            Operation.Divide => Arithmetic<T>.Divide(a, b, isComplex),
            Operation.Power => isComplex ? Arithmetic<T>.Power(a, b, true) : RealDomain<T>.Power(node, a, b, x),
            _ when node.IsSwitch => Switches<T>.Apply(node, a, b, branch),
            _ => Elementary<T>.Apply(node.Operation, isComplex ? a : RealDomain<T>.Confine(node, a, x), isComplex),
        };
    }

    private void Append(Node node)
    {
        int start = Length;
        for (int operand = 0; operand < node.Arity; operand++)
            start = steps[start - 1].Start;

        Sample<T> constant = default;
        if (node.Variable is null)
        {
            constant = node.Arity == 0
                ? Literal<T>.Read(node)
                : Apply(node, steps[start].Constant, steps[Length - 1].Constant, T.Zero, null);
            Length = start;
        }

        steps[Length++] = new Step(node, start, constant);
    }

    private Sample<T>[] Run(int start, int end, T x, T?[]? branches)
    {
        var stack = new Sample<T>[stackSize];
        int count = 0;
        for (int step = start; step < end; step++)
        {
            Node node = steps[step].Node;
            if (node.Variable is null || node.Operation == Operation.X)
            {
                stack[count++] = node.Variable is null ? steps[step].Constant : Roundoff<T>.Exact(x);
                continue;
            }

            int first = count - node.Arity;
            stack[first] = Apply(node, stack[first], stack[count - 1], x, branches?[step]);
            count = first + 1;
        }

        return stack;
    }

    private readonly record struct Step(Node Node, int Start, Sample<T> Constant);
}
