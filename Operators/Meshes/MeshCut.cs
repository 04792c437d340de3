using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Meshes;

/// <summary>Where to cut a cell whose series is not resolved. Equations and spectra refine by this one rule.</summary>
/// <remarks>
/// <list type="number">
/// <item>A tail that comes from neither end halves the cell. One from an end cuts off a third there, or an eighth if it
/// is large or if that end may be singular.</item>
/// <item>A propagated breakpoint inside the cell is taken instead: of the earliest generation, the nearest. A late one
/// is so smooth that it is taken only if it is near.</item>
/// <item>But a cell that is to be graded toward a singular end is graded first, unless that breakpoint is nearly as
/// early as the end.</item>
/// </list>
/// </remarks>
/// <param name="Place">The cut.</param>
/// <param name="IsGraded">Whether more cuts should follow toward the same end.</param>
internal readonly record struct MeshCut<T>(Place<T> Place, bool IsGraded)
    where T : struct, IFloatingPointIeee754<T>
{
    private const int LateGeneration = 12;

    /// <param name="cell">The ends of the cell.</param>
    /// <param name="tail">The tail of its series.</param>
    /// <param name="breaks">The propagated breakpoints.</param>
    /// <param name="isSingular">Whether an input is singular, so that any break may be.</param>
    /// <param name="mayGrade">Whether the caller would grade toward a singular end.</param>
    /// <param name="proposal">A place to take for the first rule's.</param>
    public static MeshCut<T> Of(
        (Place<T> Start, Place<T> End) cell,
        SeriesTail<T> tail,
        PropagatedBreakpoints<T> breaks,
        bool isSingular,
        bool mayGrade,
        Place<T>? proposal = null)
    {
        (Place<T> start, Place<T> end) = cell;
        Place<T> near = tail.Side < 0 ? start : end;
        bool endsInSingularity = isSingular && tail.Side != 0 && near.IsBreak, grades = endsInSingularity && mayGrade;
        Place<T> cut = proposal ?? (endsInSingularity ? tail.Cut(start, end, 8) : tail.Cut(start, end));
        (Place<T> Place, int Generation)? found = breaks.Between(start, end, cut);
        if (found?.Generation > LateGeneration)
        {
            T reach = T.ScaleB(T.Min(cut - start, end - cut), -1);
            found = breaks.Between(cut + -reach, cut + reach, cut);
        }

        return found is { } inner && !(grades && breaks.Outranks(near, inner.Generation))
            ? new(inner.Place, IsGraded: false)
            : new(cut, grades);
    }

    /// <summary>Whether each part is wider than this many roundings of the cut.</summary>
    public bool LeavesRoom(Place<T> start, Place<T> end, int roundings) => T.Min(Place - start, end - Place)
        > T.Max(T.CreateChecked(roundings) * Rounding<T>.Slack(Place.Offset), Rounding<T>.Depth);
}
