using Xunit;

namespace FederationActors.Testing;

internal static class TestFiles
{
    public static string Repository { get; } = FindRepository(AppContext.BaseDirectory);

    public static string Case(string name) => Path.Combine(Repository, "tests", "cases", name);

    /// <summary>A real trace in the folder that FEDSIM_DATA names. Without that variable the calling test is skipped.</summary>
    public static string Data(string name) =>
        Path.GetFullPath(
            Path.Combine(Need(Environment.GetEnvironmentVariable("FEDSIM_DATA"), "real traces in FEDSIM_DATA"), name));

    /// <summary>Skips the calling test if something is missing, unless FEDSIM_NO_SKIPS is set, as it is in CI.</summary>
    public static string Need(string? found, string what)
    {
        if (string.IsNullOrEmpty(found))
        {
            Assert.True(
                Environment.GetEnvironmentVariable("FEDSIM_NO_SKIPS") is null,
                $"This test may not be skipped, and needs {what}.");
            Assert.Skip($"Needs {what}.");
        }

        return found;
    }

    /// <summary>The full path of a program on PATH. Without it the calling test is skipped.</summary>
    public static string Program(string name) => Need(
        Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists),
        $"{name} on PATH");

    private static string FindRepository(string folder) =>
        File.Exists(Path.Combine(folder, "FederationActors.sln")) ? folder : FindRepository(Path.GetDirectoryName(folder)!);
}
