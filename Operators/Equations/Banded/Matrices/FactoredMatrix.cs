using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Equations.Banded.Matrices;

/// <summary>
/// An approximate inverse of an <see cref="EquationMatrix{TScalar, T}"/>, for vectors of type
/// <typeparamref name="T"/> whatever the precision of its factors. It is safe to share between threads.
/// </summary>
internal abstract class FactoredMatrix<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The relative accuracy of the entries.</summary>
    public T Epsilon { get; private init; }

    /// <summary>An estimate of the matrix's norm, which is at least 1.</summary>
    public T Norm { get; protected init; }

    /// <summary>
    /// An estimate of the norm of the map from the equation's rows to y; infinite if the matrix is exactly singular.
    /// </summary>
    public T Gain { get; protected init; }

    /// <summary>Whether a condition follows from the others or contradicts them. The gain is then infinite.</summary>
    public bool HasDependentConditions { get; protected init; }

    /// <summary>‖A‖ ‖A⁻¹‖ in L², for the equation as it was before its rows were scaled panel by panel.</summary>
    public T Condition { get; protected init; }

    /// <inheritdoc cref="IFactors{TScalar, T}.IsExhausted"/>
    public abstract bool IsExhausted { get; }

    public static FactoredMatrix<T> Of<TFactors>(
        BlockEquation<T> equation, int droppedBits, CancellationToken cancellation)
        where TFactors : struct, IFloatingPointIeee754<TFactors>
    {
        BlockEquation<TFactors> rounded = equation.Round<TFactors>(droppedBits);
        T epsilon = T.ScaleB(T.One, droppedBits - Rounding<TFactors>.Bits);
        return rounded.IsReal
            ? new FactoredMatrix<RealNumber<TFactors>, TFactors, T>(rounded, cancellation) { Epsilon = epsilon }
            : new FactoredMatrix<ComplexNumber<TFactors>, TFactors, T>(rounded, cancellation) { Epsilon = epsilon };
    }

    /// <summary>Solves for a right side near 1 in size, and truncates at a residual within the tolerance.</summary>
    public abstract Series<T> Solve(Series<T> b, T tolerance, CancellationToken cancellation);
}

