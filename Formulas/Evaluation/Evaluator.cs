using FastFred.Formulas.Syntax;
using FastFred.Operators;
using FastFred.Operators.Numbers;

namespace FastFred.Formulas.Evaluation;

/// <summary>
/// A formula at the working precision: its nodes in postfix order, run on a stack, with constant parts computed once.
/// The steps are numbered alike in every precision.
/// </summary>
internal sealed class Evaluator<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Step[] steps;
    private readonly PerPrecision wider = new();

    public Evaluator(Node root)
    {
        List<Node> nodes = root.InPostfixOrder();
        steps = new Step[nodes.Count];
        int depth = 0;
        foreach (Node node in nodes)
        {
            Append(node);
            HasSwitches |= node is { IsSwitch: true, Variable: not null };
            StackSize = Math.Max(StackSize, depth += 1 - node.Arity);
        }
    }

    public int Length { get; private set; }

    public int StackSize { get; }

    public bool HasSwitches { get; }

    public Node Root => NodeAt(Length - 1);

    public Node NodeAt(int step) => steps[step].Node;

    /// <summary>The first of the steps that compute the operands of <paramref name="step"/>.</summary>
    public int StartOf(int step) => steps[step].Start;

    /// <summary>The steps that give the first and the last operand, which are the same if there is only one.</summary>
    public (int First, int Last) OperandsOf(int step) =>
        (NodeAt(step).Arity == 2 ? StartOf(step - 1) - 1 : step - 1, step - 1);

    public FunctionRule<T>? RuleAt(int step) => steps[step].Rule;

    /// <summary>The value of a step that does not depend on x.</summary>
    public Sample<T> ConstantAt(int step) => steps[step].Constant;

    /// <summary>Whether the step is a power whose exponent is 0, 1, 2, …, and so is smooth where its base is.</summary>
    public bool IsPolynomialPower(int step) =>
        NodeAt(step) is { Operation: Operation.Power, Second.Variable: null } && ConstantAt(step - 1) is var exponent
        && exponent.Value.Real >= T.Zero && exponent.IsOn(T.Round(exponent.Value.Real));

    /// <summary>The outermost step that is reached from this one by operators alone, through no function.</summary>
    public int ArithmeticAround(int step)
    {
        for (int outer = step + 1; outer < Length; outer++)
        {
            if (StartOf(outer) > step)
                continue;
            if (NodeAt(outer).Operation > Operation.Power)
                break;
            step = outer;
        }

        return step;
    }

    /// <summary>The same formula in a wider precision.</summary>
    public Evaluator<TWide> In<TWide>()
        where TWide : struct, IFloatingPointIeee754<TWide> =>
            this as Evaluator<TWide> ?? wider.Get(() => new Evaluator<TWide>(Root));

    /// <summary>The value at <paramref name="x"/>.</summary>
    /// <param name="x">The point, with its own error.</param>
    /// <param name="branches">By step, the selector to use where rounding leaves a switch undecided.</param>
    public Sample<T> Evaluate(Sample<T> x, T?[]? branches = null) => Run(0, Length, x, branches)[0];

    /// <summary>The value of one step.</summary>
    public Sample<T> Evaluate(int step, Sample<T> x, T?[]? branches) => Run(StartOf(step), step + 1, x, branches)[0];

    /// <summary>What decides the branch of a switch.</summary>
    public Sample<T> Selector(int step, Sample<T> x, T?[]? branches)
    {
        Sample<T>[] operands = Run(StartOf(step), step, x, branches);
        return Switches<T>.Selector(NodeAt(step), operands[0], operands[NodeAt(step).Arity - 1]);
    }

    /// <summary>One step, on the given operands. The point serves only to name the place of an error.</summary>
    public Sample<T> Apply(int step, Sample<T> a, Sample<T> b, T x, T? branch) => Apply(steps[step], a, b, x, branch);

    private static Sample<T> Apply(in Step step, Sample<T> a, Sample<T> b, T x, T? branch)
    {
        Node node = step.Node;
        bool isComplex = node.HasComplexOperand;
        return node.Operation switch
        {
            Operation.Negate => -a,
            Operation.Add => a + b,
            Operation.Subtract => a - b,
            Operation.Multiply => a * b,
            Operation.Divide => a / b,
            Operation.Power => isComplex ? a.Power(b, isComplex: true) : RealDomain<T>.Power(node, a, b, x),
            Operation.Call => step.Rule!.Apply(
                isComplex ? b : RealDomain<T>.Confine(node, b, step.Rule.Least, step.Rule.Most, x), isComplex),
            _ => Switches<T>.Apply(node, a, b, branch),
        };
    }

    private void Append(Node node)
    {
        int start = Length;
        for (int operand = 0; operand < node.Arity; operand++)
            start = steps[start - 1].Start;

        FunctionRule<T>? rule =
            node.Function is { } function ? FunctionRules<T>.Of(function, steps[start].Constant) : null;
        var step = new Step(node, start, rule, default);
        if (node.Variable is null)
        {
            Sample<T> constant = node.Arity == 0
                ? Literal<T>.Read(node)
                : Apply(step, steps[start].Constant, steps[Length - 1].Constant, T.Zero, null);
            (step, Length) = (step with { Constant = constant }, start);
        }

        steps[Length++] = step;
    }

    private Sample<T>[] Run(int start, int end, Sample<T> x, T?[]? branches)
    {
        var stack = new Sample<T>[StackSize];
        int count = 0;
        for (int step = start; step < end; step++)
        {
            Node node = steps[step].Node;
            if (node.Variable is null || node.Operation == Operation.X)
            {
                stack[count++] = node.Variable is null ? steps[step].Constant : x;
                continue;
            }

            int first = count - node.Arity;
            stack[first] = Apply(steps[step], stack[first], stack[count - 1], x.Value.Real, branches?[step]);
            count = first + 1;
        }

        return stack;
    }

    private readonly record struct Step(Node Node, int Start, FunctionRule<T>? Rule, Sample<T> Constant);
}
