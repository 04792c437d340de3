using FastFred.Operators.Approximation;
using FastFred.Operators.Equations.Adaptive;
using FastFred.Operators.Equations.Linear;
using FastFred.Operators.Equations.Solving;
using FastFred.Operators.Meshes;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Operators.Quadrature;
using FastFred.Operators.Spectra.Eigenvalues;
using FastFred.Operators.Spectra.Galerkin;
using FastFred.Operators.Spectra.Truncations;
using static System.FormattableString;

namespace FastFred.Operators.Spectra.Determinants;

/// <summary>
/// det(I − λF) for a kernel that is not smooth, whose product over the eigenvalues converges too slowly.
/// </summary>
/// <remarks>
/// The logarithm is −∫ τ(μ) dμ from 0 to λ, where τ(μ) = tr F(I − μF)⁻¹. For a convolution on an interval of length L,
/// the Gohberg–Semencul formula gives that trace from two equations on [0, L]:
/// <code>
///   τ = L γ(0) + μ ∫ (L − 2t) γ(t) γ̃(t) dt,    γ − μFγ = k(t),    γ̃ − μFᵀγ̃ = k(−t).
/// </code>
/// τ has a pole at the reciprocal of each eigenvalue. Those near the path are taken out, and become factors.
/// </remarks>
internal sealed class TraceIntegral<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // More poles than these cost more to find than to go round.
    private const int FewPoles = 3, MostPoles = 10, MostPanels = 100;

    private static readonly GaussRule<T> Rule = GaussRule<T>.WithAtLeast(GaussRule<T>.Standard / 2);

    private readonly Interval<T> span;
    private readonly (Fun<T> Kernel, Fun<T> RightSide, MeshSolver<T> Mesh)[] equations;
    private readonly KrylovTrace<T>? krylov;
    private readonly ParallelOptions parallel;
    private readonly ComplexNumber<T> lambda;
    private readonly Sample<T>[] eigenvalues;
    private readonly T bow;

    /// <exception cref="ArgumentException">The kernel is unbounded, or jumps at 0.</exception>
    public TraceIntegral(
        Fun<T> kernel, T length, ComplexNumber<T> lambda, TruncationSequence<T> truncations, ParallelOptions parallel)
    {
        (span, this.lambda, this.parallel) = (new(T.Zero, length), lambda, parallel);
        var range = new KernelOnRange<T>(kernel, new(-length, length));
        RequireTrace(kernel, length);
        equations = [.. (IsEven(range.Segments) ? [kernel] : new[] { kernel, kernel.Reflect() })
            .Select(k => (k, Filled(k.Restrict(span)), new MeshSolver<T>(parallel)))];
        if (EvenMesh<T>.IfSuited(range, length, parallel) is { } mesh)
        {
            Sample<T> trace = At(range.Segments, Place<T>.Break(T.Zero)) * length;
            Sample<T> ofSquare = Product(equations[0].RightSide, equations[^1].RightSide, length);
            krylov = new(range, length, mesh, trace, ofSquare);
        }

        eigenvalues = NearestPoles(truncations, range.Size);

        // The path is straight if no pole can be near it. Otherwise it bows to the side where they are furthest.
        T half = T.ScaleB(T.One, -1);
        bool isClear = eigenvalues.Length > 0
            ? Array.TrueForAll(eigenvalues, value => (lambda * value.Value).Real < half)
            : range.Size * lambda.Magnitude < half;
        T Clearance(T side) =>
            eigenvalues.SelectMany(value => Rule.Nodes.Select(t => (T.One - Path(t, side) * value.Value).Magnitude))
            .Aggregate(T.One, T.Min);
        bow = isClear ? T.Zero : new[] { T.One, -T.One, half, -half }.MaxBy(Clearance);
    }

    public Determinant<T> Determinant(IProgress<double>? progress)
    {
        Sample<T> sum = default;
        Stack<(T From, T Width)> panels = new([(T.Zero, T.One)]);
        for (int count = 0; panels.TryPop(out (T From, T Width) panel); count++)
        {
            var values = new Sample<T>[Rule.Count];
            for (int j = 0; j < Rule.Count; j++)
            {
                values[j] = Integrand(panel.From + panel.Width * Rule.Nodes[j]);
                progress?.Report(1 - Math.Pow(0.5, count + (j + 1.0) / Rule.Count));
            }

            Sample<T> mean = values.Select((value, j) => value * Rule.Weights[j]).Aggregate((a, b) => a + b);
            T ruleError =
                Rule.Error(
                    Series<T>.From([.. values.Select(value => value.Value)]),
                    values.Max(value => value.Value.Magnitude));
            T half = T.ScaleB(panel.Width, -1);
            if (ruleError * panel.Width <= T.ScaleB(mean.Error * panel.Width + sum.Error + Rounding<T>.Epsilon, 1)
                || count >= MostPanels)
            {
                sum += (mean with { Error = mean.Error + ruleError }) * panel.Width;
                continue;
            }

            panels.Push((panel.From + half, half));
            panels.Push((panel.From, half));
        }

        Sample<T>[] factors = [.. eigenvalues.Select(value => T.One - value * Sample<T>.Exact(lambda))];
        return FredholmDeterminant<T>.Of(factors, 0, sum, equations[0].Kernel.IsReal && T.IsZero(lambda.Imaginary));
    }

    // Adding zero fills any gaps, but also forgets which cuts are not breaks.
    private static Fun<T> Filled(Fun<T> f) => f.Breaks().Length > f.Pieces.Count + 1 ? f + T.Zero : f;

    private static void RequireTrace(Fun<T> kernel, T length)
    {
        Segment<T>? pole = Array.Find(kernel.Segments, segment => T.IsNegativeInfinity(segment.Chart.Span)
            && segment.Rate < T.Zero && !segment.IsZero && T.Abs(segment.Chart.Origin.Value) < length);
        if (pole is not null)
        {
            throw new ArgumentException(
                Invariant($"The determinant does not exist: the kernel is unbounded at {pole.Chart.Origin.Value}, ")
                + "so the operator has no trace and the product over its eigenvalues does not converge. "
                + "The eigenvalues themselves can be computed.");
        }

        Place<T> zero = Place<T>.Break(T.Zero);
        Sample<T> jump = kernel.Segments.At(zero) - kernel.Segments.At(zero, fromLeft: true);
        if (jump.Value.Magnitude > T.ScaleB(jump.Error, 3))
        {
            throw new ArgumentException(
                "The determinant does not exist: the kernel jumps at 0, so the operator has no trace, which would be "
                + "the interval's length times k(0). It needs a kernel that is smooth or at least continuous there. "
                + "The eigenvalues themselves can be computed.");
        }
    }

    // Points all over each segment, against their mirror images.
    private static bool IsEven(Segment<T>[] kernel) => kernel.Where(segment => !segment.Chart.IsTail)
        .SelectMany(segment => Rule.Nodes.Select(t => segment.Chart.PlaceAt(segment.Chart.Span * t)))
        .All(x => (At(kernel, x) - At(kernel, -x)).IsOn(T.Zero));

    private static Sample<T> At(Segment<T>[] row, Place<T> x) =>
        x - row[0].Start < T.Zero || x - row[^1].End > T.Zero ? default : row.At(x);

    // Segments that add up to (c + L − 2t) times one. In a logarithmic chart the offset of t only raises the rate.
    private Segment<T>[] TimesLine(Segment<T> segment, T c)
    {
        Chart<T> chart = segment.Chart;
        T atOrigin = c + span.End - T.ScaleB(chart.Origin.Value, 1);
        Segment<T> Times(Series<T> factor, T rate) => segment with
        {
            Series = SeriesProduct.Multiply(segment.Series, factor),
            Error = segment.SumError * factor.SumOfSizes(T.One),
            Rate = segment.Rate + rate,
        };
        return chart.IsLogarithmic
            ? [Times(new([atOrigin], []), T.Zero), Times(new([-T.ScaleB(chart.Reference, 1)], []), T.One)]
            : [Times(new([atOrigin - chart.Span, -chart.Span], []), T.Zero)];
    }

    private Sample<T>[] NearestPoles(TruncationSequence<T> truncations, T norm)
    {
        bool IsNear(T modulus) => T.ScaleB(modulus * lambda.Magnitude, 3) > T.One;
        if (!IsNear(norm))
            return [];

        // Taking poles out only saves work, so none is missed if the search fails.
        Eigenpair<T>[]? Leading(int count) => LeadingEigenpairs<T>.Find(truncations, count, parallel, null).Value;
        Eigenpair<T>[] few = Leading(FewPoles) ?? [];
        return [.. (few is [.., var last] && IsNear(last.Value.Magnitude) ? Leading(MostPoles) ?? few : few)
            .Where(pair => IsNear(pair.Value.Magnitude) && pair.Error < Rounding<T>.HalfDigits * pair.Value.Magnitude)
            .Select(pair => new Sample<T>(pair.Value, pair.Error))];
    }

    private ComplexNumber<T> Path(T t, T side) => lambda * new ComplexNumber<T>(t, side * t * (T.One - t));

    // The derivative along the path of the logarithm, less that of the factors.
    private Sample<T> Integrand(T t)
    {
        ComplexNumber<T> mu = Path(t, bow);
        Sample<T> trace = krylov?.At(mu) ?? Trace(mu);
        foreach (Sample<T> value in eigenvalues)
            trace -= Sample<T>.Exact(value.Value / (T.One - mu * value.Value));
        return trace * Sample<T>.Exact(-lambda * new ComplexNumber<T>(T.One, bow * (T.One - t - t)));
    }

    private Sample<T> Trace(ComplexNumber<T> mu)
    {
        Fun<T>[] gamma = Array.ConvertAll(equations, equation =>
        {
            var integral = new Factor<T>.Convolution(equation.Kernel, IsVolterra: false);
            LinearTerm<T>[] terms = [new(T.One, [], 0), new(Sample<T>.Exact(-mu), [integral], 0)];
            var problem = new LinearProblem<T>(span, terms, equation.RightSide, []);
            return LinearSolver<T>.SolveOnce(problem, new(parallel), equation.Mesh).OrThrow().Derivatives[0];
        });
        return gamma[0].Segments.At(Place<T>.Break(T.Zero)) * span.End
            + Product(gamma[0], gamma[^1], T.Zero) * Sample<T>.Exact(mu);
    }

    // ∫ (c + L − 2t) u(t) v(t) dt
    private Sample<T> Product(Fun<T> u, Fun<T> v, T c)
    {
        Segment<T>[] turned = v.Reflect().Segments;
        return new ProductIntegral<T>(u.Segments.SelectMany(segment => TimesLine(segment, c))
            .SelectMany(segment => Overlap<T>.Of(turned, [segment], Place<T>.Break(T.Zero)))).Result;
    }
}
