namespace FederationActors.Core;

/// <summary>Everything that decides a run's results.</summary>
internal sealed record Federation(int Slots, long Seed, Choice Mechanism, JobType[] JobTypes, CloudSpec[] Clouds)
{
    public RunRules Rules() => new(Slots, Seed, JobTypes, Clouds.Sum(cloud => cloud.Vms));

    public AuctionSpec Auction() =>
        new(Rules(), Mechanism, [.. Clouds.Select(cloud => new Member(cloud.Name, cloud.Vms, cloud.EgressPerGb))]);
}

/// <summary>What every party to a run knows. Its size does not grow with the number of clouds.</summary>
[GenerateSerializer, Immutable]
internal sealed record RunRules(int Slots, long Seed, JobType[] JobTypes, long FederationVms)
{
    public int MaxVms => JobTypes.Max(type => type.Vms);

    public int MaxDuration => JobTypes.Max(type => type.Duration);
}

/// <summary>The auctioneer's share of a scenario. It holds no cloud's costs, queues or policy.</summary>
[GenerateSerializer, Immutable]
internal sealed record AuctionSpec(RunRules Rules, Choice Mechanism, Member[] Members);

/// <summary>The public facts of one cloud.</summary>
[GenerateSerializer, Immutable]
internal sealed record Member(string Name, long Vms, double EgressPerGb);
