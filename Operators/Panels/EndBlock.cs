using FastFred.Operators.Pieces;

namespace FastFred.Operators.Panels;

/// <summary>The value of a series at an end: one row, of ones or of alternating signs.</summary>
internal sealed class EndBlock<T>(bool left) : EntryBlock<T>
    where T : struct, IFloatingPointIeee754<T>
{
    /// <summary>The row is full, but it only ever acts on integrals, in which all later columns cancel.</summary>
    public override int Bandwidth => 1;

    public override bool IsReal => true;

    public override bool IsEven => false;

    protected override ComplexNumber<T> this[int row, int column] => left && column % 2 == 1 ? -T.One : T.One;

    public override (int Start, int End) RowsOf(int column) => (0, 1);

    public override Series<T> Apply(Series<T> function, CancellationToken cancellation) =>
        Series<T>.From([function.Evaluate(left ? -T.One : T.One)]);

    public override KernelBlock<TOther> Round<TOther>(int droppedBits) => new EndBlock<TOther>(left);
}
