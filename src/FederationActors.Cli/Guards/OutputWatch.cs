using System.Runtime.InteropServices;

namespace FederationActors.Cli.Guards;

/// <summary>Ends the process when nobody reads its standard output any more, even in the middle of a long computation.</summary>
internal static class OutputWatch
{
    private const int StandardOutput = 1;
    private const short ErrorOrHangUp = 0x8 | 0x10;
    private const int NoTimeout = -1;
    private const int InterruptedCall = 4;

    public static void Install()
    {
        if (OperatingSystem.IsLinux())
        {
            new Thread(Watch) { IsBackground = true }.Start();
        }
    }

    // .NET hides a broken pipe from those who write to the console, and has no way to wait for one.
    private static void Watch()
    {
        var output = new PollEntry(StandardOutput, Wanted: 0, Seen: 0);
        while (Poll(ref output, 1, NoTimeout) < 0 && Marshal.GetLastPInvokeError() == InterruptedCall)
        {
        }

        if ((output.Seen & ErrorOrHangUp) != 0)
        {
            Environment.Exit(0);
        }
    }

    [DllImport("libc", EntryPoint = "poll", SetLastError = true)]
    private static extern int Poll(ref PollEntry entries, nuint count, int milliseconds);

    private readonly record struct PollEntry(int Descriptor, short Wanted, short Seen);
}
