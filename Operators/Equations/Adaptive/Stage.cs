namespace FastFred.Operators;

/// <summary>A function of x that is affine in the unknowns: one step in working out an equation's residual.</summary>
internal abstract class Stage<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The highest derivative, u = y⁽ᵐ⁾.</summary>
    public sealed class Unknown : Stage<T>;

    /// <summary>The value of y⁽ᵏ⁾ at the start of the interval, which is unknown too.</summary>
    public sealed class Initial(int order) : Stage<T>
    {
        public int Order => order;
    }

    /// <summary>A given function, times another stage if there is one.</summary>
    public sealed class Product(Segment<T>[] function, Stage<T>? input) : Stage<T>
    {
        public Segment<T>[] Function => function;

        public Stage<T>? Input => input;
    }

    public sealed class Sum(params (Sample<T> Scale, Stage<T> Stage)[] terms) : Stage<T>
    {
        public (Sample<T> Scale, Stage<T> Stage)[] Terms => terms;
    }

    /// <summary>∫ k(x − t) v(t) dt over the interval. A Volterra kernel vanishes for x &lt; t.</summary>
    public sealed class Convolution(KernelOnRange<T> kernel, Track<T> input) : Stage<T>
    {
        public KernelOnRange<T> Kernel => kernel;

        public Track<T> Input => input;

        /// <summary>Whether only a <see cref="ValueAt"/> reads it.</summary>
        public bool IsReadAtPoints { get; init; }
    }

    /// <summary>The constant that another stage takes at one of the <see cref="Circuit{T}.Points"/>.</summary>
    public sealed class ValueAt(int point, Stage<T> input) : Stage<T>
    {
        public int Point => point;

        public Stage<T> Input => input;
    }
}

/// <summary>
/// A stage that is held as a series on every element, because it is integrated or is part of the answer.
/// </summary>
/// <param name="Index">Its place among the tracks. The first is u.</param>
/// <param name="Stage">The stage.</param>
internal sealed record Track<T>(int Index, Stage<T> Stage)
    where T : struct, IFloatingPointIeee754<T>;
