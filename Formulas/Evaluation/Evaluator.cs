using FastFred.Operators;

namespace FastFred.Formulas;

/// <summary>
/// A formula at the working precision: its nodes in postfix order, run on a stack, with constant parts computed once.
/// The steps are numbered alike in every precision.
/// </summary>
internal sealed class Evaluator<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Step[] steps;
    private readonly int stackSize;

    public Evaluator(Node root)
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

    private static Sample<T> Apply(in Step step, Sample<T> a, Sample<T> b, T x, T? branch)
    {
        Node node = step.Node;
        bool isComplex = node.HasComplexOperand;
        return node.Operation switch
        {
            Operation.Negate => new(-a.Value, a.Error),
            Operation.Add => SampleArithmetic<T>.Add(a, b),
            Operation.Subtract => SampleArithmetic<T>.Subtract(a, b),
            Operation.Multiply => SampleArithmetic<T>.Multiply(a, b, isComplex),
            Operation.Divide => SampleArithmetic<T>.Divide(a, b, isComplex),
            Operation.Power => isComplex ? SampleArithmetic<T>.Power(a, b, true) : RealDomain<T>.Power(node, a, b, x),
            Operation.Call => step.Rule!.Apply(node, isComplex ? a : RealDomain<T>.Confine(node, a, x)),
            _ => Switches<T>.Apply(node, a, b, branch),
        };
    }

    private void Append(Node node)
    {
        int start = Length;
        for (int operand = 0; operand < node.Arity; operand++)
            start = steps[start - 1].Start;

        var step = new Step(node, start, node.Function is { } function ? FunctionRule<T>.Of(function) : null, default);
        if (node.Variable is null)
        {
            Sample<T> constant = node.Arity == 0
                ? Literal<T>.Read(node)
                : Apply(step, steps[start].Constant, steps[Length - 1].Constant, T.Zero, null);
            (step, Length) = (step with { Constant = constant }, start);
        }

        steps[Length++] = step;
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
            stack[first] = Apply(steps[step], stack[first], stack[count - 1], x, branches?[step]);
            count = first + 1;
        }

        return stack;
    }

    private readonly record struct Step(Node Node, int Start, FunctionRule<T>? Rule, Sample<T> Constant);
}
