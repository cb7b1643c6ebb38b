using System.Diagnostics;
using FederationActors.Actors.Checkpoints;
using FederationActors.Actors.Telemetry;
using FederationActors.Core;
using FederationActors.Core.Kinds;
using FederationActors.Core.Rounds;

namespace FederationActors.Actors.Grains;

/// <summary>
/// Takes all clouds through one epoch's slots. No market clears before every cloud has bid. A cloud bids in the same call in
/// which it settles the slot before, so a slot takes one round of calls.
/// </summary>
internal sealed class SlotBarrier(
    string run, EpochPlan plan, CloudCalls clouds, Catalog catalog, SlotTelemetry telemetry, TimeProvider time)
{
    private Auctioneer? _auctioneer;

    // Of the next slot to clear, and of the one after it.
    private Outlook[] _outlooks = [];
    private Outlook[] _following = [];
    private Bidding? _next;

    private Auctioneer Auctioneer => _auctioneer ??= Auctioneer.Create(plan.Spec, plan.Recording, catalog);

    /// <summary>Returns the clouds to a stored checkpoint or to their loaded state. False if some cloud could not.</summary>
    public async Task<bool> BeginAsync(Commit? commit, CancellationToken stop)
    {
        var starts = await clouds.BeginAsync(commit, stop) ?? [];
        (_outlooks, _following) = (Array.ConvertAll(starts, each => each.First), Array.ConvertAll(starts, each => each.Second));
        return starts.Length > 0;
    }

    public Task SaveAsync(int copy, CancellationToken stop) => clouds.SaveAsync(copy, stop);

    /// <param name="slot">The next one.</param>
    /// <param name="pause">Leaves the clouds between two slots, as a checkpoint needs them.</param>
    /// <param name="stop">Ends the epoch.</param>
    public async Task<SlotRecord> RunSlotAsync(int slot, bool pause, CancellationToken stop)
    {
        var (began, bidding) = (time.GetTimestamp(), _next ?? new(slot, telemetry.StartSlot(run, plan, slot)));
        using var span = bidding.Span;
        _next = null;
        try
        {
            if (bidding.Answers is null)
            {
                await CallCloudsAsync(null, null, bidding, _outlooks, stop);
            }

            var round = await ClearAsync(slot, span, bidding.TakeOffers(), stop);
            _next = pause || slot + 1 == plan.Spec.Rules.Slots ? null : new(slot + 1, telemetry.StartSlot(run, plan, slot + 1));
            var answers = await CallCloudsAsync(round, span, _next, _following, stop);
            var reports = Array.ConvertAll(answers, answer => answer.Report!);
            (_outlooks, _following) = (_following, Array.ConvertAll(answers, answer => answer.Outlook));
            var record = WithoutRetry(slot, () => Auctioneer.Close(round, reports));
            telemetry.Finished(run, plan, record, span, time.GetElapsedTime(began));
            return record;
        }
        catch (Exception error)
        {
            span?.SetStatus(ActivityStatusCode.Error, error.Message);
            _next?.Span?.SetStatus(ActivityStatusCode.Error, error.Message).Dispose();
            throw;
        }
    }

    private async Task<CloudAnswer[]> CallCloudsAsync(
        Round? round, Activity? roundSpan, Bidding? bidding, Outlook[] outlooks, CancellationToken stop)
    {
        var began = time.GetTimestamp();
        using var settling = roundSpan?.Child("settle")?.InSlot(run, round!.Record.Slot);
        using var gathering = bidding?.Span?.Child("gather bids")?.InSlot(run, bidding.Slot);
        var openings = bidding is null
            ? null
            : WithoutRetry(bidding.Slot, () => Auctioneer.Open(bidding.Slot, outlooks, wantsAllBids: false));
        var answers = await clouds.StepAsync(round?.Settlements, settling, openings, gathering, stop);
        bidding?.Answers = answers;
        telemetry.Waited(round is null ? "gather bids" : "settle", time.GetElapsedTime(began));
        return answers;
    }

    private async Task<Round> ClearAsync(int slot, Activity? parent, Offer[] offers, CancellationToken stop)
    {
        using var span = parent?.Child("clear")?.InSlot(run, slot);

        // Off the grain's scheduler, where a long solve would make other calls time out.
        return await Task.Run(() => WithoutRetry(slot, () => Auctioneer.Clear(slot, offers)), stop).WaitAsync(stop);
    }

    /// <summary>The auctioneer's own work is a pure function, so whatever it throws it would throw again.</summary>
    private T WithoutRetry<T>(int slot, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is not (RunException or InputException))
        {
            throw new RunException($"Mechanism '{plan.Spec.Mechanism.Name}' failed in slot {slot}: {error.Message}", error);
        }
    }

    /// <summary>A slot that has been opened, with the root of its trace if it has one.</summary>
    private sealed record Bidding(int Slot, Activity? Span)
    {
        public CloudAnswer[]? Answers { get; set; }

        /// <summary>Lets go of them, so that the bids of two slots are never in memory at once.</summary>
        public Offer[] TakeOffers()
        {
            (var answers, Answers) = (Answers!, []);
            return Array.ConvertAll(answers, answer => answer.Offer ?? throw new FailureException(answer.BidFailure!));
        }
    }
}
