namespace FederationActors.Core;

internal static class Grouping
{
    /// <summary>A counting sort: the keys' indexes by key, in their own order within each, and where each key's begin.</summary>
    /// <param name="keys">From 0 up to <paramref name="keyCount"/>, which none reaches.</param>
    /// <param name="keyCount">The start at this index is the end of the last key's indexes.</param>
    public static (int[] Indexes, int[] Starts) ByKey(ReadOnlySpan<int> keys, int keyCount)
    {
        var (indexes, starts) = (new int[keys.Length], new int[keyCount + 1]);
        foreach (var key in keys)
        {
            starts[key]++;
        }

        for (var key = 1; key < starts.Length; key++)
        {
            starts[key] += starts[key - 1];
        }

        for (var index = keys.Length - 1; index >= 0; index--)
        {
            indexes[--starts[keys[index]]] = index;
        }

        return (indexes, starts);
    }
}
