using System.Buffers;

namespace FederationActors.Core;

/// <summary>
/// An array, borrowed until it is disposed. In a large market a new one would go on the large object heap, and those
/// of a slot or two set off a collection of every cloud's state.
/// </summary>
internal readonly struct Scratch<T> : IDisposable
    where T : unmanaged
{
    private const int LongestPerThread = 1 << 14;

    // The framework's shared pool would keep a copy of each large array for every thread that ever cleared a market.
    private static readonly ArrayPool<T> Large = ArrayPool<T>.Create(maxArrayLength: 1 << 30, maxArraysPerBucket: 8);

    private readonly T[] _items;
    private readonly int _length;

    /// <param name="length">Its size.</param>
    /// <param name="zeroed">False for one that will be written before it is read.</param>
    public Scratch(int length, bool zeroed = true)
    {
        (_items, _length) = (length > LongestPerThread ? Large.Rent(length) : ArrayPool<T>.Shared.Rent(length), length);
        if (zeroed)
        {
            Span.Clear();
        }
    }

    public Span<T> Span => _items.AsSpan(0, _length);

    public Memory<T> Memory => _items.AsMemory(0, _length);

    public ref T this[int index] => ref _items[index];

    public void Dispose() => (_length > LongestPerThread ? Large : ArrayPool<T>.Shared).Return(_items);
}
