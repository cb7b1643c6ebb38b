namespace FederationActors.Actors;

/// <summary>Takes all clouds through a slot in two fan-outs. No cloud enters a step before every cloud has left the one before.</summary>
internal sealed class SlotBarrier(Auctioneer auctioneer, Member[] members, ICloudGrain[] clouds, int epoch)
{
    private Outlook[] _outlooks = [];

    public async Task BeginAsync() => _outlooks = await AskAll(slot: 0, cloud => clouds[cloud].Begin(epoch));

    public async Task<SlotRecord> RunSlotAsync(int slot, CancellationToken stop)
    {
        var openings = auctioneer.Open(slot, _outlooks);
        var offers = await AskAll(slot, cloud => clouds[cloud].Bid(epoch, openings[cloud]));

        // Off the grain's scheduler, where a long solve would make other calls time out.
        var round = await Task.Run(() => auctioneer.Clear(slot, _outlooks, offers), stop).WaitAsync(stop);
        var reports = await AskAll(slot, cloud => clouds[cloud].Settle(epoch, round.Settlements[cloud]));
        _outlooks = Array.ConvertAll(reports, report => report.Next);
        return auctioneer.Close(round, reports);
    }

    private async Task<T[]> AskAll<T>(int slot, Func<int, Task<T>> ask)
    {
        var calls = Enumerable.Range(0, clouds.Length).Select(ask).ToArray();
        try
        {
            return await Task.WhenAll(calls);
        }
        catch (Exception)
        {
            // Name the first cloud in the scenario that failed, not the first to answer.
            var cloud = Array.FindIndex(calls, call => !call.IsCompletedSuccessfully);
            var error = calls[cloud].Exception?.InnerException;
            throw error as RunException ?? new RunException($"Cloud '{members[cloud].Name}' failed in slot {slot}: {error?.Message}", error);
        }
    }
}
