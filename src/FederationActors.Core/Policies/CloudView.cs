using FederationActors.Core.Clouds;
using FederationActors.Core.Policies.Deadline;

namespace FederationActors.Core;

/// <summary>What a policy or a strategy may know when its cloud bids.</summary>
public sealed class CloudView
{
    private readonly Cloud _cloud;

    internal CloudView(Cloud cloud) => _cloud = cloud;

    /// <summary>The present slot, counted from 0.</summary>
    public int Slot => _cloud.Slot;

    /// <summary>The cloud's weight on cost, its frame and its deadline.</summary>
    public Control Control => _cloud.Spec.Control;

    /// <summary>The cloud's own VMs, busy or not.</summary>
    public long Vms => _cloud.Spec.Vms;

    /// <summary>The cloud's true cost per VM in the present slot (β).</summary>
    public double Price => _cloud.Spec.Prices[Slot];

    /// <summary>The VMs of all clouds together.</summary>
    public long FederationVms => _cloud.Rules.FederationVms;

    /// <summary>One queue per job type.</summary>
    public ReadOnlySpan<JobQueue> Queues => _cloud.Queues;

    /// <summary>The cloud's running jobs: by host, then by type, then with the most slots left first.</summary>
    public ReadOnlySpan<Cohort> Running => _cloud.Running.Cohorts;

    /// <summary>
    /// The only state that a policy or strategy may keep between slots. Each has its own, and it is checkpointed.
    /// </summary>
    public IList<double> Memory => Remembered;

    internal List<double> Remembered { get; } = [];

    internal PriceBoard Board => _cloud.Board;

    /// <summary>Unlike <see cref="Queues"/>, this lets a policy pass over the types that never had a job.</summary>
    internal JobQueues JobQueues => _cloud.JobQueues;

    /// <summary>Unlike <see cref="RateAt"/>, this trusts a policy to look at its own hosts only.</summary>
    internal ReadOnlySpan<HostRate> Rates => _cloud.Ledger.Rates.Span;

    internal double Floor => _cloud.Floor;

    internal JobType[] JobTypes => _cloud.Rules.JobTypes;

    internal int LongestJob => _cloud.LongestJob;

    /// <summary>
    /// For a policy that declares <see cref="Capabilities.PriceCurves"/>: the mean price in each twelfth of the VMs that
    /// the cloud can buy, cheapest first. It is empty for a slot that is over a week past, or beyond the policy's foresight.
    /// </summary>
    /// <param name="slot">Earlier slots give what was asked; the present and later ones, what is published.</param>
    public ReadOnlySpan<double> PriceCurve(int slot) => Board.At((long)slot - Slot)?.Tiers;

    /// <summary>Random numbers that depend only on the seed, the cloud's name, the slot and <paramref name="purpose"/>.</summary>
    public KeyedRandom Random(string purpose) => new(_cloud.Rules.Seed, $"bidder {purpose}", _cloud.Spec.Name, Slot);

    /// <summary>The present rates of a cloud that hosts some of <see cref="Running"/>.</summary>
    public HostRate RateAt(int host) =>
        _cloud.Running.Find(host, 0) is var at && at < Running.Length && Running[at].Host == host
            ? Rates[host]
            : throw new ArgumentOutOfRangeException(nameof(host), "A cloud knows the rates of its own jobs' hosts only.");
}
