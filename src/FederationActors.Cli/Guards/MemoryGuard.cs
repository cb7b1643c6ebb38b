using System.Text;
using FederationActors.Actors.Grains;

namespace FederationActors.Cli.Guards;

/// <summary>
/// Ends the process with advice when the heap is full. Any thread can meet that first, and on one of Orleans' own it would
/// crash the process or pass for a timeout. Result files are safe, since they are written to survive a kill.
/// </summary>
internal static class MemoryGuard
{
    public static void Install()
    {
        // Made now, since there will be no memory to make them.
        var (error, message) = (Console.OpenStandardError(), Encoding.UTF8.GetBytes($"error: {Failure.OutOfMemory}\n"));
        var (limit, once) = (GC.GetGCMemoryInfo().TotalAvailableMemoryBytes, new Lock());
        AppDomain.CurrentDomain.FirstChanceException += (_, thrown) =>
        {
            // One huge request on a nearly empty heap, as a damaged file can cause, is left to the code that made it.
            if (thrown.Exception is OutOfMemoryException && GC.GetTotalMemory(forceFullCollection: false) > limit / 4)
            {
                lock (once)
                {
                    error.Write(message);
                    Environment.Exit(Fedsim.Failed);
                }
            }
        };
    }
}
