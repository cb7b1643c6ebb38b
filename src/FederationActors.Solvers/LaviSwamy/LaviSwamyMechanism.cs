using System.Globalization;
using FederationActors.Core;
using FederationActors.Core.Kinds;
using FederationActors.Core.Markets;
using FederationActors.Core.Model;
using FederationActors.Solvers.Theory;

namespace FederationActors.Solvers.LaviSwamy;

/// <summary>The paper's Algorithm 2: fractional VCG, scaled by 1 − δ and written as a lottery over whole jobs.</summary>
internal sealed class LaviSwamyMechanism(Choice settings) : IMechanism
{
    private const string Delta = "delta";
    private const string Method = "decomposition";
    private const string Gap = "gap";
    private const string Auto = "auto";
    private const string Paper = "paper";
    private const string ByEllipsoid = "ellipsoid";
    private const string ByRounding = "rounding";

    private const string RoundingRule =
        "lavi-swamy uses decomposition: rounding when asked to, and past the limits of columns. "
        + "It leaves out each ask of fewer VMs than the largest job's divided by delta.";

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
            new(Method, "columns") { Words = ["columns", ByEllipsoid, ByRounding] },
            new(Gap, null) { Range = (0, 1e30) },
        ],
        Prepare = Prepare,
        Warnings = Warnings,
    };

    public Clearing Clear(Market market, Draws draws)
    {
        var order = MeritOrder.Of(market, draws);
        if (Rounds(settings, limit => limit.Excess(order)))
        {
            return RoundedAuction.Clear(order, settings.Number(Delta) ?? RoundedAuction.AutoDelta(market), draws);
        }

        var auction = FractionalAuction.Of(order);
        var delta = ChooseDelta(market, auction.Welfare);
        var decomposition = new Decomposition(auction.Space, auction.Scaled(delta));
        var byEllipsoid = settings.Word(Method) == ByEllipsoid;
        var lottery = Stages.Decompose(() => byEllipsoid ? decomposition.ByEllipsoid() : decomposition.ByColumns())
            ?? throw new InputException(
                $"mechanism.{Delta}",
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"with delta {delta:G6}, the optimum of slot {draws.Slot} does not decompose into a lottery over whole jobs"),
                "Use delta: auto, which always does, or a larger number");
        return auction.Lottery(delta, [.. lottery.Select(ticket => ticket.Weight)], index => lottery[index].Allocation);
    }

    /// <summary>What a user should know of how one market is cleared.</summary>
    public static IEnumerable<string> Warnings(Choice choice, Market market, Draws draws)
    {
        if (choice.Name == Kind.Name && Rounds(choice, limit => limit.Excess(MeritOrder.Of(market, draws))))
        {
            var smallest = RoundedAuction.SmallestAsk(market.MaxVms, choice.Number(Delta) ?? RoundedAuction.AutoDelta(market));
            if (market.Asks.Count(ask => ask.Vms > 0 && ask.Vms < smallest) is > 0 and var leftOut)
            {
                yield return $"{RoundingRule} That is {leftOut} of this market's {market.Asks.Length} asks.";
            }
        }
    }

    /// <summary>Whether the method is rounding, by name or because the size is past the limits of column generation.</summary>
    /// <param name="choice">The mechanism's settings.</param>
    /// <param name="excess">How the market or the scenario exceeds a limit, or null if it does not.</param>
    private static bool Rounds(Choice choice, Func<SizeLimit, string?> excess)
    {
        if (choice.Word(Method) == ByEllipsoid)
        {
            SizeLimit.Refuse(excess(EllipsoidLimit));
            return false;
        }

        var reason = choice.Word(Method) == ByRounding ? $"{Method} is {ByRounding}" : excess(ColumnsLimit);
        return reason is not null && (choice.Word(Delta) == Paper || choice.Number(Delta) == 0)
            ? throw new InputException(
                $"mechanism.{Delta}",
                $"{reason}, and rounding cannot work with delta: {choice.Word(Delta)}",
                "Use delta: auto or a number above 0, or the vcg mechanism")
            : reason is not null;
    }

    private static Choice Prepare(Federation federation)
    {
        var choice = federation.Mechanism;
        if (Rounds(choice, limit => limit.Excess(federation)))
        {
            return CloudsLeftOut(federation) == federation.Clouds.Length
                ? throw new InputException(
                    "mechanism",
                    "under rounding no cloud could sell, since each has fewer VMs than the largest job's divided by delta",
                    "Use a larger delta, larger clouds or the vcg mechanism")
                : choice.With(Method, ByRounding);
        }

        return choice.Word(Delta) == Paper && choice.Word(Gap) is null
            ? choice.With(Gap, ApproximationPromise.GapOf(federation))
            : choice;
    }

    private static int CloudsLeftOut(Federation federation)
    {
        var smallest = RoundedAuction.SmallestAsk(federation.Rules().MaxVms, federation.Mechanism.Number(Delta) ?? SafeDelta);
        return federation.Clouds.Count(cloud => cloud.Vms < smallest);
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

        if (choice.Word(Method) == ByRounding)
        {
            var never = CloudsLeftOut(federation);
            yield return RoundingRule + (never > 0 ? $" So {never} of the {federation.Clouds.Length} clouds never sell." : "");
            yield break;
        }

        if (choice.Word(Method) != ByEllipsoid && ColumnsLimit.MayBeReached(federation))
        {
            yield return $"{RoundingRule} A slot with many bids for running jobs can pass those limits here.";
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
