using FederationActors.Core;
using FederationActors.Core.Forward;
using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Core.Text;
using FederationActors.Scenarios.Documents;
using FederationActors.Scenarios.Plausibility;
using FederationActors.Scenarios.Reading;
using FederationActors.Traces;

namespace FederationActors.Scenarios;

/// <summary>A checked scenario with its traces read, ready to run.</summary>
/// <param name="Federation">What the run needs.</param>
/// <param name="Resolved">The scenario with every default filled in and full paths; loading it gives the same federation.</param>
/// <param name="Traces">What was learnt from its files.</param>
/// <param name="Catalog">The mechanisms, policies and strategies that it was checked against.</param>
internal sealed record Scenario(Federation Federation, Mapping Resolved, TraceFindings Traces, Catalog Catalog)
{
    /// <summary>By cloud, as the scenario was loaded.</summary>
    public string[] Regions { get; init; } = [];

    /// <summary>By cloud as the scenario was loaded, then by slot: the cost of a VM without the carbon charge.</summary>
    public double[][] PricesBeforeCarbon { get; init; } = [];

    /// <summary>What a user should know before trusting the results.</summary>
    public IEnumerable<string> Warnings() =>
    [
        .. Traces.Warnings,
        .. StrandedJobs.Warnings(Federation),
        .. DoomedWork.Warnings(Federation),
        .. Catalog.Mechanism(Federation.Mechanism.Name).WarningsFor(Federation),
    ];

    /// <summary>The same prices and arrivals under another mechanism.</summary>
    public Scenario Under(Choice mechanism)
    {
        var prepared = Catalog.Mechanism(mechanism.Name).PrepareFor(Federation with { Mechanism = mechanism });
        return this with
        {
            Federation = Federation with { Mechanism = prepared },
            Resolved = Resolved.With("mechanism", mechanism.ToNode()),
        };
    }

    /// <summary>The same under the named mechanism, which keeps its settings if it is the scenario's own.</summary>
    /// <param name="name">As the user typed it.</param>
    /// <param name="place">Where the user typed it.</param>
    public Scenario Under(string name, string place)
    {
        var (own, names) = (Federation.Mechanism, Catalog.Mechanisms.BareNames());
        var forward = own.IsForward() ? own : ForwardMarket.Kind.Defaults();
        return name == own.Label() ? this
            : name == forward.Name ? Under(forward.With(ForwardMarket.Trade, "true"))
            : name == Baselines.ForwardAlone ? Under(forward.WithoutTrade())
            : names.Contains(name) ? Under(Catalog.Mechanism(name).Defaults())
            : throw new InputException(place, $"there is no mechanism {Wording.Quote(name)}", Wording.Suggest(name, names));
    }
}
