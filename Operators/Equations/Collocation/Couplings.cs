using System.Runtime.CompilerServices;
using FastFred.Operators.LinearAlgebra;
using FastFred.Operators.LinearAlgebra.Scalars;
using FastFred.Operators.Meshes;
using FastFred.Operators.Pieces;
using FastFred.Operators.Quadrature;
using FastFred.Operators.Work;

namespace FastFred.Operators.Equations.Collocation;

/// <summary>What a convolution makes, at some sites, of each basis function of one element.</summary>
/// <param name="Matrix">A row for each site.</param>
/// <param name="Sizes">For each site, the integral of the kernel's modulus times the weight.</param>
/// <param name="Errors">For each site, the error in the image of a series of unit size.</param>
internal sealed record Coupling<TScalar, T>(DenseMatrix<TScalar> Matrix, T[] Sizes, T[] Errors)
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>;

/// <summary>A coupling, with the indices of its target and its source.</summary>
internal readonly record struct Link<TScalar, T>(int Target, int Source, Coupling<TScalar, T> Coupling)
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>;

/// <summary>Computes couplings in parallel, and keeps them from one trial mesh for the next.</summary>
internal sealed class Couplings<TScalar, T>(ParallelOptions parallel)
    where TScalar : struct, IScalar<TScalar, T>
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly Workers workers = new(parallel);
    private readonly ConditionalWeakTable<Segment<T>, DistantSource<T>> standIns = [];
    private readonly Dictionary<(KernelOnRange<T>, int Held), Dictionary<Key, Coupling<TScalar, T>?>> known = [];
    private readonly Dictionary<Stage<T>, (Sites<T> Target, (int, Coupling<TScalar, T>?)[] Couplings)> recalled = [];

    /// <summary>The couplings that matter. Sources are numbered from the first of the past.</summary>
    public Link<TScalar, T>[] Of(
        Stage<T>.Convolution stage, Sites<T>[] targets, Segment<T>[] past, Element<T>[] present)
    {
        (KernelOnRange<T> kernel, int held) = (stage.Kernel, stage.Input.Index);
        (int Index, Sites<T> Item)[] read =
            [.. targets.Index().Where(target => !stage.IsReadAtPoints || target.Item is not Element<T>)];
        (int Target, int Source, Key Key)[] pairs =
        [
            .. from target in read
               from source in present.Index()
               where kernel.Reaches(target.Item.Start, target.Item.End, source.Item.Shape)
               select (target.Index, past.Length + source.Index,
                   new Key(target.Item, source.Item, source.Item.Rates[held])),
        ];
        Dictionary<Key, Coupling<TScalar, T>?>? old = known.GetValueOrDefault((kernel, held));
        var sources = pairs.Select(pair => (pair.Key.Source, pair.Key.Rate)).Distinct().ToDictionary(
            key => key,
            key => new DistantSource<T>(
                Moments<T>.StandIn(key.Source.Shape with { Rate = key.Rate }, key.Source.Size, T.One)));
        Coupling<TScalar, T>?[] couplings = workers.Run(pairs.Length, 0, 1, (i, _) =>
        {
            (Sites<T> target, Element<T> source, T rate) = pairs[i].Key;
            return old is not null && old.TryGetValue(pairs[i].Key, out Coupling<TScalar, T>? coupling)
                ? coupling
                : Compute(kernel, target, [sources[(source, rate)]])[0];
        });
        known[(kernel, held)] = pairs.Select(pair => pair.Key).Zip(couplings).ToDictionary();
        return
        [
            .. from target in read
               from entry in FromPast(stage, target.Item, past)
               where entry.Coupling is not null
               select new Link<TScalar, T>(target.Index, entry.Source, entry.Coupling),
            .. from entry in pairs.Zip(couplings)
               where entry.Second is not null
               select new Link<TScalar, T>(entry.First.Target, entry.First.Source, entry.Second),
        ];
    }

    // A constant kernel that covers every x − t, as in an integral, gives every site the same row.
    private static bool IsUniform(KernelOnRange<T> kernel, Sites<T> target, Place<T> start, Place<T> end) =>
        Array.Exists(kernel.Segments, segment => segment.Series.Length == 1 && T.IsZero(segment.Rate)
            && Place<T>.Gap(target.Start, end, segment.Start) >= T.Zero
            && Place<T>.Gap(target.End, start, segment.End) <= T.Zero);

    // The sizes of the past are known, so each part of it gets only the nodes that its share of the sum needs.
    private (int Source, Coupling<TScalar, T>? Coupling)[] FromPast(
        Stage<T>.Convolution stage, Sites<T> target, Segment<T>[] past)
    {
        if (past.Length == 0)
            return [];
        if (recalled.GetValueOrDefault(stage) is var (sites, found) && sites == target)
            return found;
        int[] reached =
            [.. Enumerable.Range(0, past.Length).Where(j => stage.Kernel.Reaches(target.Start, target.End, past[j]))];
        DistantSource<T>[] sources = Array.ConvertAll(reached, j => standIns.GetValue(
            past[j], part => new(Moments<T>.StandIn(part, part.Series.Length, part.Height + part.Error))));
        recalled[stage] = (target, reached is [] ? [] : [.. reached.Zip(Compute(stage.Kernel, target, sources))]);
        return recalled[stage].Couplings;
    }

    private Coupling<TScalar, T>?[] Compute(KernelOnRange<T> kernel, Sites<T> target, DistantSource<T>[] standIns)
    {
        (Place<T>[] places, Segment<T>[] sources) = (target.Places, Array.ConvertAll(standIns, one => one.Source));
        Moments<T>?[] Row(int i) => Moments<T>.At(places[i], kernel.Segments, standIns);
        Moments<T>?[][] rows = places.Length > 0 && IsUniform(kernel, target, sources[0].Start, sources[^1].End)
            ? [.. Enumerable.Repeat(Row(0), places.Length)]
            : sources.Length > 1 ? workers.Run(places.Length, 0, 1, (i, _) => Row(i))
            : [.. Enumerable.Range(0, places.Length).Select(Row)];
        return [.. sources.Select((source, j) =>
            Array.Exists(rows, row => row[j] is not null) ? Gather(rows, j, source.Series.Length) : null)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Coupling<TScalar, T> Gather(Moments<T>?[][] rows, int source, int size)
    {
        var coupling = new Coupling<TScalar, T>(new(rows.Length, size), new T[rows.Length], new T[rows.Length]);
        for (int i = 0; i < rows.Length; i++)
        {
            if (rows[i][source] is not { } moments)
                continue;
            (coupling.Sizes[i], coupling.Errors[i]) = (moments.Size, moments.Error);
            (DenseMatrix<TScalar> matrix, T[] real, T[] imaginary) =
                (coupling.Matrix, moments.Values.Real, moments.Values.Imaginary);
            for (int n = 0; n < real.Length; n++)
                matrix[i, n] = TScalar.FromParts(real[n], imaginary is [] ? T.Zero : imaginary[n]);
        }

        return coupling;
    }

    private readonly record struct Key(Sites<T> Target, Element<T> Source, T Rate);
}
