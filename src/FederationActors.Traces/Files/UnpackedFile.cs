using System.IO.Compression;
using System.Security.Cryptography;
using FederationActors.Core;
using FederationActors.Core.Model;

namespace FederationActors.Traces.Files;

/// <summary>Streams a file's content, unpacked if it is gzipped, and hashes its bytes on the way.</summary>
internal sealed class UnpackedFile : IDisposable
{
    private static readonly byte[] PackedEndMark = Pack(EndMark);

    private readonly long _length;
    private readonly FileStream _file;
    private readonly GZipStream? _gzip;
    private readonly IncrementalHash _hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private readonly byte[] _magic = new byte[5];
    private ReadOnlyMemory<byte> _appended;
    private long _packedBytes;
    private long _unpackedBytes;

    public UnpackedFile(string path)
    {
        Path = path;
        try
        {
            // Asked first because opening a pipe or a device, which have no length, could wait for ever.
            _length = new FileInfo(File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path).Length;
            if (_length == 0)
            {
                throw Empty(path);
            }

            _file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16, FileOptions.SequentialScan);
            _file.ReadAtLeast(_magic, _magic.Length, throwOnEndOfStream: false);
            _file.Position = 0;
            _gzip = _magic is [0x1F, 0x8B, ..] ? new(new PulledStream(ReadPacked), CompressionMode.Decompress) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Unreadable(error);
        }
    }

    public string Path { get; }

    public bool IsZip => _magic is [0x50, 0x4B, 3, 4, _];

    public bool IsParquet => _magic is [0x50, 0x41, 0x52, 0x31, < 0x20];

    /// <summary>Known once the file has been read to its end.</summary>
    public string? Sha256 { get; private set; }

    private static ReadOnlySpan<byte> EndMark => "end of file"u8;

    public static InputException Empty(string path) =>
        new(path, "the file is empty", "Check the path, or download the file again");

    public int Read(Span<byte> buffer)
    {
        try
        {
            var count = Sha256 is not null ? 0 : _gzip?.Read(buffer) ?? ReadPacked(buffer);
            if (count == 0 && Sha256 is null)
            {
                Sha256 = _gzip is null || EndsWhole(_gzip) ? Convert.ToHexStringLower(_hash.GetHashAndReset()) : throw Damaged();
            }

            CheckSize(_unpackedBytes += count);
            return count;
        }
        catch (InvalidDataException)
        {
            throw Damaged();
        }
        catch (IOException error)
        {
            throw Unreadable(error);
        }
    }

    /// <summary>The bytes as they are stored, for a format that packs itself and is not read from front to back.</summary>
    public Stream Seekable()
    {
        var chunk = new byte[1 << 16];
        while (Read(chunk) > 0)
        {
        }

        _file.Position = 0;
        return _file;
    }

    /// <summary>Calls a library that unpacks this file. Such libraries throw whatever the damaged bytes lead them to.</summary>
    public T Unpack<T>(string kind, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw error is NotSupportedException or NotImplementedException
                ? new InputException(Path, $"the {kind} cannot be read ({error.Message.TrimEnd('.')})", "Save it as CSV")
                : Damaged(kind);
        }
    }

    public InputException Damaged(string kind = "gzipped file") =>
        new(
            Path,
            $"the {kind} is truncated or damaged",
            _gzip is null ? "Download it again, or save it as CSV" : "Download it again");

    public void CheckSize(double unpackedBytes)
    {
        if (Math.Max(unpackedBytes, _length) > Limits.UnpackedBytes)
        {
            throw new InputException(
                Path,
                $"the file's content is over the limit of {Limits.UnpackedBytes >> 30} GB",
                "Cut it to the part that you need");
        }

        if (unpackedBytes > Limits.FreelyUnpackedBytes && unpackedBytes > _packedBytes * Limits.PackingRatio)
        {
            throw new InputException(
                Path,
                $"the file unpacks to over the limit of {Limits.PackingRatio} times its size",
                $"If it is a real trace, {(_gzip is null ? "save it as CSV" : "unpack it")} first");
        }
    }

    public void Dispose()
    {
        _gzip?.Dispose();
        _file.Dispose();
        _hash.Dispose();
    }

    private static byte[] Pack(ReadOnlySpan<byte> bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionMode.Compress))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    // GZipStream takes a cut file for a whole one. A further gzip member comes out intact only if the one before it was whole.
    private bool EndsWhole(GZipStream gzip)
    {
        _appended = PackedEndMark;
        Span<byte> found = stackalloc byte[EndMark.Length + 1];
        return found[..gzip.ReadAtLeast(found, found.Length, throwOnEndOfStream: false)].SequenceEqual(EndMark);
    }

    private int ReadPacked(Span<byte> buffer)
    {
        var count = _file.Read(buffer);
        _hash.AppendData(buffer[..count]);
        _packedBytes += count;
        if (count == 0)
        {
            count = Math.Min(buffer.Length, _appended.Length);
            _appended.Span[..count].CopyTo(buffer);
            _appended = _appended[count..];
        }

        return count;
    }

    private InputException Unreadable(Exception error) =>
        new(Path, $"the file cannot be read ({error.Message.TrimEnd('.')})", "Check the path and its permissions");
}
