using System.Globalization;

namespace FederationActors.Solvers;

/// <summary>The paper's Algorithm 2: fractional VCG, scaled by 1 − δ and written as a lottery over whole jobs.</summary>
internal sealed class LaviSwamyMechanism(Choice settings) : IMechanism
{
    private const string Delta = "delta";
    private const string Method = "decomposition";
    private const string Gap = "gap";
    private const string Auto = "auto";
    private const string Paper = "paper";
    private const string ByEllipsoid = "ellipsoid";

    /// <summary>Half of any optimum decomposes, so no rule needs to scale by more.</summary>
    private const double SafeDelta = 0.5;

    public static SizeLimit ColumnsLimit { get; } = new("lavi-swamy", Bids: 2000, Sellers: 200, Pairs: 50_000);

    public static SizeLimit EllipsoidLimit { get; } = new(
        "lavi-swamy with decomposition: ellipsoid", Bids: 16, Sellers: 8, Pairs: 128);

    public static MechanismKind Kind { get; } = new("lavi-swamy", choice => new LaviSwamyMechanism(choice))
    {
        Settings =
        [
            new(Delta, Auto) { Words = [Auto, Paper], Range = (0, 1) },
            new(Method, "columns") { Words = ["columns", ByEllipsoid] },
            new(Gap, null) { Range = (0, 1e30) },
        ],
        Prepare = Prepare,
        Warnings = Warnings,
    };

    public Clearing Clear(Market market, Draws draws)
    {
        var order = MeritOrder.Of(market, draws);
        LimitOf(settings).Check(order);
        var auction = FractionalAuction.Of(order);
        var delta = ChooseDelta(market, auction.Welfare);
        var packing = new Packing(market, auction.Shares.Select(share => (share.Bid, share.Seller)));
        var decomposition = new Decomposition(
            packing, Array.ConvertAll(auction.Shares, share => (1 - delta) * share.Vms / market.Bids[share.Bid].Vms));
        var byEllipsoid = settings.Word(Method) == ByEllipsoid;
        var lottery = Stages.Decompose(() => byEllipsoid ? decomposition.ByEllipsoid() : decomposition.ByColumns())
            ?? throw new InputException(
                $"mechanism.{Delta}",
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"with delta {delta:G6}, the optimum of slot {draws.Slot} does not decompose into a lottery over whole jobs"),
                "Use delta: auto, which always does, or a larger number");
        Outcome OutcomeAt(int index) => auction.Settle(market, packing.Awards(lottery[index].Allocation));
        return new([.. lottery.Select(ticket => ticket.Weight)], OutcomeAt)
        {
            Relaxation = auction.Welfare,
            Delta = delta,
        };
    }

    private static SizeLimit LimitOf(Choice choice) => choice.Word(Method) == ByEllipsoid ? EllipsoidLimit : ColumnsLimit;

    private static Choice Prepare(Federation federation)
    {
        var choice = federation.Mechanism;
        LimitOf(choice).Check(federation);
        return choice.Word(Delta) == Paper && choice.Word(Gap) is null
            ? choice.With(Gap, ApproximationPromise.GapOf(federation))
            : choice;
    }

    private static IEnumerable<string> Warnings(Federation federation)
    {
        var choice = federation.Mechanism;
        if (choice.Word(Delta) == Paper)
        {
            yield return "delta: paper depends on the bids, so under it a lie can pay.";
        }
        else if (choice.Word(Gap) is not null)
        {
            yield return "gap has no effect without delta: paper.";
        }

        if (choice.Word(Delta) == Paper || choice.Number(Delta) < SafeDelta)
        {
            yield return $"delta: {choice.Word(Delta)} may not decompose when a cloud has few free VMs, which stops the run. "
                + "delta: auto always decomposes.";
        }
    }

    private double ChooseDelta(Market market, double welfare)
    {
        if (settings.Word(Delta) == Paper)
        {
            var gap = settings.Number(Gap) ?? throw new InputException(
                $"mechanism.{Gap}",
                "delta: paper is gap / W, and no gap is given",
                "Add gap, which is the paper's C/V, or use delta: auto");
            return welfare > 0 ? Math.Min(SafeDelta, gap / welfare) : SafeDelta;
        }

        var smallestOffer = market.Asks.Select(ask => ask.Vms).Where(vms => vms > 0).DefaultIfEmpty(1).Min();
        return settings.Number(Delta) ?? Math.Min(SafeDelta, (double)market.MaxVms / smallestOffer);
    }
}
