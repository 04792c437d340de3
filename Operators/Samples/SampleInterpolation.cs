namespace FastFred.Operators;

/// <summary>How samples are joined into a function.</summary>
public enum SampleInterpolation
{
    /// <summary>Straight lines.</summary>
    Linear,

    /// <summary>The not-a-knot cubic spline. Through three samples it is a parabola, and through two a line.</summary>
    Spline,

    /// <summary>Each value held out to the midpoints between samples. The end cells are centred on theirs.</summary>
    Steps,
}
