using Orleans.Placement;

namespace FederationActors.Actors.Grains;

/// <summary>The auctioneer places it on the silo of its clouds. Like them, it hears nothing while a market is solved.</summary>
[HashBasedPlacement, CollectionAgeLimit(Days = 1)]
internal sealed class BrokerGrain(Pager pager) : Grain, IBrokerGrain
{
    // With thousands at once, their messages would outlive a garbage collection and leave the cache.
    private const int CallsAtOnce = 128;

    private readonly List<Page<BrokerRequest>> _received = [];
    private Queue<Page<BrokerAnswer>> _unsent = [];
    private int[] _indexes = [];
    private ICloudGrain[] _clouds = [];
    private int _calls;

    public Task Open(int call, string run, int[] clouds)
    {
        Admit(call);
        (_indexes, _clouds) = (clouds, Array.ConvertAll(clouds, cloud => GrainFactory.CloudOf(run, cloud)));
        return Task.CompletedTask;
    }

    public async Task<Page<BrokerAnswer>?> Step(int call, Page<BrokerRequest> page)
    {
        Admit(call);
        if (pager.Join(_received, page) is not { } request)
        {
            return null;
        }

        // A request that came as a value came from this silo, and so can its answer.
        if (page.Value is not null)
        {
            return Page.Whole(await CallCloudsAsync(request));
        }

        _unsent = new(pager.Split(await CallCloudsAsync(request)));
        return _unsent.Dequeue();
    }

    public Task<Page<BrokerAnswer>> Fetch(int call)
    {
        Admit(call);
        return Task.FromResult(_unsent.Dequeue());
    }

    public Task Release()
    {
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    private async Task<BrokerAnswer> CallCloudsAsync(BrokerRequest request)
    {
        var (header, settlements, openings, pastPrices) = request;
        var (answers, calls) = (new CloudAnswer[_clouds.Length], new Queue<Task<CloudAnswer>>());
        var (answered, last) = (0, 0);
        try
        {
            for (var next = 0; answered < answers.Length; answered++)
            {
                // A traced round calls all at once, so that it can tell which cloud answers last.
                for (; next < answers.Length && (calls.Count < CallsAtOnce || header.IsTraced); next++)
                {
                    calls.Enqueue(_clouds[next].Step(new(header, settlements?[next], openings?[next], pastPrices)));
                }

                if (header.IsTraced && answered == 0)
                {
                    last = Array.IndexOf([.. calls], await Task.WhenEach(calls).LastAsync());
                }

                answers[answered] = await calls.Dequeue();
            }

            return new(answers, _indexes[last]);
        }
        catch (Exception error)
        {
            Task.WhenAll(calls).Ignore();
            return new([], _indexes[answered], Failure.Of(error), error is TimeoutException);
        }
    }

    private void Admit(int call)
    {
        if (call != _calls + 1)
        {
            throw new FailureException(
                _calls == 0 ? "A broker was lost with its silo." : "A broker refused a call that came out of order.",
                FailureKind.Cluster);
        }

        _calls++;
    }
}
