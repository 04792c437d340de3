using FastFred.Operators.Pieces;

namespace FastFred.Operators.Equations.Banded;

/// <summary>A solution as series on panels.</summary>
/// <param name="Panels">The panels, from left to right.</param>
/// <param name="Y">The series by panel and derivative.</param>
/// <param name="Errors">The error of y on each panel.</param>
/// <param name="Residual">The root mean square of the equation's residual.</param>
internal sealed record PanelSolution<T>(Interval<T>[] Panels, Series<T>[][] Y, T[] Errors, T Residual)
    where T : struct, IFloatingPointIeee754<T>;
