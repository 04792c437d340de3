using System.Diagnostics;
using FastFred.Operators.Equations.Linear;
using FastFred.Operators.Numbers;

namespace FastFred.Operators.Equations.Algebra;

/// <summary>A node of an expression in y. Nodes may be shared, and are told apart by identity.</summary>
internal abstract class Expression<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // Expressions are walked by recursion.
    private const int Deepest = 256;

    private readonly int depth;

    private Expression(params Expression<T>[] operands)
    {
        (Operands, Interval) = (operands, CommonInterval(operands));
        foreach (Expression<T> operand in operands)
        {
            (Order, LocalOrder) = (Math.Max(Order, operand.Order), Math.Max(LocalOrder, operand.LocalOrder));
            CausalOrder = Math.Max(CausalOrder, operand.CausalOrder);
            (IsLinear, IsNumber) = (IsLinear && operand.IsLinear, IsNumber && operand.IsNumber);
            depth = Math.Max(depth, operand.depth + 1);
        }

        if (depth > Deepest)
            throw new ArgumentException($"The equation is nested more than {Deepest} deep.");
    }

    public static Expression<T> Zero { get; } = new Number(T.Zero);

    public Expression<T>[] Operands { get; }

    /// <summary>The interval of y, if y occurs.</summary>
    public Interval<T>? Interval { get; private init; }

    public bool HasUnknown => Order >= 0;

    /// <summary>The highest derivative of y, or −1. All three orders hold only after expansion.</summary>
    public int Order { get; private init; } = -1;

    /// <summary>The highest derivative outside all integrals.</summary>
    public int LocalOrder { get; private init; } = -1;

    /// <summary>The highest derivative that is under no integral but Volterra's.</summary>
    public int CausalOrder { get; private init; } = -1;

    /// <summary>Whether it is a linear operator's image of y plus something known.</summary>
    public bool IsLinear { get; private init; } = true;

    /// <summary>Whether it does not depend on x.</summary>
    public bool IsNumber { get; private init; } = true;

    /// <summary>The interval of y, which must be the same wherever y occurs.</summary>
    public static Interval<T>? CommonInterval(Expression<T>[] nodes)
    {
        Interval<T>? common = null;
        foreach (Expression<T> node in nodes)
        {
            if (node.Interval is { } own && (common ??= own) != own)
                throw new ArgumentException($"There are unknowns on both {common} and {own}: use one unknown.");
        }

        return common;
    }

    public static Expression<T> Add(params IEnumerable<Expression<T>> nodes)
    {
        Expression<T>[] terms = [.. nodes.SelectMany(u => u is Sum ? u.Operands : [u]).Where(u => !IsZero(u))];
        return terms.Length > 1 ? new Sum(terms) : terms.FirstOrDefault(Zero);
    }

    public static Expression<T> Multiply(Expression<T> u, Expression<T> v) => (u, v) switch
    {
        _ when IsZero(u) || IsZero(v) => Zero,
        (Number a, Number b) => new Number(a.Value * b.Value),
        _ => new Product(u, v),
    };

    public static Expression<T> Map(ScalarFunction<T> function, Expression<T> u) =>
        u is Number number ? new Number(function.Value(number.Value)) : new Mapped(function, u);

    public static Expression<T> Apply(Factor<T> factor, Expression<T> u) => IsZero(u) ? Zero : new Applied(factor, u);

    /// <summary>Every node, once.</summary>
    public List<Expression<T>> Nodes()
    {
        List<Expression<T>> nodes = [this];
        HashSet<Expression<T>> seen = [this];
        for (int i = 0; i < nodes.Count; i++)
            nodes.AddRange(nodes[i].Operands.Where(seen.Add));
        return nodes;
    }

    /// <summary>Rebuilds the expression from its leaves up.</summary>
    /// <param name="rule">From a node and its new operands, its replacement, or null to keep its kind.</param>
    public Expression<T> Rewrite(Func<Expression<T>, Expression<T>[], Expression<T>?> rule)
    {
        Dictionary<Expression<T>, Expression<T>> done = [];
        return Visit(this);

        Expression<T> Visit(Expression<T> node)
        {
            if (done.TryGetValue(node, out Expression<T>? known))
                return known;
            Expression<T>[] operands = Array.ConvertAll(node.Operands, Visit);
            return done[node] = rule(node, operands) ?? node.With(operands);
        }
    }

    /// <summary>A node of this kind with other operands.</summary>
    public Expression<T> With(Expression<T>[] operands) => this switch
    {
        _ when operands.SequenceEqual(Operands) => this,
        Sum => Add(operands),
        Product => Multiply(operands[0], operands[1]),
        Mapped mapped => Map(mapped.Function, operands[0]),
        Applied applied => Apply(applied.Factor, operands[0]),
        Derivative => new Derivative(operands[0]),
        _ => throw new UnreachableException(),
    };

    private static bool IsZero(Expression<T> u) => u is Number number && number.Value == default;

    /// <summary>y or one of its derivatives.</summary>
    public sealed class Unknown : Expression<T>
    {
        public Unknown(Interval<T> interval, int order) =>
            (Interval, Order, LocalOrder, CausalOrder, IsNumber) = (interval, order, order, order, false);
    }

    public sealed class Number(Sample<T> value) : Expression<T>
    {
        public Sample<T> Value { get; } = value.IsUsable
            ? value
            : throw new ArgumentException("A constant in the equation is NaN or infinite, as after a division by 0.");
    }

    public sealed class Known : Expression<T>
    {
        public Known(Fun<T> function) => (Function, IsNumber) = (function, false);

        public Fun<T> Function { get; }
    }

    public sealed class Sum(Expression<T>[] terms) : Expression<T>(terms);

    public sealed class Product : Expression<T>
    {
        public Product(Expression<T> u, Expression<T> v)
            : base(u, v) => IsLinear &= !(u.HasUnknown && v.HasUnknown);
    }

    /// <summary>A function of the operand's value at each x.</summary>
    public sealed class Mapped : Expression<T>
    {
        public Mapped(ScalarFunction<T> function, Expression<T> u)
            : base(u) => (Function, IsLinear) = (function, !u.HasUnknown);

        public ScalarFunction<T> Function { get; }
    }

    /// <summary>A convolution, the integral or a value of the operand.</summary>
    public sealed class Applied : Expression<T>
    {
        public Applied(Factor<T> factor, Expression<T> u)
            : base(u)
        {
            (Factor, LocalOrder, IsNumber) = (factor, -1, factor.GivesNumber);
            CausalOrder = factor.IsCausal ? u.CausalOrder : -1;
        }

        public Factor<T> Factor { get; }
    }

    /// <summary>The operand's derivative, until <see cref="Expansion{T}"/> carries it out.</summary>
    public sealed class Derivative(Expression<T> u) : Expression<T>(u);
}
