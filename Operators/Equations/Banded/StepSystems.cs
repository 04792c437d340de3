using FastFred.Operators.Equations.Linear;
using FastFred.Operators.Meshes;
using FastFred.Operators.Numbers;

namespace FastFred.Operators.Equations.Banded;

/// <summary>The systems of an initial value problem on single panels, and the panels that growth needs.</summary>
/// <remarks>
/// A single series for e^(50x) on [0, 1] would be wrong by ε e⁵⁰ at 0, and the equation would magnify that by e⁵⁰
/// again. So the interval is divided until no panel sees much growth, which keeps each accurate relative to its own
/// values. Decay and oscillation, however fast, need no division.
/// </remarks>
internal sealed class StepSystems<T>
    where T : struct, IFloatingPointIeee754<T>
{
    public const int MostPanels = 1 << 14;

    // 2⁸ panels leave a growth of 16 in each for a solution that spans the range of double.
    private const int MostHalvings = 12;

    private readonly PanelEquation<T> equation;
    private readonly Dictionary<(T, T), PanelSystem<T>> systems;

    // Then the operator on a panel depends on its length alone.
    private readonly bool hasConstantCoefficients;

    public StepSystems(PanelEquation<T> equation)
    {
        PanelTerm<T>[][] initial =
            [.. Enumerable.Range(0, equation.Order).Select(k => new[] { PanelTerm<T>.InitialValue(k) })];
        (this.equation, systems) = (equation with { Conditions = initial }, []);
        hasConstantCoefficients = !equation.Terms.Any(term => term.Factors.Any(factor => factor.IsLocal));
    }

    /// <summary>A copy that can go on to other panels, while other threads use the original.</summary>
    public StepSystems(StepSystems<T> other) =>
        (equation, systems, hasConstantCoefficients) =
            (other.equation, new(other.systems), other.hasConstantCoefficients);

    public IEnumerable<PanelSystem<T>> Systems => systems.Values;

    /// <summary>The system on a panel, with the values of y, y′, … at its start as the conditions.</summary>
    public Outcome<PanelSystem<T>> On(Interval<T> panel, CancellationToken cancellation) =>
        systems.TryGetValue(Key(panel), out PanelSystem<T>? known)
            ? known
            : PanelSystem<T>.Of(equation, [panel], cancellation).Select(system => systems[Key(panel)] = system);

    /// <summary>Divides panels until none sees much growth, and forgets the systems of those that did.</summary>
    public Outcome<Interval<T>[]> Divide(Interval<T>[] panels, CancellationToken cancellation) =>
        new Marcher<Cell>(MostPanels + 1, cell => Refusals.TooFast(cell.Panel.Start))
            .Run([.. panels.Select(panel => new Cell(panel, 0))], cell => Try(cell, cancellation), cancellation)
            .Select(cells =>
            {
                Interval<T>[] steps = Array.ConvertAll(cells, cell => cell.Panel);
                foreach ((T, T) key in systems.Keys.Except(steps.Select(Key)).ToArray())
                    systems.Remove(key);
                return steps;
            });

    private (T, T) Key(Interval<T> panel) => (hasConstantCoefficients ? T.Zero : panel.Start, panel.Length);

    // Exponential growth squares when the length doubles, whereas oscillation only doubles the magnification.
    private Outcome<Step<Cell>> Try(Cell cell, CancellationToken cancellation)
    {
        (Interval<T> panel, int halvings) = cell;
        Outcome<PanelSystem<T>> system = On(panel, cancellation);
        if (system.Failed)
            return system.Failure;

        T growth = system.Value.Magnification(cancellation), five = T.CreateChecked(5);
        bool isMild = growth <= T.CreateChecked(16);
        bool isBearable = growth <= T.ScaleB(T.One, Math.Min(26, Rounding<T>.Bits / 2));
        if (!isMild && !system.Value.IsExhausted && halvings < MostHalvings && panel.HalfLength > panel.Tolerance)
        {
            Interval<T> left = new(panel.Start, panel.Midpoint), right = new(panel.Midpoint, panel.End);
            bool GrowsFarLess(Interval<T> half) =>
                growth > five * On(half, cancellation).Value?.Magnification(cancellation);
            if (!isBearable || GrowsFarLess(left) || GrowsFarLess(right))
                return new Step<Cell>(IsAccepted: false, new(left, halvings + 1), new(right, halvings + 1));
        }

        return isBearable ? new Step<Cell>(IsAccepted: true) : Refusals.TooFast(panel.Start);
    }

    private readonly record struct Cell(Interval<T> Panel, int Halvings);
}
