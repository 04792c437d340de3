using FastFred.Kernels;
using FastFred.Operators.Approximation;
using FastFred.Operators.Pieces;

namespace FastFred.Operators.Panels;

/// <summary>Multiplication by a polynomial f of degree d on one panel: a matrix with bandwidth d.</summary>
internal sealed class ProductBlock<T>(Series<T> f) : EntryBlock<T>
    where T : struct, IFloatingPointIeee754<T>
{
    // Beyond this degree of both factors, transforms are quicker than the recurrence.
    private const int LongFactor = 200;

    // A thread that loses a race to grow the table only repeats work.
    private static volatile (T A, T B)[] table = [];

    public Series<T> Factor => f;

    public override int Bandwidth => f.Length - 1;

    public override bool IsReal => f.IsReal;

    public override bool IsEven => AgreeToRounding(f, f.Reflect());

    /// <summary>
    /// By Adams's formula, Pₖ Pₙ holds Pₘ with the weight (2m+1) A(s−k) A(s−m) A(s−n) B(s), where 2s = k + m + n,
    /// A(n) = (2n−1)!!/(2n)!! and B(s) = 1/((2s+1) A(s)).
    /// </summary>
    protected override ComplexNumber<T> this[int row, int column]
    {
        get
        {
            (T A, T B)[] t = Table(row + column);
            (T real, T imaginary) = (T.Zero, T.Zero);
            int last = Math.Min(Bandwidth, row + column);
            for (int k = Math.Abs(row - column), s = Math.Max(row, column); k <= last; k += 2, s++)
            {
                T weight = t[s - k].A * t[s - row].A * t[s - column].A * t[s].B;
                real += weight * f.Real[k];
                if (!f.IsReal)
                    imaginary += weight * f.Imaginary[k];
            }

            return new ComplexNumber<T>(real, imaginary) * T.CreateChecked(2 * row + 1);
        }
    }

    public override Series<T> Apply(Series<T> function, CancellationToken cancellation)
    {
        (Series<T> shorter, Series<T> longer) = f.Length <= function.Length ? (f, function) : (function, f);
        return shorter.Length is 1 or > LongFactor
            ? SeriesProduct.Multiply(shorter, longer)
            : Series<T>.Bilinear(shorter, longer, shorter.Length + longer.Length - 1, Multiply);
    }

    public override KernelBlock<TOther> Round<TOther>(int droppedBits) =>
        new ProductBlock<TOther>(Round<TOther>(f, droppedBits));

    // Clenshaw's recurrence for Σ aₖ Pₖ(V) b, where the paper's V multiplies by x. It is linear in the length of b.
    private static void Multiply(T[] a, T[] b, T[] product)
    {
        T[] next = new T[product.Length], after = new T[product.Length], current = new T[product.Length];
        for (int k = a.Length - 1, length = b.Length; k >= 0; k--, length++)
        {
            if (k < a.Length - 1)
                Legendre.MultiplyByX<T>(next.AsSpan(0, length - 1), current.AsSpan(0, length));
            T alpha = T.CreateChecked(2 * k + 1) / T.CreateChecked(k + 1);
            T beta = T.CreateChecked(k + 1) / T.CreateChecked(k + 2);
            for (int n = 0; n < length; n++)
                current[n] = alpha * current[n] - beta * after[n] + (n < b.Length ? a[k] * b[n] : T.Zero);
            (after, next, current) = (next, current, after);
        }

        next.CopyTo(product, 0);
    }

    private static (T A, T B)[] Table(int last)
    {
        (T A, T B)[] known = table;
        if (last < known.Length)
            return known;
        known = new (T, T)[2 * last + 64];
        T a = T.One;
        for (int n = 0; n < known.Length; n++)
        {
            known[n] = (a, T.One / (T.CreateChecked(2 * n + 1) * a));
            a = a * T.CreateChecked(2 * n + 1) / T.CreateChecked(2 * n + 2);
        }

        return table = known;
    }
}
