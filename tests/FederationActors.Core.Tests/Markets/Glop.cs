using Google.OrTools.LinearSolver;

namespace FederationActors.Core.Tests;

/// <summary>The paper's relaxed winner determination, with a variable per bid and seller, solved by a general solver.</summary>
internal static class Glop
{
    public static double Welfare(Market market, int reserveVms, int without = -1)
    {
        using var solver = Solver.CreateSolver("GLOP");
        var supplies = market.Asks.Select((ask, cloud) => solver.MakeConstraint(0, cloud == without ? 0 : Math.Max(0, ask.Vms - reserveVms))).ToList();
        foreach (var bid in market.Bids.Where(bid => bid.Cloud != without))
        {
            var demand = solver.MakeConstraint(0, bid.Jobs);
            foreach (var (ask, supply) in market.Asks.Zip(supplies))
            {
                var jobs = solver.MakeNumVar(0, double.PositiveInfinity, "");
                demand.SetCoefficient(jobs, 1);
                supply.SetCoefficient(jobs, bid.Vms);
                solver.Objective().SetCoefficient(jobs, bid.Price - (bid.Vms * ask.Price));
            }
        }

        solver.Objective().SetMaximization();
        Assert.Equal(Solver.ResultStatus.OPTIMAL, solver.Solve());
        return solver.Objective().Value();
    }
}
