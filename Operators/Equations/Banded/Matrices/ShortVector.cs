namespace FastFred.Operators.Equations.Banded.Matrices;

/// <summary>An infinite vector that is zero outside a run of entries. The default is zero everywhere.</summary>
internal readonly record struct ShortVector<TScalar>(int Start, TScalar[]? Entries)
{
    public int Length => Entries?.Length ?? 0;

    public int End => Start + Length;
}
