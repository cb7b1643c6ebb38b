namespace FederationActors.Scenarios;

/// <summary>The most that a scenario or market may ask for. They keep memory bounded and counts within 64 bits.</summary>
internal static class Limits
{
    public const int Clouds = 100_000;
    public const int Slots = 1_000_000;
    public const long CloudsTimesSlots = 200_000_000;
    public const int JobTypes = 10_000;

    /// <summary>On clouds × the larger of the number of job types and the longest duration.</summary>
    public const long CloudsTimesTypes = 10_000_000;
    public const int JobVms = 100_000;
    public const int JobDuration = 10_000;
    public const int CloudVms = 1_000_000_000;
    public const long FederationVms = 1_000_000_000_000;

    /// <summary>On the jobs in one bid, one row of a trace, or one setting.</summary>
    public const long Jobs = 1_000_000_000_000;

    /// <summary>On the VMs that all bids of a market file ask for together.</summary>
    public const long MarketVms = 1_000_000_000_000_000;
    public const double Load = 100;

    /// <summary>On the size of any price, penalty or weight.</summary>
    public const double Money = 1e12;
    public const int NameLength = 200;

    public const int DocumentBytes = 64 << 20;
    public const int DocumentDepth = 32;

    /// <summary>On the values in a document once its YAML aliases are expanded.</summary>
    public const long DocumentValues = 5_000_000;
}
