using FastFred.Precision;

namespace FastFred.Operators.Numbers;

/// <summary>Work that can be done in any precision.</summary>
internal interface IGenericWork<out TResult>
{
    TResult In<T>()
        where T : struct, IFloatingPointIeee754<T>;
}

/// <summary>A precision as a value. This is the one place that says which types are wider than another.</summary>
internal abstract class NumberType
{
    /// <summary>Does the work in this precision.</summary>
    public abstract TResult Run<TResult>(IGenericWork<TResult> work);
}

/// <inheritdoc/>
internal sealed class NumberType<T> : NumberType
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The types in which digits lost in this one can be had again, narrowest first.</summary>
    public static NumberType[] Wider { get; } = [.. IfWider<DoubleDouble>(), .. IfWider<Octuple>()];

    /// <summary>The last of those, or this type if there is none.</summary>
    public static NumberType Widest { get; } = Wider is [.., var last] ? last : new NumberType<T>();

    public override TResult Run<TResult>(IGenericWork<TResult> work) => work.In<T>();

    private static NumberType[] IfWider<TOther>()
        where TOther : struct, IFloatingPointIeee754<TOther> =>
            Rounding<TOther>.Bits > Rounding<T>.Bits ? [new NumberType<TOther>()] : [];
}
