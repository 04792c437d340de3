using FastFred.Precision;

namespace FastFred.Operators;

/// <summary>How far a function lies from its reference, point by point.</summary>
public sealed class FunctionErrorReport : ErrorReport
{
    internal FunctionErrorReport(ErrorReport largest, Octuple[] points, Octuple[] errors)
        : base(largest.AbsoluteError, largest.RelativeError, largest.Index) =>
        (Points, Errors) = (Array.AsReadOnly(points), Array.AsReadOnly(errors));

    /// <summary>The points at which the two were compared.</summary>
    public IReadOnlyList<Octuple> Points { get; }

    /// <summary>The modulus of the difference at each point.</summary>
    public IReadOnlyList<Octuple> Errors { get; }

    /// <summary>The point with the largest error.</summary>
    public Octuple Location => Points[Index];
}
