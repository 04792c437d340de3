namespace FastFred.Operators;

/// <summary>Which part of a convolution to compute.</summary>
public enum ConvolutionMode
{
    /// <summary>The whole support: [a + c, b + d] for functions on [a, b] and [c, d].</summary>
    Full,

    /// <summary>The full result on the first function's interval.</summary>
    Same,

    /// <summary>The Fredholm part, where the shorter function lies wholly inside the longer.</summary>
    Valid,

    /// <summary>The first function repeated, with its length as the period. The result is on its interval.</summary>
    Circular,
}
