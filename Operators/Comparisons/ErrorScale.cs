namespace FastFred.Operators;

/// <summary>What a relative error is relative to.</summary>
public enum ErrorScale
{
    /// <summary>The largest modulus among the reference values.</summary>
    Largest,

    /// <summary>Each reference value's own modulus.</summary>
    Each,
}
