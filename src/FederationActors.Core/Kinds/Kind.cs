using FederationActors.Core.Mechanisms;
using FederationActors.Core.Model;

namespace FederationActors.Core.Kinds;

/// <summary>A key that a mechanism, policy or strategy takes: one of some words, a number in a range, or either.</summary>
/// <param name="Name">The key.</param>
/// <param name="Default">The value when the key is left out, or null if it may stay unset.</param>
internal sealed record Setting(string Name, string? Default)
{
    public IReadOnlyList<string> Words { get; init; } = [];

    /// <summary>Both ends are allowed. Null if the setting takes no number.</summary>
    public (double Min, double Max)? Range { get; init; }

    public bool WholeNumbers { get; init; }
}

/// <summary>Something that a scenario can name, and how to make it.</summary>
internal record Kind<T>(string Name, Func<Choice, T> Create)
{
    public IReadOnlyList<Setting> Settings { get; init; } = [];

    public Capabilities Capabilities { get; init; }

    public Choice Defaults() => new(
        Name,
        [.. Settings.Where(setting => setting.Default is not null)
            .Select(setting => KeyValuePair.Create(setting.Name, setting.Default!))])
    {
        Capabilities = Capabilities,
    };
}

/// <summary>How a spot mechanism's payments come about, so that they can be explained.</summary>
internal enum Pricing
{
    /// <summary>Only the outcome can tell.</summary>
    Unstated,

    /// <summary>Each cloud keeps the welfare that it adds to the market.</summary>
    AddedWelfare,

    /// <summary>All VMs that a cloud buys or sells have one price.</summary>
    ClearingPrice,
}

internal sealed record MechanismKind(string Name, Func<Choice, IMechanism> Create) : Kind<IMechanism>(Name, Create)
{
    public Pricing Pricing { get; init; }

    /// <summary>Derives settings from the scenario, or refuses it with an <see cref="InputException"/>.</summary>
    public Func<Federation, Choice> Prepare { private get; init; } = federation => federation.Mechanism;

    /// <summary>What a user should know before trusting this mechanism's results for the scenario.</summary>
    public Func<Federation, IEnumerable<string>> Warnings { private get; init; } = _ => [];

    /// <summary>The choice that a run will use. A scenario that the mechanism cannot honour is refused here.</summary>
    public Choice PrepareFor(Federation federation) =>
        federation.Places.HasRules && federation.Mechanism.Trades() && !federation.Mechanism.IsForward()
            ? throw new InputException(
                "mechanism",
                $"{Name} needs a job to be worth the same at every host, so it cannot honour 'allow', 'maxLatencyMs' or 'dataGb'",
                "Use 'mechanism: forward'")
            : Prepare(federation);

    /// <summary>Its own warnings, and those that follow from its capabilities.</summary>
    public IEnumerable<string> WarningsFor(Federation federation) =>
        [.. Warnings(federation), .. Reserve.Warnings(federation), .. Baselines.Warnings(federation)];
}
