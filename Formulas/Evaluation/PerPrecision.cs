namespace FastFred.Formulas.Evaluation;

/// <summary>One object for each precision that is asked for. A thread that loses a race only repeats work.</summary>
internal sealed class PerPrecision
{
    private object[] items = [];

    public TItem Get<TItem>(Func<TItem> create)
        where TItem : class
    {
        foreach (object item in items)
        {
            if (item is TItem known)
                return known;
        }

        TItem made = create();
        items = [.. items, made];
        return made;
    }
}
