using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Equations.Collocation;

/// <summary>
/// The elements that are solved for together: all of them, or the next one if the problem is causal. The rows of its
/// matrices are their points, and then the points of any conditions that are still to be met.
/// </summary>
internal sealed class Window<TScalar, T>
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    public Window(
        CollocationSystem<T> system, Past<TScalar, T> past, Element<T>[] elements, Couplings<TScalar, T> couplings)
    {
        (System, Past, Elements) = (system, past, elements);
        Conditions = past.Elements.Count == 0 ? system.Conditions : [];
        Sites<T>[] targets = past.Elements.Count == 0 ? [.. elements, system.Points] : elements;
        Offsets = new int[targets.Length + 1];
        for (int j = 0; j < targets.Length; j++)
            Offsets[j + 1] = Offsets[j] + targets[j].Places.Length;
        Data = system.Graph.Products.ToDictionary(product => product, product => targets
            .SelectMany(sites => sites.Places.Select(x => product.Function.At(x, fromLeft: x == sites.End))).ToArray());
        Couplings = system.Graph.Convolutions.ToDictionary(
            stage => stage, stage => couplings.Of(stage, targets, past.Segments[stage.Input.Index], elements));
    }

    public CollocationSystem<T> System { get; }

    public Past<TScalar, T> Past { get; }

    public Element<T>[] Elements { get; }

    /// <summary>The conditions still to be met, with as many initial values still unknown.</summary>
    public Stage<T>[] Conditions { get; }

    /// <summary>The first row of each element, which is also its first unknown.</summary>
    public int[] Offsets { get; }

    public int Rows => Offsets[^1];

    /// <summary>The number of the elements' points, and of u's coefficients.</summary>
    public int Nodes => Offsets[Elements.Length];

    /// <summary>The number of unknowns, and of equations.</summary>
    public int Size => Nodes + Conditions.Length;

    /// <summary>Each given function at every row.</summary>
    public Dictionary<Stage<T>.Product, Sample<T>[]> Data { get; }

    /// <summary>The sources are numbered from the first element of the past.</summary>
    public Dictionary<Stage<T>.Convolution, Link<TScalar, T>[]> Couplings { get; }

    /// <summary>For each element, the basis functions of u at its points, and their common weight there.</summary>
    public (DenseMatrix<TScalar> Values, T[] Weights)[] Bases => field ??= Array.ConvertAll(Elements, element =>
    {
        (T[] weights, DenseMatrix<TScalar> values) = (element.Weights(element.Rates[0]), new(element.Size, element.Size));
        for (int n = 0; n < element.Size; n++)
        {
            Span<RealNumber<T>> plain = element.Grid.ToValues.Column(n);
            Span<TScalar> column = values.Column(n);
            for (int j = 0; j < column.Length; j++)
                column[j] = plain[j].Real * weights[j];
        }

        return (values, weights);
    });

    public Range RowsOf(int element) => Offsets[element]..Offsets[element + 1];

    /// <summary>The elements with a point at which something is infinite, each with that point.</summary>
    public Dictionary<Element<T>, Place<T>> Poles()
    {
        Dictionary<Element<T>, Place<T>> poles = [];
        void Note(int element, int point)
        {
            if (point >= 0 && element < Elements.Length)
                poles[Elements[element]] = Elements[element].Places[point];
        }

        foreach (Sample<T>[] values in Data.Values)
        {
            for (int e = 0; e < Elements.Length; e++)
                Note(e, Array.FindIndex(values[RowsOf(e)], sample => !sample.IsUsable));
        }

        foreach ((int target, _, Coupling<TScalar, T> coupling) in Couplings.Values.SelectMany(list => list))
            Note(target, Array.FindIndex(coupling.Errors, error => !T.IsFinite(error)));
        return poles;
    }
}

/// <summary>The elements that are finished, from the start of the interval.</summary>
internal sealed class Past<TScalar, T>(int stored)
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    public List<Element<T>> Elements { get; } = [];

    /// <summary>For each stored stage, its fit on each element.</summary>
    public List<ElementCoefficients<TScalar, T>>[] Coefficients { get; } =
        [.. Enumerable.Range(0, stored).Select(_ => new List<ElementCoefficients<TScalar, T>>())];

    /// <summary>For each stored stage, the function so far, with its errors.</summary>
    public Segment<T>[][] Segments { get; set; } =
        [.. Enumerable.Range(0, stored).Select(_ => Array.Empty<Segment<T>>())];

    /// <summary>A row for each initial value.</summary>
    public DenseMatrix<TScalar> InitialValues { get; set; }
}
