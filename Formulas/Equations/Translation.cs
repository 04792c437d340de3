using FastFred.Formulas.Evaluation;
using FastFred.Formulas.Syntax;
using FastFred.Operators;

namespace FastFred.Formulas.Equations;

/// <summary>Turns an equation's syntax into the library's operators.</summary>
/// <remarks>
/// The plain formulas around a term are gathered before they are approximated. So y*sin(x)/x has one smooth
/// coefficient, and all that is known in an equation makes one right side.
/// </remarks>
internal sealed class Translation<T>(Interval<T> interval, Func<Formula, Interval<T>, Fun<T>> resolve, bool isComplex)
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly OperatorExpression<T> y = Equation.Unknown(interval);
    private readonly Nonlinearities<T> nonlinear = new(isComplex);

    public Equation<T> Of(EquationSyntax equation) => Whole(Of(equation.Difference, equation.Terms)).EqualTo(0);

    private static Node? Combine(Operation operation, Token token, Node? first, Node? second) =>
        second is null ? first
        : first is not null ? new(operation, token, first, second)
        : operation == Operation.Subtract ? new(Operation.Negate, token, second)
        : operation == Operation.Divide ? new(operation, token, new(Operation.Number, new("1", 0, 1)), second)
        : second;

    private static Part Scaled(Operation operation, Token token, Part part, Node factor) => new(
        part.Term,
        Combine(operation, token, part.Factor, factor),
        part.Rest is null ? null : Combine(operation, token, part.Rest, factor));

    private Part Of(Node root, IReadOnlyDictionary<Node, TermSyntax> terms)
    {
        Stack<Part> stack = [];
        foreach (Node node in root.InPostfixOrder())
        {
            Part second = node.Arity == 2 ? stack.Pop() : default, first = node.Arity > 0 ? stack.Pop() : default;
            stack.Push(
                terms.TryGetValue(node, out TermSyntax? term) ? new(Of(term, terms))
                : first.Term is null && second.Term is null ? new(null, null, node)
                : Of(node, first, second));
        }

        return stack.Pop();
    }

    private OperatorExpression<T> Of(TermSyntax term, IReadOnlyDictionary<Node, TermSyntax> terms)
    {
        OperatorExpression<T> u = (term.Operand is null ? y : Whole(Of(term.Operand, terms))).Derivative(term.Order);
        return term.Kind switch
        {
            TermKind.Volterra => u.Volterra(resolve(term.Kernel!, new(T.Zero, interval.Length))),
            TermKind.Fredholm => u.Fredholm(resolve(term.Kernel!, new(-interval.Length, interval.Length))),
            TermKind.Integral => u.Integral(),
            _ => term.Point is null ? u : u.At(Constant<T>.Real(term.Point)),
        };
    }

    private Part Of(Node node, Part u, Part v) => node.Operation switch
    {
        Operation.Negate => new(-u.Term!, u.Factor, Combine(Operation.Subtract, node.Token, null, u.Rest)),
        Operation.Add or Operation.Subtract => Sum(node, u, v),
        Operation.Multiply when u.Term is null => Scaled(node.Operation, node.Token, v, u.Rest!),
        Operation.Multiply or Operation.Divide when v.Term is null => Scaled(node.Operation, node.Token, u, v.Rest!),
        Operation.Multiply => new(Whole(u) * Whole(v)),
        Operation.Divide => new(Whole(u) / Whole(v)),
        Operation.Power when v is { Term: null, Rest.Variable: null } =>
            new(nonlinear.Power(Whole(u), Number(v.Rest!))),
        Operation.Power => new(nonlinear.Call(Function.Exp, Whole(v) * nonlinear.Call(Function.Log, Whole(u)))),
        Operation.Call when node.Arity == 2 => new(nonlinear.Call(node.Function!.Value, Whole(v), Number(u.Rest!))),
        Operation.Call => new(nonlinear.Call(node.Function!.Value, Whole(u))),
        Operation.Abs => new(nonlinear.Abs(Whole(u))),
        Operation.Min or Operation.Max => new(Nonlinearities<T>.Extreme(node.Operation, Whole(u), Whole(v))),
        _ => throw node.Token.Error($"A function of y must be continuous, but '{node.Token.Text}' jumps."),
    };

    private Part Sum(Node node, Part u, Part v)
    {
        Node? rest = Combine(node.Operation, node.Token, u.Rest, v.Rest);
        if (v.Term is null)
            return u with { Rest = rest };
        v = node.Operation == Operation.Add ? v : v with { Term = -v.Term };
        return u.Term is null
            ? v with { Rest = rest }
            : new(Whole(u with { Rest = null }) + Whole(v with { Rest = null }), null, rest);
    }

    private OperatorExpression<T> Whole(Part part)
    {
        if (part.Term is null)
            return Known(part.Rest!);
        OperatorExpression<T> term = part.Factor is null ? part.Term : Known(part.Factor) * part.Term;
        return part.Rest is null ? term : term + Known(part.Rest);
    }

    private OperatorExpression<T> Known(Node formula) =>
        formula.Variable is null ? Number(formula) : resolve(new([new(formula, null)]), interval);

    private static Sample<T> Number(Node formula) =>
        new(Constant<T>.Complex(formula), new Evaluator<T>(formula).Evaluate(T.Zero).Error);

    /// <summary>Factor · Term + Rest, where the factor and the rest are plain formulas. Any may be missing.</summary>
    private readonly record struct Part(OperatorExpression<T>? Term, Node? Factor = null, Node? Rest = null);
}
