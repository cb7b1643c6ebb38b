using System.Text.Json.Serialization;

namespace FederationActors.Analysis;

/// <summary>The content of <c>summary.json</c>.</summary>
internal sealed record Summary(int Version, TotalFigures Totals, IReadOnlyList<GroupFigures> Groups, IReadOnlyList<CloudFigures> Clouds);

/// <summary>What became of some clouds' jobs over a run, wherever they ran. A ratio with nothing to divide by is null.</summary>
internal record Figures
{
    public long Arrived { get; init; }

    public long Rejected { get; init; }

    public long Started { get; init; }

    public long Dropped { get; init; }

    public long Finished { get; init; }

    public long Migrated { get; init; }

    public long Backlog { get; init; }

    public long Running { get; init; }

    public long VmSlots { get; init; }

    public long IdleVmSlots { get; init; }

    public double ResourceCost { get; init; }

    public double NetCost { get; init; }

    public double? CostPerVmSlot { get; init; }

    public double? MeanDelay { get; init; }

    public int? MaxDelay { get; init; }

    /// <summary>The sum of the one-slot gains in the auction, at the values that the policy gives.</summary>
    public double Gain { get; init; }

    /// <summary>The offers, one per cloud and slot, that differed from the truth.</summary>
    public long Misreports { get; init; }
}

internal sealed record TotalFigures : Figures
{
    /// <summary>The sum of all auction payments. Below 0, someone must subsidise the market.</summary>
    [JsonPropertyOrder(1)]
    public double AuctioneerBalance { get; init; }
}

/// <summary>The clouds of one scenario entry, together.</summary>
internal sealed record GroupFigures : Figures
{
    public string Name { get; init; } = "";

    public int Count { get; init; }

    public string Policy { get; init; } = "";

    public string Strategy { get; init; } = "";
}

internal sealed record CloudFigures : Figures
{
    public string Name { get; init; } = "";

    public string Group { get; init; } = "";
}
