using System.Runtime.CompilerServices;

namespace FederationActors.Actors;

/// <summary>The client's side of some silos. Any number of runs can go through it, also at once.</summary>
/// <param name="grains">Reaches the silos.</param>
/// <param name="owned">Disposed along with this.</param>
internal sealed class Cluster(IGrainFactory grains, IAsyncDisposable? owned = null) : IAsyncDisposable
{
    // Loading all clouds at once would queue the last ones past the time after which a call fails.
    private const int LoadsAtOnce = 256;

    public async Task<int> CountSilosAsync() => (await grains.GetGrain<IManagementGrain>(0).GetHosts(onlyActive: true)).Count;

    /// <summary>Runs a federation through the grains and yields its slots in order. The run goes no faster than they are read.</summary>
    public async IAsyncEnumerable<SlotRecord> RunAsync(
        Federation federation, Recording recording, [EnumeratorCancellation] CancellationToken cancel = default)
    {
        // The id only keeps runs apart; no result depends on it.
        var run = Guid.NewGuid().ToString("N");
        var (auctioneer, clouds) = (grains.GetGrain<IAuctioneerGrain>(run), grains.CloudsOf(run, federation.Clouds.Length));
        try
        {
            var auction = federation.Auction();
            foreach (var batch in clouds.Index().Chunk(LoadsAtOnce))
            {
                await Task.WhenAll(batch.Select(cloud => cloud.Item.Load(cloud.Index, federation.Clouds[cloud.Index], auction.Rules))).WaitAsync(cancel);
            }

            await auctioneer.Start(auction, recording);
            for (var slot = 0; slot < federation.Slots;)
            {
                cancel.ThrowIfCancellationRequested();
                var page = await auctioneer.Read(slot).WaitAsync(cancel);
                foreach (var record in page.Failure is { } failure ? throw failure.ToException() : page.Records)
                {
                    yield return record;
                    slot++;
                }
            }
        }
        finally
        {
            // A failure to tidy up must not hide how the run ended.
            await auctioneer.Release().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await Task.WhenAll(clouds.Select(cloud => cloud.Release())).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public ValueTask DisposeAsync() => owned?.DisposeAsync() ?? default;
}
