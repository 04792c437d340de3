namespace FastFred.Operators;

/// <summary>No series of a reasonable length resolves a solution, though a mesh still may.</summary>
internal sealed class SeriesTooLongException(int length)
    : NumericalException($"The solution is not resolved by {length} coefficients.");
