using FastFred.Operators.Files.Text;
using static System.FormattableString;

namespace FastFred.Operators.Files.Samples;

/// <summary>Gathers samples in a file's order, and holds their x to one direction.</summary>
/// <param name="place">What a sample's place in the file is called: a line, a row or a column.</param>
/// <param name="note">Told of what is inferred.</param>
internal sealed class SampleRows<T>(string place, Action<string> note)
    where T : struct, IFloatingPointIeee754<T>
{
    private readonly List<T> x = [], real = [], imaginary = [];
    private readonly List<int> places = [];

    private bool Descends => x[1] < x[0];

    public void Add(int at, T point, ComplexNumber<T> value)
    {
        FileLimits.CheckSampleCount(x.Count + 1);
        if (x.Count > 0 && point == x[^1])
            throw Error(at, Invariant($"x = {point} repeats that of {place} {places[^1]}. Keep one value for each x."));
        if (x.Count > 1 && point < x[^1] != Descends)
        {
            throw Error(at, Invariant($"x = {point} is out of order: x {(Descends ? "falls" : "rises")} to {x[^1]} ")
                + $"at {place} {places[^1]}. Sort the samples, or choose another column for x.");
        }

        if (imaginary.Count > 0 || !T.IsZero(value.Imaginary))
        {
            while (imaginary.Count < real.Count)
                imaginary.Add(T.Zero);
            imaginary.Add(value.Imaginary);
        }
        x.Add(point);
        real.Add(value.Real);
        places.Add(at);
    }

    public InvalidDataException Error(int at, string cause) => new($"{place} {at}: {cause}");

    /// <param name="digits">How finely the file gave x.</param>
    public SampleTable<T> ToTable(PrintedDigits digits)
    {
        if (x.Count < 2)
            throw new InvalidDataException("it holds fewer than two samples. Write a row of x and value for each.");
        if (!T.IsFinite(x[^1] - x[0]))
            throw new InvalidDataException("its x spans too long a range for this precision. Scale it.");
        if (Descends)
        {
            note("x descends, so the samples are taken from last to first.");
            x.Reverse();
            real.Reverse();
            imaginary.Reverse();
            places.Reverse();
        }

        T[] points = [.. x];
        if (Spacing<T>.MakeEven(points, digits) is T moved)
        {
            T step = (points[^1] - points[0]) / T.CreateChecked(points.Length - 1);
            note(Invariant($"x is evenly spaced to its printed digits, and is taken to step by {step:G6} exactly. ")
                + Invariant($"No point moves by more than {moved:0.0E+0}."));
        }
        else if (Spacing<T>.Gaps(points) is [int gap, ..] gaps)
        {
            note(Invariant($"x steps evenly but for a gap from {x[gap]} to {x[gap + 1]}, between {place}s ")
                + $"{places[gap]} and {places[gap + 1]}{(gaps.Count > 1 ? $", and {gaps.Count - 1} more" : "")}. "
                + "A gap is bridged, not taken as zero.");
        }
        return new(points, [.. real], [.. imaginary]);
    }
}
