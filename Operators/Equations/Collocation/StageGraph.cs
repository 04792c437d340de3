using FastFred.Operators.Meshes;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Equations.Collocation;

/// <summary>
/// The stages that lead from the unknowns of a linear problem to its terms. The unknowns are u = y⁽ᵐ⁾ and the initial
/// values, so that y⁽ᵏ⁾(x) = y⁽ᵏ⁾(a) + ∫ₐˣ y⁽ᵏ⁺¹⁾ and nothing is ever differentiated.
/// </summary>
internal sealed class StageGraph<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly List<StoredStage<T>> stored = [];
    private readonly List<Stage<T>> stages = [];
    private readonly List<Place<T>> points = [];
    private readonly Dictionary<(Fun<T>, Interval<T>), KernelOnRange<T>> kernels;

    /// <summary>Takes the kernels that an earlier graph of the same shape had, if there was one.</summary>
    public StageGraph(Interval<T> interval, int order, StageGraph<T>? earlier)
    {
        (Interval, kernels, Derivatives) = (interval, earlier?.kernels ?? [], new StoredStage<T>[order + 1]);
        Derivatives[^1] = Store(new Stage<T>.Unknown());
        for (int k = order - 1; k >= 0; k--)
        {
            Stage<T> integral =
                Add(new Stage<T>.Convolution(KernelOnRange<T>.One(new(T.Zero, interval.Length)), Derivatives[k + 1]));
            Derivatives[k] = Store(new Stage<T>.Sum((T.One, new Stage<T>.Initial(k)), (T.One, integral)));
        }
    }

    public Interval<T> Interval { get; }

    /// <summary>y, y′, …, u.</summary>
    public StoredStage<T>[] Derivatives { get; }

    public IReadOnlyList<StoredStage<T>> Stored => stored;

    /// <summary>The points at which values are taken.</summary>
    public IReadOnlyList<Place<T>> Points => points;

    public IEnumerable<Stage<T>.Product> Products => stages.OfType<Stage<T>.Product>();

    public IEnumerable<Stage<T>.Convolution> Convolutions => stages.OfType<Stage<T>.Convolution>();

    public bool IsReal { get; private set; } = true;

    /// <summary>Whether an input has a singular point. If none has, the solution is a row of polynomials.</summary>
    public bool IsSingular { get; private set; }

    public Stage<T> Sum((Sample<T> Scale, Stage<T>)[] terms)
    {
        IsReal &= Array.TrueForAll(terms, term => term.Scale.IsReal);
        return new Stage<T>.Sum(terms);
    }

    /// <summary>A given function, times a stage if there is one.</summary>
    public Stage<T>.Product Times(Fun<T> function, Stage<T>? input)
    {
        (IsReal, IsSingular) = (IsReal && function.IsReal, IsSingular || function.Segments.HasLogarithmicChart());
        return Add(new Stage<T>.Product(function.Sharpen().Segments, input));
    }

    /// <summary>The convolution with a kernel that counts as zero outside a range of x − t.</summary>
    public Stage<T> Convolve(Fun<T> kernel, Interval<T> lags, Stage<T> input)
    {
        KernelOnRange<T> part = kernels[(kernel, lags)] =
            kernels.GetValueOrDefault((kernel, lags)) ?? new(kernel, lags);
        (IsReal, IsSingular) = (IsReal && part.IsReal, IsSingular || part.IsSingular);
        return Add(new Stage<T>.Convolution(part, Store(input)));
    }

    public Stage<T> Integrate(Stage<T> input)
    {
        var one = KernelOnRange<T>.One(new(-Interval.Length, Interval.Length));
        return Read(Interval.Start, Add(new Stage<T>.Convolution(one, Store(input)) { IsReadAtPoints = true }));
    }

    public Stage<T> Read(T x, Stage<T> input)
    {
        Place<T> place = Place<T>.Break(T.Clamp(x, Interval.Start, Interval.End));
        if (!points.Contains(place))
            points.Add(place);
        return new Stage<T>.ValueAt(points.IndexOf(place), input);
    }

    private TStage Add<TStage>(TStage stage)
        where TStage : Stage<T>
    {
        stages.Add(stage);
        return stage;
    }

    private StoredStage<T> Store(Stage<T> stage)
    {
        if (!stored.Exists(held => held.Stage == stage))
            stored.Add(new(stored.Count, stage));
        return stored.Find(held => held.Stage == stage)!;
    }
}
