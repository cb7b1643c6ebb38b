using System.Text.Json.Serialization;

namespace FederationActors.Analysis;

/// <summary>The content of <c>summary.json</c>.</summary>
/// <param name="Version">The format of the results.</param>
/// <param name="Totals">All clouds together.</param>
/// <param name="Groups">One for each entry of the scenario's clouds.</param>
/// <param name="Clouds">In the scenario's order.</param>
public sealed record Summary(
    int Version, TotalFigures Totals, IReadOnlyList<GroupFigures> Groups, IReadOnlyList<CloudFigures> Clouds);

/// <summary>What became of some clouds' jobs over a run, wherever they ran. A ratio with nothing to divide by is null.</summary>
public record Figures
{
    /// <summary>Jobs that arrived, rejected ones included.</summary>
    public long Arrived { get; init; }

    /// <summary>Jobs turned away by admission control, at no cost.</summary>
    public long Rejected { get; init; }

    /// <summary>Jobs that started.</summary>
    public long Started { get; init; }

    /// <summary>Jobs dropped, each at its penalty.</summary>
    public long Dropped { get; init; }

    /// <summary>Jobs that ran to their end.</summary>
    public long Finished { get; init; }

    /// <summary>Moves of a running job to another cloud.</summary>
    public long Migrated { get; init; }

    /// <summary>Jobs still waiting at the end.</summary>
    public long Backlog { get; init; }

    /// <summary>Jobs still running at the end.</summary>
    public long Running { get; init; }

    /// <summary>VMs that jobs used, summed over the slots.</summary>
    public long VmSlots { get; init; }

    /// <summary>VMs bought for jobs that did not exist, as under the paper policy.</summary>
    public long IdleVmSlots { get; init; }

    /// <summary>What the jobs really cost: VMs at their host's price, egress and drop penalties.</summary>
    public double ResourceCost { get; init; }

    /// <summary>
    /// What left the purse: running costs, egress, penalties, auction payments, and rent paid less rent received.
    /// </summary>
    public double NetCost { get; init; }

    /// <summary>The resource cost over the VM-slots used.</summary>
    public double? CostPerVmSlot { get; init; }

    /// <summary>The mean wait of the started jobs, in slots.</summary>
    public double? MeanDelay { get; init; }

    /// <summary>The longest wait of a started job, in slots.</summary>
    public int? MaxDelay { get; init; }

    /// <summary>The sum of the one-slot gains in the auction, at the values that the policy gives.</summary>
    public double Gain { get; init; }

    /// <summary>The offers, one per cloud and slot, that differed from the truth.</summary>
    public long Misreports { get; init; }

    internal long Unfinished => Backlog + Running;
}

/// <summary>All clouds together.</summary>
public sealed record TotalFigures : Figures
{
    /// <summary>The sum of all auction payments. Below 0, someone must subsidise the market.</summary>
    [JsonPropertyOrder(1)]
    public double AuctioneerBalance { get; init; }
}

/// <summary>The clouds of one scenario entry, together.</summary>
public sealed record GroupFigures : Figures
{
    /// <summary>As in the scenario.</summary>
    public string Name { get; init; } = "";

    /// <summary>The number of clouds.</summary>
    public int Count { get; init; }

    /// <summary>The name of the clouds' policy.</summary>
    public string Policy { get; init; } = "";

    /// <summary>The name of the clouds' strategy.</summary>
    public string Strategy { get; init; } = "";
}

/// <summary>One cloud.</summary>
public sealed record CloudFigures : Figures
{
    /// <summary>As in the scenario.</summary>
    public string Name { get; init; } = "";

    /// <summary>The scenario entry that the cloud came from.</summary>
    public string Group { get; init; } = "";
}
