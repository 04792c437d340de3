using FastFred.Formulas.Evaluation;
using FastFred.Formulas.Syntax;
using FastFred.Operators;
using FastFred.Operators.Numbers;

namespace FastFred.Formulas.Features;

/// <summary>A real part of a formula that vanishes at the points sought: a step less a level, or a selector.</summary>
/// <param name="Formula">The formula.</param>
/// <param name="Step">The step.</param>
/// <param name="Level">The whole number taken from the step's value, or null for the selector of a switch.</param>
/// <param name="Branches">The branches of the switches within it.</param>
internal sealed record Residual<T>(Evaluator<T> Formula, int Step, int? Level, T?[]? Branches)
    where T : struct, IFloatingPointIeee754<T>
{
    // Enough for Newton's method to go from a few digits to all of them.
    private const int MostSteps = 8;

    public bool IsAffine => Formula.NodeAt(Step) is var node
        && (Level is null ? node.First!.IsAffine && node.Second?.IsAffine != false : node.IsAffine);

    public Sample<T> At(T x) => WithDoubt(x, T.Zero);

    /// <summary>The root of an affine residual. It is not finite if there is none.</summary>
    public T AffineRoot()
    {
        // The difference of two values would lose the slope of x − 1e20.
        (int first, int last) = Level is null ? Formula.OperandsOf(Step) : (Step, Step);
        T slope = first == last ? Slope(first) : Slope(first) - Slope(last), root = -At(T.Zero).Value.Real / slope;
        return T.IsFinite(root) ? Polished(root - At(root).Value.Real / slope) + T.Zero : root;
    }

    /// <summary>A simple root to its last digit, which rounding may have hidden from the search.</summary>
    public T Polished(T root)
    {
        T slack = Rounding<T>.Slack(root);
        bool isSharp = T.IsZero(root) || !(Vanishes(root - slack, T.Zero) || Vanishes(root + slack, T.Zero));
        return isSharp ? root : Nearest(root);
    }

    /// <summary>
    /// The number nearest to a simple root, which is what a user gets by typing it. Beside a singular point, the next
    /// number would be half the digits of an integral away.
    /// </summary>
    public T Nearest(T root) =>
        T.IsZero(root) ? root : Refined(root, T.Sqrt(T.Sqrt(Rounding<T>.Epsilon)) * T.Abs(root)) ?? root;

    /// <summary>The root at which the residual touches 0, if it does so at this turning point.</summary>
    public T? Touching(T turn, T scale)
    {
        T reach = T.Sqrt(Rounding<T>.Epsilon) * T.Max(scale, T.Abs(turn));
        if (T.Abs(turn) < reach && Vanishes(T.Zero, T.Zero))
            return T.Zero;
        Sample<T> here = At(turn);
        T variation = (At(turn + T.CopySign(reach, -turn) / T.CreateChecked(1024)).Value - here.Value).Magnitude;
        return here.Value.Magnitude <= T.ScaleB(here.Error, 2) + variation ? Refined(turn, T.ScaleB(reach, 4)) : null;
    }

    private Sample<T> WithDoubt(T x, T doubt) => Level switch
    {
        null => Formula.Selector(Step, new(x, doubt), Branches),
        0 => Formula.Evaluate(Step, new(x, doubt), Branches),
        int level => Formula.Evaluate(Step, new(x, doubt), Branches) - (Sample<T>)T.CreateChecked(level),
    };

    private bool Vanishes(T x, T doubt) => WithDoubt(x, doubt).IsOn(T.Zero);

    private T Slope(int step)
    {
        Stack<T> slopes = [];
        for (int inner = Formula.StartOf(step); inner <= step; inner++)
        {
            Node node = Formula.NodeAt(inner);
            if (node.Variable is null || node.Operation == Operation.X)
            {
                slopes.Push(node.Variable is null ? T.Zero : T.One);
                continue;
            }

            (int first, int last) = Formula.OperandsOf(inner);
            (T b, T a) = (slopes.Pop(), node.Arity == 2 ? slopes.Pop() : T.Zero);
            slopes.Push(node.Operation switch
            {
                Operation.Add => a + b,
                Operation.Multiply =>
                    a * Formula.ConstantAt(last).Value.Real + b * Formula.ConstantAt(first).Value.Real,
                Operation.Divide => a / Formula.ConstantAt(last).Value.Real,
                _ => a - b,
            });
        }

        return slopes.Pop();
    }

    /// <summary>The root within <paramref name="reach"/> of a guess, if there is one.</summary>
    private T? Refined(T guess, T reach) => NumberType<T>.Widest.Run(new RootSearch(this, guess, reach));

    /// <summary>Newton's method for g/g′, which converges quadratically whatever the root's multiplicity.</summary>
    private sealed class RootSearch(Residual<T> residual, T guess, T reach) : IGenericWork<T?>
    {
        public T? In<TWide>()
            where TWide : struct, IFloatingPointIeee754<TWide>
        {
            var wide = new Residual<TWide>(
                residual.Formula.In<TWide>(), residual.Step, residual.Level,
                Evaluation.Branches.Convert<T, TWide>(residual.Branches));

            // Differences over the cube root of ε balance rounding against truncation.
            TWide x = TWide.CreateChecked(guess), h = TWide.ScaleB(TWide.Abs(x), -Rounding<TWide>.Bits / 3);
            for (int step = 0; step < MostSteps && !wide.Vanishes(x, TWide.Zero); step++)
            {
                TWide g = wide.At(x).Value.Real, above = wide.At(x + h).Value.Real, below = wide.At(x - h).Value.Real;
                TWide slope = (above - below) / (h + h), curvature = (above - g + (below - g)) / (h * h);
                x -= g * slope / (slope * slope - g * curvature);
                if (!(T.Abs(T.CreateSaturating(x) - guess) <= reach))
                    return null;
            }

            T root = T.CreateChecked(x);
            TWide slack = TWide.CreateChecked(Rounding<T>.Slack(root));
            return wide.Vanishes(TWide.CreateChecked(root), slack) ? root : null;
        }
    }
}
