using Orleans.Runtime.Placement;

namespace FederationActors.Actors.Grains;

/// <summary>The auctioneer's end of its calls to one broker.</summary>
/// <param name="broker">New in this epoch.</param>
/// <param name="clouds">Those on the broker's silo, by their places in the scenario.</param>
/// <param name="pager">Null if that silo is the auctioneer's own, where nothing need be serialized.</param>
internal sealed class BrokerLink(IBrokerGrain broker, int[] clouds, Pager? pager)
{
    // Threads take grains' work before the sockets'. So the auctioneer's own broker first lets the pool's shared queue have
    // some turns, or the other silos' requests might not leave until its clouds were done.
    private const int TurnsToSend = 4;

    private int _calls;

    public int[] Clouds => clouds;

    public async Task OpenAsync(string run, SiloAddress silo)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
        await broker.Open(++_calls, run, clouds);
    }

    /// <param name="all">A request with the messages of all clouds, of which the broker gets its share.</param>
    /// <param name="hasPeers">Whether other silos get a share too.</param>
    public async Task<BrokerAnswer> StepAsync(BrokerRequest all, bool hasPeers)
    {
        var request = all with { Settlements = Share(all.Settlements), Openings = Share(all.Openings) };
        for (var turn = 0; hasPeers && pager is null && turn < TurnsToSend; turn++)
        {
            await Task.Factory.StartNew(static () => { }, default, TaskCreationOptions.PreferFairness, TaskScheduler.Default);
        }

        Page<BrokerAnswer>? page = null;
        foreach (var each in pager?.Split(request) ?? [Page.Whole(request)])
        {
            page = await broker.Step(++_calls, each);
        }

        for (List<Page<BrokerAnswer>> received = []; pager is not null; page = await broker.Fetch(++_calls))
        {
            if (pager.Join(received, page!) is { } answer)
            {
                return answer;
            }
        }

        return page!.Value!;
    }

    public void Release() => broker.Release().Ignore();

    private T[]? Share<T>(T[]? all) => all is null ? null : Array.ConvertAll(clouds, cloud => all[cloud]);
}
