using System.Runtime.InteropServices;
using System.Text;
using FederationActors.Actors.Grains;

namespace FederationActors.Cli.Guards;

/// <summary>
/// Ends the process with advice when the heap is full. Any thread can meet that first, and on one of Orleans' own it would
/// crash the process or pass for a timeout. Result files are safe, since they are written to survive a kill.
/// </summary>
internal static class MemoryGuard
{
    private const int StandardError = 2;

    public static void Install()
    {
        // Made now, since there will be no memory to make them.
        var message = Encoding.UTF8.GetBytes($"error: {Failure.OutOfMemory}\n");
        var (limit, once) = (GC.GetGCMemoryInfo().TotalAvailableMemoryBytes, new Lock());
        var console = OperatingSystem.IsWindows() ? Console.OpenStandardError() : null;
        if (console is null)
        {
            Marshal.PrelinkAll(typeof(MemoryGuard));
        }

        AppDomain.CurrentDomain.FirstChanceException += (_, thrown) =>
        {
            // One huge request on a nearly empty heap, as a damaged file can cause, is left to the code that made it.
            if (thrown.Exception is OutOfMemoryException && GC.GetTotalMemory(forceFullCollection: false) > limit / 4)
            {
                lock (once)
                {
                    End(message, console);
                }
            }
        };
    }

    /// <summary>The runtime's console and its exit need memory and other threads, so on a full heap they can hang.</summary>
    private static void End(byte[] message, Stream? console)
    {
        if (console is null)
        {
            _ = Write(StandardError, message, message.Length);
            Exit(Fedsim.Failed);
        }
        else
        {
            console.Write(message);
            Environment.Exit(Fedsim.Failed);
        }
    }

    [DllImport("libc", EntryPoint = "write")]
    private static extern nint Write(int file, byte[] bytes, nint count);

    [DllImport("libc", EntryPoint = "_exit")]
    private static extern void Exit(int code);
}
