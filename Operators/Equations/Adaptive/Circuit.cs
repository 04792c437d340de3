namespace FastFred.Operators;

/// <summary>
/// A linear problem as stages that lead from its unknowns to its residuals. The unknowns are u = y⁽ᵐ⁾ and the initial
/// values, so that y⁽ᵏ⁾(x) = y⁽ᵏ⁾(a) + ∫ₐˣ y⁽ᵏ⁺¹⁾ and nothing is ever differentiated.
/// </summary>
internal sealed class Circuit<T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly List<Track<T>> tracks = [];
    private readonly List<Stage<T>> stages = [];
    private readonly List<Place<T>> points = [];
    private readonly Dictionary<(Fun<T>, Interval<T>), KernelOnRange<T>> kernels;
    private readonly Interval<T> interval;

    /// <summary>Takes the kernels that an earlier circuit of the same shape had, if there was one.</summary>
    public Circuit(LinearProblem<T> problem, Circuit<T>? earlier)
    {
        kernels = earlier?.kernels ?? [];
        (interval, IsCausal, IsFirstKind) = (problem.Interval, problem.IsCausal, problem.IsFirstKind);
        Derivatives = new Track<T>[problem.Order + 1];
        Derivatives[^1] = Keep(new Stage<T>.Unknown());
        for (int k = problem.Order - 1; k >= 0; k--)
        {
            Stage<T> integral = Add(new Stage<T>.Convolution(KernelOnRange<T>.One(Forward), Derivatives[k + 1]));
            Derivatives[k] = Keep(new Stage<T>.Sum((T.One, new Stage<T>.Initial(k)), (T.One, integral)));
        }

        RightSide = Times(problem.RightSide, null);
        Residual = Difference(problem.Terms, T.One, RightSide);
        Stage<T> one = Times(new([new Piece<T>(interval, [T.One])]), null);
        Conditions = [.. problem.Conditions.Select(condition => Difference(condition.Terms, condition.Value, one))];
        Points = new([.. points], Place<T>.Break(interval.Start), Place<T>.Break(interval.End));
        Breaks = new(
            interval,
            Products.SelectMany(product => product.Function.Breaks()),
            [.. Convolutions.SelectMany(convolution => convolution.Kernel.Breaks).Distinct()]);
    }

    /// <summary>y, y′, …, u.</summary>
    public Track<T>[] Derivatives { get; }

    public IReadOnlyList<Track<T>> Tracks => tracks;

    public Stage<T>.Product RightSide { get; }

    /// <summary>The left side less the right.</summary>
    public Stage<T> Residual { get; }

    /// <summary>The residual of each condition, as a constant function.</summary>
    public Stage<T>[] Conditions { get; }

    /// <summary>The points at which values are taken.</summary>
    public Sites<T> Points { get; }

    public IEnumerable<Stage<T>.Product> Products => stages.OfType<Stage<T>.Product>();

    public IEnumerable<Stage<T>.Convolution> Convolutions => stages.OfType<Stage<T>.Convolution>();

    public BredBreaks<T> Breaks { get; }

    public T Length => interval.Length;

    public bool IsCausal { get; }

    public bool IsFirstKind { get; }

    public bool IsReal { get; private set; } = true;

    /// <summary>Whether an input has a singular point. If none has, the solution is a row of polynomials.</summary>
    public bool IsSingular { get; private set; }

    private Interval<T> Forward => new(T.Zero, interval.Length);

    private Interval<T> BothWays => new(-interval.Length, interval.Length);

    private Stage<T> Difference(LinearTerm<T>[] terms, Sample<T> scale, Stage<T> given)
    {
        (Sample<T> Scale, Stage<T>)[] all =
            [.. terms.Select(term => (term.Scale, Chain(term))), (scale with { Value = -scale.Value }, given)];
        IsReal &= Array.TrueForAll(all, term => T.IsZero(term.Scale.Value.Imaginary));
        return new Stage<T>.Sum(all);
    }

    private Stage<T> Chain(LinearTerm<T> term) => term.Factors.Reverse().Aggregate(
        Derivatives[term.Order].Stage,
        (input, factor) => factor switch
        {
            Factor<T>.Multiplication(var f) => Times(f, input),
            Factor<T>.Volterra(var k) => Convolve(new(Kernel(k, Forward), Keep(input))),
            Factor<T>.Fredholm(var k) => Convolve(new(Kernel(k, BothWays), Keep(input))),
            Factor<T>.ValueAt(var x) => Read(x, input),
            _ => Read(
                interval.Start, Convolve(new(KernelOnRange<T>.One(BothWays), Keep(input)) { IsReadAtPoints = true })),
        });

    private Stage<T>.Product Times(Fun<T> function, Stage<T>? input)
    {
        (IsReal, IsSingular) = (IsReal && function.IsReal, IsSingular || function.Segments.HasLogarithmicChart());
        return Add(new Stage<T>.Product(function.Sharpen().Segments, input));
    }

    private KernelOnRange<T> Kernel(Fun<T> kernel, Interval<T> range) =>
        kernels[(kernel, range)] = kernels.GetValueOrDefault((kernel, range)) ?? new(kernel, range);

    private Stage<T>.Convolution Convolve(Stage<T>.Convolution stage)
    {
        (IsReal, IsSingular) = (IsReal && stage.Kernel.IsReal, IsSingular || stage.Kernel.IsSingular);
        return Add(stage);
    }

    private Stage<T>.ValueAt Read(T x, Stage<T> input)
    {
        Place<T> place = Place<T>.Break(T.Clamp(x, interval.Start, interval.End));
        if (!points.Contains(place))
            points.Add(place);
        return new(points.IndexOf(place), input);
    }

    private TStage Add<TStage>(TStage stage)
        where TStage : Stage<T>
    {
        stages.Add(stage);
        return stage;
    }

    private Track<T> Keep(Stage<T> stage)
    {
        if (!tracks.Exists(track => track.Stage == stage))
            tracks.Add(new(tracks.Count, stage));
        return tracks.Find(track => track.Stage == stage)!;
    }
}
