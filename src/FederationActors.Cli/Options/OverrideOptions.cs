using System.CommandLine;
using FederationActors.Scenarios.Documents;
using FederationActors.Scenarios.Reading;

namespace FederationActors.Cli.Options;

/// <summary>The flags that change keys of a scenario or market file for one command.</summary>
internal sealed class OverrideOptions
{
    private readonly Option<string> _mechanism = Flags.Text(
        "--mechanism", "name", $"Use this mechanism: {string.Join(", ", CatalogOptions.BuiltIn.Mechanisms.BareNames())}.");

    private readonly Option<string> _seed = Flags.Text("--seed", "n", "Use this seed.");
    private readonly Option<string> _slots = Flags.Text("--slots", "n", "Run so many slots.");

    private readonly Option<string[]> _set = Flags.Repeated(
        "--set", "key=value", "Change one key, as in control.v=500 or clouds.oregon.servers=200. May be repeated.");

    public OverrideOptions(Command command, bool mechanism = true, bool slots = true)
    {
        Option?[] options = [mechanism ? _mechanism : null, _seed, slots ? _slots : null, _set];
        Array.ForEach([.. options.OfType<Option>()], command.Add);
    }

    public Node ApplyTo(Node root, ParseResult parsed) => Named(parsed).Where(change => !change.RepeatsMechanismOf(root))
        .Concat(Sets(parsed)).Aggregate(root, (changed, change) => change.ApplyTo(changed));

    /// <summary>All that the flags change. A value's place is its flag.</summary>
    public IEnumerable<Override> Changes(ParseResult parsed) => Named(parsed).Concat(Sets(parsed));

    private IEnumerable<Override> Named(ParseResult parsed) =>
        Flags.Changes(parsed, (_mechanism, "mechanism"), (_seed, "seed"), (_slots, "slots"));

    private IEnumerable<Override> Sets(ParseResult parsed) =>
        (parsed.GetValue(_set) ?? []).Select(set => Override.Parse(set, $"--set {set}"));
}
