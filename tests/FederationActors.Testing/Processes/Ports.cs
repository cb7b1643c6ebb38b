using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace FederationActors.Testing;

internal static class Ports
{
    // Below the range from which systems number outgoing connections, so that none takes a port between its choice and its use.
    private const int First = 12_000;
    private const int Count = 17_000;

    private static int _next = Environment.ProcessId % 100 * (Count / 100);

    /// <summary>A loopback port that is free, and that this process has not handed out before.</summary>
    public static int Free()
    {
        while (true)
        {
            var port = First + (Interlocked.Increment(ref _next) % Count);
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, port);
                listener.Start();
                return port;
            }
            catch (SocketException)
            {
                // Taken, so try the next.
            }
        }
    }

    /// <summary>Where a process listens for TCP. The calling test is skipped on a system without /proc.</summary>
    public static List<IPEndPoint> ListenersOf(int process)
    {
        const string listening = "0A";
        var proc = TestFiles.Need(OperatingSystem.IsLinux() ? $"/proc/{process}" : null, "Linux");
        var sockets = new DirectoryInfo($"{proc}/fd").EnumerateFileSystemInfos().Select(file => file.LinkTarget).ToHashSet();
        return [.. new[] { $"{proc}/net/tcp", $"{proc}/net/tcp6" }.Where(File.Exists).SelectMany(File.ReadLines)
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(row => row[3] == listening && sockets.Contains($"socket:[{row[9]}]"))
            .Select(row => row[1].Split(':'))
            .Select(local => new IPEndPoint(
                new IPAddress([.. Convert.FromHexString(local[0]).Chunk(4).SelectMany(word => word.Reverse())]),
                int.Parse(local[1], NumberStyles.HexNumber, CultureInfo.InvariantCulture)))];
    }
}
