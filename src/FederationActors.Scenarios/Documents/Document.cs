using System.Text;

namespace FederationActors.Scenarios;

/// <summary>Reads a scenario, market or experiment file, in YAML or JSON.</summary>
internal static class Document
{
    public static Node Load(string path) => Parse(ReadText(path), path);

    /// <param name="text">The whole document.</param>
    /// <param name="name">What errors call it.</param>
    public static Node Parse(string text, string name)
    {
        // YAML reads most JSON, but not tabs for indenting nor all of JSON's escapes.
        var root = JsonNodes.TryParse(text, name) ?? YamlNodes.Parse(text, line => $"{name}:{line}");
        return root.IsNull ? throw new InputException(name, "the file is empty", "Run 'fedsim init' for a scenario to start from") : root;
    }

    private static string ReadText(string path)
    {
        try
        {
            if (!File.Exists(path))
            {
                throw new InputException(path, Directory.Exists(path) ? "this is a folder" : "there is no such file", "Check the path");
            }

            return new FileInfo(path).Length > Limits.DocumentBytes
                ? throw new InputException(path, $"the file is over the limit of {Limits.DocumentBytes >> 20} MB", "Check the path")
                : File.ReadAllText(path, new UTF8Encoding(false, throwOnInvalidBytes: true));
        }
        catch (DecoderFallbackException)
        {
            throw new InputException(path, "the file is not UTF-8 text", "Save it as UTF-8");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, $"the file cannot be read ({error.Message})", "Check its permissions");
        }
    }
}
