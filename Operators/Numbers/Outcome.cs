using System.Diagnostics.CodeAnalysis;

namespace FastFred.Operators.Numbers;

/// <summary>
/// A result, or the reason why there is none. A step whose caller may try another method returns one, so that the
/// choice is made by a plain condition. The reason is thrown only when nothing is left to try.
/// </summary>
internal readonly struct Outcome<TValue>
    where TValue : class
{
    private Outcome(TValue? value, Exception? failure) => (Value, Failure) = (value, failure);

    public TValue? Value { get; }

    public Exception? Failure { get; }

    [MemberNotNullWhen(false, nameof(Value))]
    [MemberNotNullWhen(true, nameof(Failure))]
    public bool Failed => Value is null;

    public static implicit operator Outcome<TValue>(TValue value) => new(value, null);

    public static implicit operator Outcome<TValue>(Exception failure) => new(null, failure);

    public TValue OrThrow() => Failed ? throw Failure : Value;

    /// <summary>Goes on with a step that may fail too.</summary>
    public Outcome<TNext> Then<TNext>(Func<TValue, Outcome<TNext>> next)
        where TNext : class => Failed ? Failure : next(Value);

    /// <summary>Goes on with a step that cannot fail.</summary>
    public Outcome<TNext> Select<TNext>(Func<TValue, TNext> next)
        where TNext : class => Failed ? Failure : next(Value);
}

/// <summary>Outcomes of several steps.</summary>
internal static class Outcome
{
    /// <summary>All the results, or the first failure, after which no step is taken.</summary>
    public static Outcome<TValue[]> All<TValue>(IEnumerable<Outcome<TValue>> steps)
        where TValue : class
    {
        List<TValue> values = [];
        foreach (Outcome<TValue> step in steps)
        {
            if (step.Failed)
                return step.Failure;
            values.Add(step.Value);
        }

        return values.ToArray();
    }
}
