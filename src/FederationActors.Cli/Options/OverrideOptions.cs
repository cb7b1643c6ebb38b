using System.CommandLine;

namespace FederationActors.Cli;

/// <summary>The flags that change keys of a scenario or market file for one command.</summary>
internal sealed class OverrideOptions
{
    private readonly Option<string> _mechanism = new("--mechanism")
    {
        Description = $"Use this mechanism: {string.Join(", ", CatalogOptions.BuiltIn.Mechanisms.Select(kind => kind.Name))}.",
        HelpName = "name",
    };

    private readonly Option<string> _seed = new("--seed") { Description = "Use this seed.", HelpName = "n" };
    private readonly Option<string> _slots = new("--slots") { Description = "Run so many slots.", HelpName = "n" };

    private readonly Option<string[]> _set = new("--set")
    {
        Description = "Change one key, as in control.v=500 or clouds.oregon.servers=200. May be repeated.",
        HelpName = "key=value",
    };

    public OverrideOptions(Command command, bool mechanism = true, bool slots = true)
    {
        Option?[] options = [mechanism ? _mechanism : null, _seed, slots ? _slots : null, _set];
        Array.ForEach([.. options.OfType<Option>()], command.Add);
    }

    public Node ApplyTo(Node root, ParseResult parsed)
    {
        // A file that already names the mechanism keeps its settings for it.
        var named = (((root as Mapping)?["mechanism"] as Mapping)?["name"] as Scalar)?.Text;
        foreach (var flag in new[] { _mechanism, _seed, _slots })
        {
            if (parsed.GetValue(flag) is { } value && !(flag == _mechanism && value == named))
            {
                root = new Override(flag.Name.TrimStart('-'), new Scalar(value, false, flag.Name)).ApplyTo(root);
            }
        }

        return (parsed.GetValue(_set) ?? []).Aggregate(root, (changed, set) => Override.Parse(set, $"--set {set}").ApplyTo(changed));
    }
}
