using System.Runtime.InteropServices;

namespace FederationActors.Cli.Guards;

/// <summary>Makes a file that outgrows <c>ulimit -f</c>, or its file system, an error like a full disk.</summary>
internal static class FileSizeLimit
{
    public const string Advice = "A file grew past the size that is allowed here. Raise 'ulimit -f', or write to another disk.";

    private const PosixSignal FileTooLarge = (PosixSignal)25;

    /// <summary>Lets the write fail, where the signal would end the process without a word.</summary>
    public static IDisposable? Install() =>
        OperatingSystem.IsWindows() ? null : PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true);

    /// <summary>.NET reports such a write as a bad argument, and not as an <see cref="IOException"/>.</summary>
    public static bool Caused(Exception error) =>
        error is ArgumentOutOfRangeException { ParamName: "value" } && error.TargetSite?.DeclaringType == typeof(RandomAccess);
}
