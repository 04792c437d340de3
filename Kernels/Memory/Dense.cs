namespace FastFred.Kernels.Memory;

/// <summary>Dense copies of the packed matrices.</summary>
internal static class Dense
{
    // Entries are stored by columns in places and copied by rows; tiles keep both in the cache.
    private const int Tile = 32;

    public static T[,] From<T>(int rows, int columns, Func<int, int, T> entry)
    {
        Buffer<T>.CheckedLength((long)rows * columns);
        var dense = new T[rows, columns];
        for (int left = 0; left < columns; left += Tile)
        {
            for (int m = 0; m < rows; m++)
            {
                for (int n = left; n < Math.Min(left + Tile, columns); n++)
                    dense[m, n] = entry(m, n);
            }
        }

        return dense;
    }
}
