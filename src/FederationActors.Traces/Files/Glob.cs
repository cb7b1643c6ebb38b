using System.Text.RegularExpressions;
using FederationActors.Core;
using FederationActors.Core.Model;
using FederationActors.Core.Text;
using Microsoft.Extensions.FileSystemGlobbing;

namespace FederationActors.Traces.Files;

/// <summary>Finds the files that a path or a pattern with <c>*</c>, <c>**</c>, <c>?</c> and <c>[0-9]</c> names.</summary>
internal static partial class Glob
{
    /// <summary>At least one file, in the order of their names. The pattern is a full path.</summary>
    public static string[] Find(string pattern, string place, int mostFiles = Limits.TraceFiles)
    {
        if (File.Exists(pattern))
        {
            return [pattern];
        }

        if (Directory.Exists(pattern))
        {
            throw new InputException(place, $"{pattern} is a folder", "Name a file, or add /* for all files in it");
        }

        var folder = Path.GetDirectoryName(pattern) ?? pattern;
        while (!Directory.Exists(folder) && Path.GetDirectoryName(folder) is { } parent)
        {
            folder = parent;
        }

        var rest = Path.GetRelativePath(folder, pattern).Replace(Path.DirectorySeparatorChar, '/');
        try
        {
            var isGlob = Wildcard().IsMatch(rest);
            return (isGlob ? Matches(folder, rest) : []) switch
            {
                [] => throw new InputException(
                    place, isGlob ? $"no file matches {pattern}" : $"there is no such file as {pattern}", Mend(folder, rest)),
                var files when files.Length > mostFiles => throw new InputException(
                    place, $"the glob matches over the limit of {Wording.Number(mostFiles)} files", "Narrow it"),
                var files => files,
            };
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            throw new InputException(
                place, $"{pattern} cannot be searched ({error.Message.TrimEnd('.')})", "Check the path and its permissions");
        }
    }

    // The matcher knows only stars, so it is given a wider pattern and its finds are sifted.
    private static string[] Matches(string folder, string pattern)
    {
        var wider = Run().Replace(pattern, run => run.Value == "**" ? "**" : "*");
        var parts = Wildcard().Split(pattern).Select((part, index) => index % 2 == 0 ? Regex.Escape(part) : AsRegex(part));
        var exact = new Regex($@"\A{string.Concat(parts)}\z", RegexOptions.NonBacktracking | RegexOptions.CultureInvariant);
        return [.. new Matcher(StringComparison.Ordinal).AddInclude(wider).GetResultsInFullPath(folder)
            .Where(file => Path.GetFileName(file)[0] != '.')
            .Where(file => exact.IsMatch(Path.GetRelativePath(folder, file).Replace(Path.DirectorySeparatorChar, '/')))
            .Order(StringComparer.Ordinal)];
    }

    private static string AsRegex(string wildcard) => wildcard switch
    {
        "**/" => "(.*/)?",
        "**" => ".*",
        "*" => "[^/]*",
        "?" => "[^/]",
        _ => wildcard,
    };

    private static string Mend(string folder, string rest)
    {
        var names = Directory.EnumerateFileSystemEntries(folder).Take(1000).Select(Path.GetFileName).OfType<string>();
        var nearest = Wording.Nearest(rest.Split('/')[0], names.Order(StringComparer.Ordinal));
        return (nearest is null ? "" : $"Did you mean '{nearest}'? ") + "Check the path, which counts from the scenario's folder";
    }

    [GeneratedRegex(@"(\*\*/|\*\*|\*|\?|\[[0-9A-Za-z-]+\])")]
    private static partial Regex Wildcard();

    [GeneratedRegex(@"(\*|\?|\[[0-9A-Za-z-]+\])+")]
    private static partial Regex Run();
}
