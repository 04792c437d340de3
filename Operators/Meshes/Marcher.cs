using FastFred.Operators.Numbers;

namespace FastFred.Operators.Meshes;

/// <summary>What came of trying a cell.</summary>
/// <param name="IsAccepted">Whether the cell stands.</param>
/// <param name="Next">The cells to try next, from left to right: those that replace it, or that follow it.</param>
internal sealed record Step<TCell>(bool IsAccepted, params TCell[] Next);

/// <summary>
/// The one way from the start of an interval to its end. The leftmost cell that is left is tried, and stands or is
/// replaced, so each trial knows all that is before it and nothing is undone.
/// </summary>
/// <param name="mostCells">How many cells there may be.</param>
/// <param name="tooMany">The failure if there are more, from the first that is left.</param>
internal sealed class Marcher<TCell>(int mostCells, Func<TCell, Exception> tooMany)
{
    private readonly List<TCell> accepted = [];
    private readonly Stack<TCell> pending = [];

    /// <summary>The share of the known cells that are still to be tried.</summary>
    public double ShareLeft => (pending.Count + 1.0) / (pending.Count + 1 + accepted.Count);

    /// <summary>The cells that stood, or the first failure.</summary>
    public Outcome<TCell[]> Run(
        TCell[] first, Func<TCell, Outcome<Step<TCell>>> attempt, CancellationToken cancellation)
    {
        Push(first);
        while (pending.TryPop(out TCell? cell))
        {
            cancellation.ThrowIfCancellationRequested();
            Outcome<Step<TCell>> step = accepted.Count + pending.Count < mostCells ? attempt(cell) : tooMany(cell);
            if (step.Failed)
                return step.Failure;
            if (step.Value.IsAccepted)
                accepted.Add(cell);
            Push(step.Value.Next);
        }

        return accepted.ToArray();
    }

    private void Push(TCell[] cells)
    {
        for (int i = cells.Length - 1; i >= 0; i--)
            pending.Push(cells[i]);
    }
}
