using System.CommandLine;
using FederationActors.Analysis.Explanations;
using FederationActors.Cli.Options;
using FederationActors.Cli.Printing;
using FederationActors.Core;
using FederationActors.Core.Text;
using FederationActors.Results.Folders;

namespace FederationActors.Cli.Commands;

internal sealed class ExplainCommand : FedsimCommand
{
    private readonly Argument<string> _folder = new("dir") { Description = "The folder of one run's results." };
    private readonly Option<string> _slot = Flags.Text("--slot", "n", "Counted from 0.", required: true);
    private readonly Option<string> _cloud = Flags.Text("--cloud", "name", "The cloud.", required: true);
    private readonly CatalogOptions _catalog;

    public ExplainCommand(Terminal terminal)
        : base("explain", "Tell why one cloud's jobs went where they did in one slot, or waited.", terminal)
    {
        Add(_folder);
        AddAll(_slot, _cloud, Json);
        _catalog = new(this);
    }

    protected override async Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        var (folder, name) = (new ResultFolder(parsed.GetRequiredValue(_folder)), parsed.GetRequiredValue(_cloud));
        var scenario = SlotReplay.Load(folder, _catalog.Load(parsed));
        var names = Array.ConvertAll(scenario.Federation.Clouds, cloud => cloud.Name);
        var slot = Flags.Whole(parsed.GetRequiredValue(_slot), 0, scenario.Federation.Slots - 1, _slot.Name);
        var index = Array.IndexOf(names, name) is var found and >= 0
            ? found
            : throw new InputException(_cloud.Name, $"there is no cloud {Wording.Quote(name)}", Wording.Suggest(name, names));
        var explanation = await Terminal.WithProgress("replaying", slot + 1, step => Task.Run(
            () => SlotReplay.Explain(folder, scenario, slot, index, step + cancel.ThrowIfCancellationRequested), cancel));
        Print(parsed, explanation, ExplanationView.Print);
    }
}
