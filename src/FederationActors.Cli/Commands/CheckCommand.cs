using System.CommandLine;
using System.Text.Json;
using FederationActors.Analysis.Inspection;
using FederationActors.Cli.Options;
using FederationActors.Cli.Printing;
using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Results.Folders;
using FederationActors.Scenarios;
using FederationActors.Scenarios.Documents;
using FederationActors.Solvers.Theory;

namespace FederationActors.Cli.Commands;

internal sealed class CheckCommand : Command
{
    private const string PricesFile = "prices.csv";
    private const string ArrivalsFile = "arrivals.csv";
    private const string CarbonFile = "carbon.csv";

    // In clouds × slots × job types.
    private const long SlowDraws = 20_000_000;

    private readonly Terminal _terminal;
    private readonly ScenarioOptions _scenario;
    private readonly OutputOptions _export;
    private readonly Option<bool> _json = Flags.Json();

    public CheckCommand(Terminal terminal)
        : base("check", "Validate a scenario, and tell what its traces gave.")
    {
        (_terminal, _scenario) = (terminal, new(this));
        _export = new(
            this,
            "--export",
            $"Write the {PricesFile}, {ArrivalsFile} and any {CarbonFile} that a run would use to this folder.");
        Add(_json);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var (scenario, folder) = (_scenario.Load(parsed), _export.Folder(parsed));
        var (federation, asJson) = (scenario.Federation, parsed.GetValue(_json));
        var exports = new OrderedDictionary<string, Action<TextWriter>>
        {
            [PricesFile] = file => TidyExport.WritePrices(scenario, file),
            [ArrivalsFile] = file => TidyExport.WriteArrivals(federation, file),
        };
        if (federation.Energy?.GramsPerKwh is not null)
        {
            exports[CarbonFile] = file => TidyExport.WriteCarbon(federation, file);
        }

        folder?.CheckFree(_export.Force(parsed), _scenario.Inputs(parsed, scenario), exports.Keys);
        var generated = federation.Clouds.LongCount(cloud => cloud.Arrivals is not RecordedArrivals);
        if ((asJson || folder is not null) && generated * federation.Slots * federation.JobTypes.Length > SlowDraws)
        {
            _terminal.Note($"Going through every job of {SummaryView.Size(federation)}; this takes a while.");
        }

        var facts = ScenarioFacts.Of(scenario, asJson ? int.MaxValue : TextTable.MostRows);
        var theory = federation.Mechanism.IsForward() ? null : TheoryPromises.Of(federation);
        exports.ToList().ForEach(export => folder?.Write(export.Key, export.Value));
        if (asJson)
        {
            var json = JsonSerializer.SerializeToNode(facts, ResultJson.Options)!;
            json["theory"] = JsonSerializer.SerializeToNode(theory, ResultJson.Options);
            _terminal.Json(json);
        }
        else
        {
            CheckView.Print(_terminal, federation, facts);
            if (theory is not null)
            {
                _terminal.Say();
                TheoryView.Print(_terminal, theory, typesFromTraces: scenario.Resolved["jobTypes"] is Scalar);
            }
        }

        _terminal.Warn(facts.Warnings);
        if (folder is not null)
        {
            _terminal.Note($"Wrote {string.Join(", ", exports.Keys.SkipLast(1).Select(name => folder[name]))} "
                + $"and {folder[exports.Keys.Last()]}"
                + (federation.Energy is null ? ""
                    : ". The prices are per VM and slot, with no carbon charge; read them without 'per'."));
        }
    }
}
