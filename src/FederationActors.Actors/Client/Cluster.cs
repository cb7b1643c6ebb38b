using System.Runtime.CompilerServices;

namespace FederationActors.Actors;

/// <summary>The client's side of some silos. Any number of runs can go through it, also at once.</summary>
/// <param name="grains">Reaches the silos.</param>
/// <param name="owned">Disposed along with this.</param>
internal sealed class Cluster(IGrainFactory grains, IAsyncDisposable? owned = null) : IAsyncDisposable
{
    private static readonly TimeSpan TidyAfterFinish = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan TidyAfterFailure = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan OneTry = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    /// <summary>Hears of setbacks that a run survives. Runs may call it at the same time.</summary>
    public Action<string> Warn { get; set; } = _ => { };

    /// <summary>How long a run waits for a cluster that fails it.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(90);

    /// <summary>What the silos must run, if their results are to be those that this process would compute.</summary>
    public Software Software { get; init; } = Software.Of(Catalog.Core);

    /// <summary>How many silos there were when this client connected.</summary>
    public int Silos { get; init; } = 1;

    /// <summary>False for the embedded silo, where no answer gets lost and nothing of an earlier process is left.</summary>
    public bool IsRemote { get; init; } = true;

    /// <summary>
    /// Runs a federation through the grains, and yields each slot once and in order, whatever fails and is replayed meanwhile.
    /// The run goes no faster than they are read.
    /// </summary>
    public async IAsyncEnumerable<SlotRecord> RunAsync(
        RunRequest request, [EnumeratorCancellation] CancellationToken cancel = default)
    {
        var session = new RunSession(grains, request, Software, new(Patience, Warn), IsRemote);
        try
        {
            while (!session.IsFinished)
            {
                foreach (var (record, checkpoint) in await session.ReadAsync(cancel))
                {
                    yield return record;
                    if (checkpoint is not null)
                    {
                        request.OnCheckpoint?.Invoke(checkpoint);
                    }
                }
            }
        }
        finally
        {
            // A failure to tidy up must not hide how the run ended.
            var limit = session.IsFinished ? TidyAfterFinish : TidyAfterFailure;
            if (!await ReleaseAsync(request.Id, request.Federation.Clouds.Length, limit) && session.IsFinished)
            {
                Warn($"Run {request.Id} finished, but not all of its state could be removed from the cluster. It will expire.");
            }
        }
    }

    /// <summary>Removes what a run whose client died has left on these silos, as far as they answer.</summary>
    public Task ForgetAsync(string run, int clouds) => ReleaseAsync(run, clouds, TidyAfterFinish);

    public ValueTask DisposeAsync() => owned?.DisposeAsync() ?? default;

    private async Task<bool> ReleaseAsync(string run, int clouds, TimeSpan limit)
    {
        using var deadline = new CancellationTokenSource(limit);
        while (!deadline.IsCancellationRequested)
        {
            try
            {
                await grains.GetGrain<IAuctioneerGrain>(run).Release().WaitAsync(OneTry, deadline.Token);
                foreach (var batch in grains.CloudsOf(run, clouds).Chunk(RunSession.CallsAtOnce))
                {
                    await Task.WhenAll(batch.Select(cloud => cloud.Release())).WaitAsync(OneTry, deadline.Token);
                }

                return true;
            }
            catch (Exception)
            {
                await Task.Delay(Pause, CancellationToken.None);
            }
        }

        return false;
    }
}
