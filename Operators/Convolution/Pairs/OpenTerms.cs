using FastFred.Operators.Convolution.Layout;

namespace FastFred.Operators.Convolution.Pairs;

/// <summary>
/// The terms that reach cells not yet summed. Those on the same cells are added as they come, so pieces on even grids
/// need few restrictions.
/// </summary>
internal sealed class OpenTerms<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Dictionary<Cells, int> places = [];

    public List<Term<T>> Terms { get; } = [];

    public void Add(List<Term<T>>[] groups)
    {
        foreach (List<Term<T>> group in groups)
        {
            foreach (Term<T> term in group)
            {
                if (places.TryAdd(term.Cells, Terms.Count))
                    Terms.Add(term);
                else
                    Terms[places[term.Cells]] = Terms[places[term.Cells]].Plus(term);
            }
        }
    }

    public void ForgetBefore(int cell)
    {
        Terms.RemoveAll(term => term.Cells.End <= cell);
        places.Clear();
    }
}