/// <summary>Factors real or complex entries in the precision <typeparamref name="TFactors"/>.</summary>
internal sealed class FactoredMatrix<TScalar, TFactors, T> : FactoredMatrix<T>
    where TScalar : struct, IScalar<TScalar, TFactors>
    where TFactors : struct, IFloatingPointIeee754<TFactors>
    where T : struct, IFloatingPointIeee754<T>
{
    // System p holds the unknowns p, p + systems.Length, and so on.
    private readonly IFactors<TScalar, TFactors>[] systems;

    public FactoredMatrix(BlockEquation<TFactors> equation, CancellationToken cancellation)
    {
        systems = new IFactors<TScalar, TFactors>[equation.KeepsParity ? 2 : 1];
        (TFactors norm, TFactors gain, TFactors? condition) = (TFactors.One, TFactors.Zero, null);
        for (int p = 0; p < systems.Length; p++)
        {
            var matrix = new EquationMatrix<TScalar, TFactors>(equation, p, systems.Length);
            DenseMatrix<TScalar> section = matrix.Section(matrix.Bandwidth + 2, cancellation);
            norm = TFactors.Max(norm, NormOf(section, Weights.None));
            systems[p] = equation.IsFinite
                ? new FiniteRankLu<TScalar, TFactors>(
                    section, TFactors.ScaleB(Rounding<TFactors>.Epsilon * norm, -6), cancellation)
                : new BandedLu<TScalar, TFactors>(matrix.Bandwidth, matrix.WriteColumn);
            HasDependentConditions = AreDependent(section, equation.Order, equation.HalfLengths.Length);
            int? size = HasDependentConditions ? null : ResolvingSize(systems[p], matrix, equation, cancellation);
            TFactors GainIn(Weights weights) =>
                size is { } n ? GainOf(systems[p], matrix, equation, n, weights) : TFactors.PositiveInfinity;
            gain = TFactors.Max(gain, GainIn(Weights.None));
            if (equation.HalfLengths.Length > 1)
            {
                var weights = Weights.OfNorm(equation);
                TFactors least = equation.Order == 0 ? equation.Scales.Max() / equation.Scales.Min() : TFactors.Zero;
                condition = TFactors.Max(TFactors.One, NormOf(section, weights)) * TFactors.Max(least, GainIn(weights));
            }
        }

        // What is left of an equation of order 0 for a fast enough oscillation is y times a coefficient of size 1.
        Gain = T.CreateSaturating(equation.Order == 0 ? TFactors.Max(gain, TFactors.One) : gain);
        Norm = T.CreateSaturating(norm);
        Condition = condition is { } weighted ? T.CreateSaturating(weighted) : Norm * Gain;
    }

    public override bool IsExhausted => Array.Exists(systems, system => system.IsExhausted);

    public override Series<T> Solve(Series<T> b, T tolerance, CancellationToken cancellation)
    {
        if (!TScalar.IsComplex && !b.IsReal)
        {
            return Solve(new(b.Real, []), tolerance, cancellation)
                + Solve(new(b.Imaginary, []), tolerance, cancellation).TimesI();
        }

        var solutions = new TScalar[systems.Length][];
        for (int p = 0; p < systems.Length; p++)
        {
            var part = new TScalar[(b.Length - p + systems.Length - 1) / systems.Length];
            for (int i = 0; i < part.Length; i++)
            {
                (T real, T imaginary) = b[p + i * systems.Length];
                part[i] = TScalar.FromParts(TFactors.CreateSaturating(real), TFactors.CreateSaturating(imaginary));
            }

            // A residual ends in noise, for which no columns need be factored.
            TFactors allowed = TFactors.CreateSaturating(tolerance), dropped = TFactors.Zero;
            int length = part.Length;
            while (length > 0 && (dropped += part[length - 1].Magnitude) <= allowed)
                length--;
            solutions[p] = systems[p].Solve(part.AsSpan(0, length), allowed, cancellation);
        }

        return Interleave(solutions);
    }

    private static Series<T> Interleave(TScalar[][] parts)
    {
        int length = parts.Length * Math.Max(1, parts.Max(part => part.Length));
        T[] real = new T[length], imaginary = TScalar.IsComplex ? new T[length] : [];
        for (int p = 0; p < parts.Length; p++)
        {
            for (int i = 0; i < parts[p].Length; i++)
            {
                real[p + i * parts.Length] = T.CreateSaturating(parts[p][i].Real);
                if (TScalar.IsComplex)
                    imaginary[p + i * parts.Length] = T.CreateSaturating(parts[p][i].Imaginary);
            }
        }

        return new(real, imaginary);
    }

    private static TFactors NormOf(DenseMatrix<TScalar> a, Weights weights) => weights.NormOf(
        a.Columns,
        x => MatrixProduct<TScalar, TFactors>.Apply(a, x.ToArray(), x),
        x => MatrixProduct<TScalar, TFactors>.ApplyAdjoint(a, x.ToArray(), x));

    // Gram–Schmidt on the rows of the conditions, which are of size 1.
    private static bool AreDependent(DenseMatrix<TScalar> section, int order, int panels)
    {
        List<TScalar[]> basis = [];
        for (int k = 0; k < order; k++)
        {
            TScalar[] row = [.. Enumerable.Range(0, section.Columns).Select(j => section[k * panels, j])];
            foreach (TScalar[] earlier in basis)
                Vectors<TScalar, TFactors>.AddScaled(-Vectors<TScalar, TFactors>.Dot(earlier, row), earlier, row);
            TFactors rest = Vectors<TScalar, TFactors>.Norm(row);
            if (rest <= TFactors.ScaleB(Rounding<TFactors>.Epsilon, 6))
                return true;
            Vectors<TScalar, TFactors>.Divide(row, rest);
            basis.Add(row);
        }

        return false;
    }

    /// <remarks>
    /// A right side with no pattern, as long as the band, has a share in every eigenfunction. That share stays in the
    /// residual until the columns resolve the eigenfunction, however fast it oscillates, if it is near resonance. So
    /// solving for it to a few digits finds a section whose least singular value is that of the operator.
    /// </remarks>
    private static int? ResolvingSize(
        IFactors<TScalar, TFactors> factors,
        EquationMatrix<TScalar, TFactors> matrix,
        BlockEquation<TFactors> equation,
        CancellationToken cancellation)
    {
        int conditions = equation.Order * equation.HalfLengths.Length;
        TScalar[] probe = NormEstimate<TScalar, TFactors>.Probe(matrix.Bandwidth + conditions + 8);
        TScalar[] response = factors.Solve(probe, TFactors.ScaleB(TFactors.One, -20), cancellation);
        return TFactors.IsFinite(Vectors<TScalar, TFactors>.Norm(response)) ? response.Length : null;
    }

    private static TFactors GainOf(
        IFactors<TScalar, TFactors> factors,
        EquationMatrix<TScalar, TFactors> matrix,
        BlockEquation<TFactors> equation,
        int size,
        Weights weights)
    {
        int panels = equation.HalfLengths.Length, conditions = equation.Order * panels;
        int integrated = conditions == 0 ? 0 : size;
        ShortVector<TScalar>[] y = [.. Enumerable.Range(0, integrated).Select(j => matrix.Derivatives(j)[0])];
        return weights.Inverse.NormOf(
            size,
            x =>
            {
                x[..Math.Min(conditions, size)].Clear();
                factors.SolveSection(x);
                ToValues(x, adjoint: false);
            },
            x =>
            {
                ToValues(x, adjoint: true);
                factors.SolveSectionAdjoint(x);
                x[..Math.Min(conditions, size)].Clear();
            });

        // From the unknowns to the coefficients of y, which in an equation of order 0 are the same.
        void ToValues(Span<TScalar> x, bool adjoint)
        {
            TScalar[] source = x[..y.Length].ToArray();
            x[..y.Length].Clear();
            for (int j = 0; j < y.Length; j++)
            {
                for (int i = 0, row = y[j].Start * panels + j % panels; i < y[j].Length; i++, row += panels)
                    x[adjoint ? j : row] += y[j].Entries![i] * source[adjoint ? row : j];
            }
        }
    }

    /// <summary>By panel, the weight of an entry in the norm of a map's argument and in that of its image.</summary>
    private readonly record struct Weights(TFactors[] Argument, TFactors[] Image)
    {
        public static Weights None => new([], []);

        public Weights Inverse => new(Image, Argument);

        public static Weights OfNorm(BlockEquation<TFactors> equation)
        {
            (TFactors[] roots, TFactors least) =
                ([.. equation.HalfLengths.Select(TFactors.Sqrt)], equation.Scales.Min());
            return new(roots, [.. roots.Zip(equation.Scales, (root, scale) => root * (least / scale))]);
        }

        public TFactors NormOf(int size, Action<Span<TScalar>> apply, Action<Span<TScalar>> applyAdjoint)
        {
            (TFactors[] before, TFactors[] after) = ([.. Argument.Select(weight => TFactors.One / weight)], Image);
            return NormEstimate<TScalar, TFactors>.Of(
                size, x => Between(before, apply, after, x), x => Between(after, applyAdjoint, before, x));
        }

        private static void Between(TFactors[] first, Action<Span<TScalar>> map, TFactors[] last, Span<TScalar> x)
        {
            for (int i = 0; i < x.Length && first.Length > 0; i++)
                x[i] *= first[i % first.Length];
            map(x);
            for (int i = 0; i < x.Length && last.Length > 0; i++)
                x[i] *= last[i % last.Length];
        }
    }
}
