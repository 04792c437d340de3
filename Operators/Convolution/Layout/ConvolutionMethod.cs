namespace FastFred.Operators;

/// <summary>How to compute the part of a convolution where one piece lies wholly inside the other.</summary>
public enum ConvolutionMethod
{
    /// <summary>One polynomial from the Fredholm matrix, at the same cost for any ratio of lengths.</summary>
    Fredholm,

    /// <summary>
    /// A row of pieces as long as the shorter one, each the sum of two Volterra convolutions. It is slower, and serves
    /// as a second opinion.
    /// </summary>
    HaleTownsend,
}
