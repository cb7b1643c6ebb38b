using System.CommandLine;
using FederationActors.Analysis.Audits;
using FederationActors.Analysis.Studies;
using FederationActors.Cli.Options;
using FederationActors.Cli.Printing;
using FederationActors.Core;
using FederationActors.Core.Kinds;
using FederationActors.Reports;
using FederationActors.Results.Audits;
using FederationActors.Results.Folders;
using FederationActors.Scenarios;
using FederationActors.Scenarios.Documents;
using FederationActors.Scenarios.Reading;

namespace FederationActors.Cli.Commands;

internal sealed class AuditCommand : FedsimCommand
{
    private readonly ScenarioOptions _scenario;
    private readonly OutputOptions _output;
    private readonly HostingOptions _hosting;

    private readonly Option<int> _samples =
        Flags.Count("--samples", "Within a slot: the markets to take from the run.", 5, 1, 10_000);

    private readonly Option<int> _breadth =
        Flags.Count("--breadth", "Within a slot: the most clouds, and pairs, to search per market.", 20, 1, 1_000_000);

    private readonly Option<int> _tries =
        Flags.Count("--tries", "Within a slot: the lies to try for each cloud and pair.", 60, 1, 1_000_000);

    private readonly Option<int> _seeds =
        Flags.Count("--seeds", "Over a run: the seeds to replay, or 0 to skip this part.", 5, 0, BestResponse.MostSeeds);

    private readonly Option<string[]> _clouds = Flags.Repeated(
        "--cloud", "name", "Over a run: the cloud or group that deviates. May be repeated. By default, the first cloud.");

    private readonly Option<string[]> _strategies = Flags.Repeated(
        "--strategy",
        "strategy",
        "Over a run: how it deviates, written as in a scenario. May be repeated. "
            + "By default, four plain lies and its own strategy.");

    private readonly Option<bool> _bestResponse = new("--best-response")
    {
        Description = "Also search for the factors that lower its net cost most, and confirm them on the seeds of --seeds.",
    };

    private readonly Option<int> _evaluations =
        Flags.Count("--evaluations", "Best response: the most lies to try.", 30, 1, 10_000);

    private readonly Option<int> _searchSeeds =
        Flags.Count("--search-seeds", "Best response: the seeds to try each on.", 5, 1, 100);

    public AuditCommand(Terminal terminal)
        : base("audit", "Search for lies that pay, within a slot and over a run. Also takes a market file.", terminal)
    {
        AddAll(_samples, _breadth, _tries, _seeds, _clouds, _strategies, _bestResponse, _evaluations, _searchSeeds);
        (_scenario, _output) = (new(this), new(this));
        Add(Json);
        _hosting = new(this);
    }

    protected override async Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        var (file, folder, catalog) = (_scenario.Open(parsed), _output.Folder(parsed), _scenario.Catalog(parsed));
        folder?.CheckReplaceable(_output.Force(parsed), new[] { file.Path }.OfType<string>(), [ResultFolder.Audit]);
        var withinSlot = new SlotAudit(parsed.GetValue(_breadth), parsed.GetValue(_tries), parsed.GetValue(_samples));
        var (result, warnings) = (file.Root as Mapping)?["bids"] is null
            ? await AuditScenarioAsync(parsed, new(file, catalog), withinSlot, cancel)
            : (AuditMarket(parsed, file.Root, catalog, withinSlot, cancel), []);
        if (folder is not null)
        {
            folder.Clear();
            folder.Write(ResultFolder.Audit, ResultJson.Of(result));
            HtmlReport.WriteWith(folder, warnings);
        }

        Print(parsed, result, AuditView.Print);
    }

    private AuditResult AuditMarket(ParseResult parsed, Node document, Catalog catalog, SlotAudit audit, CancellationToken cancel)
    {
        if (Search(parsed) is not null)
        {
            throw new InputException(_bestResponse.Name, "a market file has no run to lie over", "Name a scenario");
        }

        var file = MarketFile.Read(document, catalog);
        Terminal.Warn(parsed.FirstGiven(_samples, _seeds, _clouds, _strategies) is { } idle
            ? [$"A market file has no run, so {idle.Name} does nothing here."]
            : []);
        var findings = audit.Run(catalog.CreateMechanism(file.Mechanism), [(file.Market, file.Draws)], cancel: cancel);
        return new(ResultJson.Version, file.Mechanism.Name, findings, []);
    }

    private async Task<(AuditResult Result, string[] Warnings)> AuditScenarioAsync(
        ParseResult parsed, SeededScenario scenario, SlotAudit withinSlot, CancellationToken cancel)
    {
        var (isForward, seeds) = (scenario.Own.Federation.Mechanism.IsForward(), parsed.GetValue(_seeds));
        var study =
            new AuditStudy(scenario, isForward ? null : withinSlot, new(Trials(parsed, scenario.Own), seeds), Search(parsed));
        if (isForward && (seeds == 0 ? _seeds : parsed.FirstGiven(_samples, _breadth, _tries)) is { } flag)
        {
            throw new InputException(flag.Name, "forward is audited over whole runs only", "Leave this flag out");
        }

        var warnings = study.Warnings();
        Terminal.Warn(warnings);
        await using var cluster = await _hosting.ConnectAsync(parsed, scenario.Own.Catalog, cancel);
        return (await study.RunAsync(cluster, Terminal, cancel), warnings);
    }

    private BestResponse? Search(ParseResult parsed)
    {
        if (!parsed.GetValue(_bestResponse))
        {
            return parsed.FirstGiven(_evaluations, _searchSeeds) is { } stray
                ? throw new InputException(stray.Name, "only the search for a best response takes this", "Add --best-response")
                : null;
        }

        return parsed.GetValue(_seeds) is >= 2 and var seeds
            ? new(parsed.GetValue(_evaluations), parsed.GetValue(_searchSeeds), seeds)
            : throw new InputException(_seeds.Name, "--best-response confirms its lie by an interval", "Use 2 seeds or more");
    }

    private List<(Deviator, IReadOnlyList<Choice>)> Trials(ParseResult parsed, Scenario scenario)
    {
        var clouds = scenario.Federation.Clouds;
        var strategies = Array.ConvertAll(parsed.GetValue(_strategies) ?? [], text =>
            new Section(Override.Parse($"strategy={text}", _strategies.Name).ApplyTo(new Mapping([])))
                .Choice("strategy", scenario.Catalog.Strategies));
        return [.. (parsed.GetValue(_clouds) is [_, ..] chosen ? chosen : [clouds[0].Name]).Distinct()
            .Select(name => new Deviator(name, scenario.Federation.CloudsNamed(name, _clouds.Name)))
            .Select(who => (who, strategies.Length > 0 ? strategies : ReplayAudit.UsualStrategies(clouds[who.Clouds[0]])))];
    }
}
