using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Operators.Meshes;
using FastFred.Operators.Numbers;
using FastFred.Operators.Pieces;
using FastFred.Operators.Quadrature;

namespace FastFred.Operators.Equations.Collocation;

/// <summary>A function of x that is affine in the unknowns: one step in working out an equation's residual.</summary>
internal abstract class Stage<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>Works it out at every row of a window, into a table of zeros.</summary>
    public abstract void Fill<TScalar>(Pass<TScalar, T> pass, StageValues<TScalar, T> table)
        where TScalar : struct, IScalar<TScalar, T>;

    /// <summary>Its value at any place, by quadrature.</summary>
    public abstract Sample<T> At(TrialSolution<T> trial, Place<T> x);

    /// <summary>The highest derivative, u = y⁽ᵐ⁾.</summary>
    public sealed class Unknown : Stage<T>
    {
        public override void Fill<TScalar>(Pass<TScalar, T> pass, StageValues<TScalar, T> table) =>
            pass.FillUnknown(table);

        public override Sample<T> At(TrialSolution<T> trial, Place<T> x) => trial.Stored[0].At(x);
    }

    /// <summary>The value of y⁽ᵏ⁾ at the start of the interval, which is unknown too.</summary>
    public sealed class Initial(int order) : Stage<T>
    {
        public override void Fill<TScalar>(Pass<TScalar, T> pass, StageValues<TScalar, T> table) =>
            pass.FillInitial(table, order);

        public override Sample<T> At(TrialSolution<T> trial, Place<T> x) => trial.InitialValues[order];
    }

    /// <summary>A given function, times another stage if there is one.</summary>
    public sealed class Product(Segment<T>[] function, Stage<T>? input) : Stage<T>
    {
        public Segment<T>[] Function => function;

        public override void Fill<TScalar>(Pass<TScalar, T> pass, StageValues<TScalar, T> table) =>
            pass.Multiply(table, this, input);

        public override Sample<T> At(TrialSolution<T> trial, Place<T> x) =>
            input is null ? function.At(x) : function.At(x) * input.At(trial, x);
    }

    public sealed class Sum(params (Sample<T> Scale, Stage<T> Stage)[] terms) : Stage<T>
    {
        public override void Fill<TScalar>(Pass<TScalar, T> pass, StageValues<TScalar, T> table)
        {
            foreach ((Sample<T> scale, Stage<T> term) in terms)
                pass.Add(table, scale, term);
        }

        public override Sample<T> At(TrialSolution<T> trial, Place<T> x) =>
            terms.Aggregate(default(Sample<T>), (total, term) => total + term.Scale * term.Stage.At(trial, x));
    }

    /// <summary>∫ k(x − t) v(t) dt over the interval. A Volterra kernel vanishes for x &lt; t.</summary>
    public sealed class Convolution(KernelOnRange<T> kernel, StoredStage<T> input) : Stage<T>
    {
        public KernelOnRange<T> Kernel => kernel;

        public StoredStage<T> Input => input;

        /// <summary>Whether only a <see cref="ValueAt"/> reads it.</summary>
        public bool IsReadAtPoints { get; init; }

        public override void Fill<TScalar>(Pass<TScalar, T> pass, StageValues<TScalar, T> table) =>
            pass.Convolve(table, this);

        public override Sample<T> At(TrialSolution<T> trial, Place<T> x) =>
            ProductIntegral<T>.Convolution(kernel.Segments, trial.Stored[input.Index], x).Result;
    }

    /// <summary>The constant that another stage takes at one of the <see cref="StageGraph{T}.Points"/>.</summary>
    public sealed class ValueAt(int point, Stage<T> input) : Stage<T>
    {
        public override void Fill<TScalar>(Pass<TScalar, T> pass, StageValues<TScalar, T> table) =>
            pass.Read(table, point, input);

        public override Sample<T> At(TrialSolution<T> trial, Place<T> x) => input.At(trial, trial.Points[point]);
    }
}

/// <summary>
/// A stage that is held as a series on every element, because it is integrated or is part of the answer.
/// </summary>
/// <param name="Index">Its place among those that are stored. The first is u.</param>
/// <param name="Stage">The stage.</param>
internal sealed record StoredStage<T>(int Index, Stage<T> Stage)
    where T : struct, IFloatingPointIeee754<T>;
