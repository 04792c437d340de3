namespace FastFred.Operators.Convolution.Layout;

/// <summary>The cells of a mesh between two of its breakpoints, given by their numbers.</summary>
internal readonly record struct Cells(int Start, int End)
{
    public int Count => End - Start;

    public bool Covers(Cells other) => Start <= other.Start && other.End <= End;

    public bool Meets(Cells other) => Math.Max(Start, other.Start) < Math.Min(End, other.End);
}
