namespace FederationActors.Core;

internal static class Search
{
    /// <summary>The first index below <paramref name="count"/> from which on a condition holds, or else the count.</summary>
    public static int First(int count, Func<int, bool> holds)
    {
        var (low, high) = (0, count);
        while (low < high)
        {
            var middle = low + ((high - low) / 2);
            (low, high) = holds(middle) ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
