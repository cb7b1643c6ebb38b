using FederationActors.Core.Clouds;
using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Core.Policies;
using FederationActors.Core.Rounds;
using FederationActors.Core.Strategies;

namespace FederationActors.Core.Forward;

/// <summary>A cloud on the forward market: as a host it keeps a calendar of VMs sold, and as an owner its bookings.</summary>
internal sealed class ForwardCloud : Cloud
{
    private const int SlotsOfPastPrices = 14 * 24;

    private static readonly PriceForecast Forecaster = new(DayWeight: 0.9, Persistence: 0.92);

    private readonly bool _trades;

    // By slot, from the present one on.
    private readonly long[] _soldVms;
    private readonly double[] _payments;
    private readonly double[] _costs;

    private readonly List<Booking> _bookings = [];
    private OrderHistory[] _histories;
    private double[] _scarcity = [];

    // What stands behind each order of this slot's offer.
    private readonly List<(JobQueue Queue, Batch Batch)> _ordered = [];
    private ForwardOffer _offer = new([], [], [], [], []);

    public ForwardCloud(int index, CloudSpec spec, RunRules rules, Catalog catalog)
        : base(index, spec, rules, catalog)
    {
        _trades = rules.Mechanism.Trades();
        var slots = ForwardMarket.Horizon(rules);
        (_soldVms, _payments, _costs) = (new long[slots], new double[slots], new double[slots]);
        _histories = [.. spec.Queues.Select(ReachOf).Distinct().Select(OrderHistory.Empty)];
    }

    /// <summary>The jobs behind each order of the last offer.</summary>
    public IReadOnlyList<(JobQueue Queue, Batch Batch)> Ordered => _ordered;

    /// <summary>The contracts for its jobs that have not started.</summary>
    public IReadOnlyList<Booking> Bookings => _bookings;

    public override CloudSnapshot Snapshot() =>
        base.Snapshot() with { Forward = new([.. _bookings], [.. _soldVms], [.. _payments], _histories, _scarcity) };

    protected override void Restore(CloudSnapshot snapshot)
    {
        base.Restore(snapshot);
        (var bookings, var soldVms, var payments, _histories, _scarcity) = snapshot.Forward!;
        _bookings.AddRange(bookings);
        soldVms.CopyTo(_soldVms, 0);
        payments.CopyTo(_payments, 0);
    }

    protected override Report Value()
    {
        _ordered.Clear();
        foreach (var queue in JobQueues.Used)
        {
            for (var batch = 0; batch < queue.Batches.Count; batch++)
            {
                _ordered.Add((queue, queue.Batches[batch]));
            }
        }

        // A strategy sees the curve as one ask, and what it does to that ask is done to every slot.
        ForecastCosts();
        return new(
            new(Spec.Vms - _soldVms.Min(), _costs.Average(Math.Abs)),
            [.. _ordered.Select(each => new Bid(Index, each.Queue.Type.Vms, each.Batch.Jobs, each.Queue.DropPenalty))]);
    }

    protected override Offer MakeOffer(Report truth, Report report)
    {
        var (trueAsk, ask) = (truth.Ask, report.Ask);
        var freeVms = Array.ConvertAll(
            _soldVms, sold => ask.Vms == trueAsk.Vms ? Spec.Vms - sold : (Spec.Vms - sold) * ask.Vms / trueAsk.Vms);
        var asks = Array.ConvertAll(
            _costs, cost => trueAsk.Price > 0 ? Distortions.Scale(cost, ask.Price / trueAsk.Price) : ask.Price);
        Require(Array.TrueForAll(asks, double.IsFinite), "asked a price that is not a finite number");
        var orders = Orders(report.Bids);
        var newOrders = Array.FindAll(orders, order => order.Terms.Slack == Spec.Control.MaxDelay - 1);
        _histories = Array.ConvertAll(_histories, history => history.After(Slot, Spec.Vms, newOrders));
        return _offer = new(freeVms, asks, orders, _histories, _scarcity);
    }

