using System.Diagnostics;
using FederationActors.Actors.Checkpoints;
using FederationActors.Actors.Telemetry;
using FederationActors.Core.Kinds;
using FederationActors.Core.Rounds;
using Microsoft.Extensions.Options;
using Orleans.Configuration;

namespace FederationActors.Actors.Grains;

/// <summary>What an auctioneer needs of its silo to reach the clouds.</summary>
internal sealed record SiloServices(
    IGrainFactory Grains, ILocalSiloDetails Silo, Pager Pager, IOptions<SiloMessagingOptions> Messaging, TimeProvider Time);

/// <summary>
/// The auctioneer's calls to all clouds in one epoch. Rounds go through a broker on each silo. Answers come back in the order
/// of the clouds, so neither their placement nor their speed can matter.
/// </summary>
internal sealed class CloudCalls(string run, EpochPlan plan, ICloudGrain[] clouds, SiloServices silo) : IDisposable
{
    // Clouds that trade all see the same price curves, so only the first that reads them puts them in a checkpoint.
    private readonly int? _curveKeeper =
        plan.Spec.Mechanism.Trades() ? Array.FindIndex(plan.Spec.Members, member => member.Foresight is not null) : null;

    private readonly List<BrokerLink> _brokers = [];
    private PriceCurve[] _pastPrices = [];
    private int _sequence;

    /// <summary>Returns the clouds to a stored checkpoint or to their loaded state. Null if some cloud could not.</summary>
    public async Task<CloudStart[]?> BeginAsync(Commit? commit, CancellationToken stop)
    {
        var (header, answers) = (NextHeader(), new CloudStart?[clouds.Length]);
        if (commit is null)
        {
            answers = await GatherAsync(Array.ConvertAll(clouds, cloud => cloud.Begin(header, null)), stop);
        }
        else
        {
            await WithStorageAsync(async cloud => answers[cloud] = await clouds[cloud].Begin(header, commit), stop);
        }

        CloudStart[] starts = [.. answers.OfType<CloudStart>()];
        if (starts.Length < clouds.Length)
        {
            return null;
        }

        _pastPrices = _curveKeeper is int keeper and >= 0 ? starts[keeper].PastPrices : [];
        foreach (var group in Enumerable.Range(0, clouds.Length).GroupBy(cloud => starts[cloud].Silo))
        {
            var broker = silo.Grains.GetGrain<IBrokerGrain>(
                FormattableString.Invariant($"{run}/broker {_brokers.Count}/epoch {plan.Epoch}"));
            _brokers.Add(new(broker, [.. group], group.Key.Equals(silo.Silo.SiloAddress) ? null : silo.Pager));
            await _brokers[^1].OpenAsync(run, group.Key).WaitAsync(stop);
        }

        return starts;
    }

    public Task SaveAsync(int copy, CancellationToken stop)
    {
        var header = NextHeader();
        return WithStorageAsync(
            cloud => clouds[cloud].Save(header, copy, plan.ClientKeepsCheckpoints, (_curveKeeper ?? cloud) == cloud), stop);
    }

    /// <summary>One round, in which the clouds settle a slot, or bid in one, or settle one and bid in the next.</summary>
    public async Task<CloudAnswer[]> StepAsync(
        Settlement[]? settlements, Activity? settling, Opening[]? openings, Activity? bidding, CancellationToken stop)
    {
        var header = NextHeader() with { SettleTrace = settling?.Id, BidTrace = bidding?.Id };
        var request = new BrokerRequest(header, settlements, openings, _pastPrices);
        _pastPrices = [];

        // A broker waits out a silent cloud before it answers, and no longer.
        var calls = _brokers.ConvertAll(broker => broker.StepAsync(request, hasPeers: _brokers.Count > 1)
            .WaitAsync(2 * silo.Messaging.Value.ResponseTimeout, silo.Time, stop));
        var last = await Task.WhenEach(calls).LastAsync(stop);
        var parts = await Task.WhenAll(calls);

        // Name the first cloud in the scenario that failed, not the first to answer.
        if (parts.Where(part => part.Failure is not null).MinBy(part => part.Cloud) is { Failure: { } failure } failed)
        {
            var slot = settlements?[0].Slot ?? openings![0].Bulletin.Slot;
            throw new FailureException(failed.TimedOut ? Failure.Silence(NameOf(failed.Cloud), slot) : failure);
        }

        var (answers, lastCloud) = (new CloudAnswer[clouds.Length], NameOf((await last).Cloud));
        settling?.SetTag(Spans.LastCloud, lastCloud);
        bidding?.SetTag(Spans.LastCloud, lastCloud);
        foreach (var (broker, part) in _brokers.Zip(parts))
        {
            for (var at = 0; at < part.Answers.Length; at++)
            {
                answers[broker.Clouds[at]] = part.Answers[at];
            }
        }

        return answers;
    }

    public void Dispose() => _brokers.ForEach(broker => broker.Release());

    private CallHeader NextHeader() => new(plan.Epoch, ++_sequence);

    private string NameOf(int cloud) => plan.Spec.Members[cloud].Name;

    private async Task WithStorageAsync(Func<int, Task> call, CancellationToken stop)
    {
        try
        {
            await clouds.ThrottledAsync(call, stop);
        }
        catch (TimeoutException)
        {
            throw new FailureException("Saving or reading a checkpoint took longer than timeoutSeconds.", FailureKind.Cluster);
        }
    }

    private async Task<T[]> GatherAsync<T>(Task<T>[] calls, CancellationToken stop)
    {
        try
        {
            return await Task.WhenAll(calls).WaitAsync(stop);
        }
        catch (Exception) when (!stop.IsCancellationRequested)
        {
            var cloud = Array.FindIndex(calls, call => !call.IsCompletedSuccessfully);
            var error = calls[cloud].Exception?.InnerException ?? new TaskCanceledException();
            throw new FailureException(Failure.OfCloud(error, NameOf(cloud), plan.LoadedSlot));
        }
    }
}
