namespace FastFred.Operators.Approximation.Segments;

/// <summary>A function has taken more samples than any that can be resolved.</summary>
internal sealed class EndlessFitException(string place) : NumericalException(
    $"The function is not resolved: it oscillates without end or is noisy, for instance near x = {place}. "
    + "Use a finite interval that leaves that part out.");
