using FastFred.Kernels.Numbers;

namespace FastFred.Kernels.Transforms;

/// <summary>Keeps the tables that a transform of each length needs, and forgets them all if they grow large.</summary>
/// <param name="make">Makes the plan for a length.</param>
/// <param name="entries">About how many numbers the plan for a length holds.</param>
internal sealed class PlanCache<T, TPlan>(Func<int, TPlan> make, Func<int, long> entries)
    where T : INumber<T>
{
    private const long MostBytes = 1 << 25;

    private readonly Lock gate = new();

    // Replaced and never changed, so that reading needs no lock.
    private volatile Dictionary<int, TPlan> plans = [];
    private long bytes;

    public TPlan this[int length] => plans.TryGetValue(length, out TPlan? plan) ? plan : Add(length);

    // Threads that race here each make the same plan.
    private TPlan Add(int length)
    {
        TPlan plan = make(length);
        long size = entries(length) * Unsafe.SizeOf<T>();
        if (!NumberTraits<T>.Instance.IsKnown || size > MostBytes)
            return plan;
        lock (gate)
        {
            bool fits = bytes + size <= MostBytes;
            Dictionary<int, TPlan> kept = fits ? new(plans) : [];
            kept[length] = plan;
            (plans, bytes) = (kept, fits ? bytes + size : size);
        }

        return plan;
    }
}
