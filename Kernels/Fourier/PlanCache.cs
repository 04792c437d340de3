using System.Collections.Concurrent;

namespace FastFred.Kernels;

/// <summary>Keeps the tables that a transform of each length needs, and forgets them all if they grow large.</summary>
/// <param name="make">Makes the plan for a length.</param>
/// <param name="entries">About how many numbers the plan for a length holds.</param>
internal sealed class PlanCache<T, TPlan>(Func<int, TPlan> make, Func<int, long> entries)
    where T : INumber<T>
{
    private const long MostBytes = 1 << 25;

    private readonly ConcurrentDictionary<int, TPlan> plans = new();
    private long bytes;

    public TPlan this[int length] => plans.TryGetValue(length, out TPlan? plan) ? plan : Add(length);

    // Threads that race here make the same plan twice, or miscount the bytes by one plan.
    private TPlan Add(int length)
    {
        TPlan plan = make(length);
        long size = entries(length) * Unsafe.SizeOf<T>();
        if (!NumberTraits<T>.Instance.IsKnown || size > MostBytes)
            return plan;
        if (Interlocked.Add(ref bytes, size) > MostBytes)
        {
            plans.Clear();
            Interlocked.Exchange(ref bytes, size);
        }

        return plans[length] = plan;
    }
}
