using System.Buffers;
using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Orleans.Serialization.Buffers;
using Orleans.Serialization.Codecs;
using Orleans.Serialization.WireProtocol;

namespace FederationActors.Core.Rounds;

/// <summary>
/// An array that travels as its bytes in memory, which is many times faster than field by field. All silos run one build,
/// so they agree on the layout. It is never stored.
/// </summary>
[Immutable, CollectionBuilder(typeof(Packed), nameof(Packed.Copy))]
internal readonly struct Packed<T>(T[] items) : IReadOnlyList<T>
    where T : unmanaged
{
    public ReadOnlySpan<T> Span => items;

    public int Count => items.Length;

    public T this[int index] => items[index];

    public static implicit operator Packed<T>(T[] items) => new(items);

    public ReadOnlySpan<T>.Enumerator GetEnumerator() => Span.GetEnumerator();

    IEnumerator<T> IEnumerable<T>.GetEnumerator() => items.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => items.GetEnumerator();
}

internal static class Packed
{
    public static Packed<T> Copy<T>(ReadOnlySpan<T> items)
        where T : unmanaged => items.ToArray();
}

[RegisterSerializer]
internal sealed class PackedCodec<T> : IFieldCodec<Packed<T>>
    where T : unmanaged
{
    public void WriteField<TBufferWriter>(
        ref Writer<TBufferWriter> writer, uint fieldIdDelta, [AllowNull] Type expectedType, Packed<T> value)
        where TBufferWriter : IBufferWriter<byte>
    {
        var bytes = MemoryMarshal.AsBytes(value.Span);
        ReferenceCodec.MarkValueField(writer.Session);
        writer.WriteFieldHeader(fieldIdDelta, expectedType, typeof(Packed<T>), WireType.LengthPrefixed);
        writer.WriteVarUInt32((uint)bytes.Length);
        writer.Write(bytes);
    }

    public Packed<T> ReadValue<TInput>(ref Reader<TInput> reader, Field field)
    {
        ReferenceCodec.MarkValueField(reader.Session);
        field.EnsureWireType(WireType.LengthPrefixed);
        var items = new T[reader.ReadVarUInt32() / Unsafe.SizeOf<T>()];
        reader.ReadBytes(MemoryMarshal.AsBytes(items.AsSpan()));
        return new(items);
    }
}