    protected override Service Apply(Settlement settlement, List<Cohort> placed)
    {
        var signed = (ForwardSettlement)settlement;
        _scarcity = signed.Scarcity;
        var gain = Sell(signed) + signed.Contracts.Sum(Book);
        var (started, trades) = (0L, signed.ReportsTrades ? new List<Trade>() : null);
        foreach (var (_, arrivalSlot, egress, trade) in _bookings.Where(booking => booking.StartSlot == Slot))
        {
            placed.Add(new(trade.Seller, trade.Type, Rules.JobTypes[trade.Type].Duration, trade.Jobs));
            Ledger.AddEgress(trade.Jobs * egress);
            Delays.Add(Slot - arrivalSlot, trade.Jobs);
            started += trade.Jobs;
            trades?.Add(trade);
        }

        _bookings.RemoveAll(booking => booking.StartSlot == Slot);
        JobQueues.Used.ForEach(queue => Ledger.AddDropped(queue, queue.DropExpired(Slot)));
        var (hostedVms, payment) = (Advance(_soldVms), Advance(_payments));
        return new(started, hostedVms, hostedVms, payment, gain)
        {
            BookedJobs = _bookings.Sum(booking => booking.Trade.Jobs),
            Quote = new(_offer.Asks[0], signed.Premium, _soldVms.Sum()),
            Trades = trades?.ToArray(),
        };
    }

    /// <summary>Takes the present slot off a calendar.</summary>
    private static T Advance<T>(T[] calendar)
        where T : struct
    {
        var present = calendar[0];
        calendar.AsSpan(1).CopyTo(calendar);
        calendar[^1] = default;
        return present;
    }

    /// <summary>Without trade every job stays at home, so no rule matters.</summary>
    private int ReachOf(QueueRules rules) => _trades ? rules.Reach : Places.Anywhere;

    private void ForecastCosts()
    {
        var known = Math.Min(Rules.Slots, Slot + (Spec.Foresight ?? 0) + 1);
        var published = Math.Min(known - Slot, _costs.Length);
        Spec.Prices.AsSpan(Slot, published).CopyTo(_costs);
        Forecaster.Extend(Spec.Prices.AsSpan(Math.Max(0, known - SlotsOfPastPrices)..known), _costs.AsSpan(published));
    }

    private Order[] Orders(ReadOnlySpan<Bid> bids)
    {
        var orders = new Order[bids.Length];
        var (maxDelay, isEager) = (Spec.Control.MaxDelay!.Value, Spec.Policy.Name == EagerPolicy.Kind.Name);
        for (var i = 0; i < orders.Length; i++)
        {
            var (queue, slack) = (_ordered[i].Queue, _ordered[i].Batch.ArrivalSlot + maxDelay - Slot);
            var terms = new OrderTerms(queue.Type.Vms, queue.Type.Duration, slack, bids[i].Price, isEager, ReachOf(queue.Rules));
            orders[i] = new(terms, bids[i].Jobs);
        }

        return orders;
    }

    /// <summary>Enters sales and payments in the calendars, and returns what they are expected to bring.</summary>
    private double Sell(ForwardSettlement signed)
    {
        var gain = 0.0;
        for (var slot = 0; slot < signed.SoldVms.Length; slot++)
        {
            _soldVms[slot] += signed.SoldVms[slot];
            _payments[slot] += signed.Payments[slot];
            gain -= (signed.SoldVms[slot] * _costs[slot]) + signed.Payments[slot];
            if (_soldVms[slot] > Spec.Vms)
            {
                throw Invariants.Broken(Slot, $"cloud '{Spec.Name}' has sold more VMs than it has for slot {Slot + slot}");
            }
        }

        return gain;
    }

    /// <summary>Moves a contract's jobs from their queue to the bookings, and returns their true worth.</summary>
    private double Book(Contract contract)
    {
        var (queue, batch) = _ordered[contract.Order];
        queue.Take(batch.ArrivalSlot, contract.Jobs);
        _bookings.Add(new(Slot + contract.Wait, batch.ArrivalSlot, contract.Egress, new(
            Index, contract.Host, Core.Bid.NoHost, queue.Index, contract.Jobs, _offer.Orders[contract.Order].Terms.Limit,
            contract.MeanAsk, new(Slot, contract.Price))));
        return contract.Jobs * (queue.DropPenalty - contract.Egress);
    }
}
