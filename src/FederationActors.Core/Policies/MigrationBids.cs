namespace FederationActors.Core.Policies;

/// <summary>Bids for running jobs, at what moving one would save in this slot: g(β_host − λ_host·φ).</summary>
internal static class MigrationBids
{
    /// <param name="cloud">The jobs' owner.</param>
    /// <param name="bids">Takes them, after its last bid for waiting jobs.</param>
    /// <param name="spreadsEgress">Spreads the cost of moving over the slots that a job has left.</param>
    public static void Add(CloudView cloud, IList<JobBid> bids, bool spreadsEgress = false)
    {
        var cohorts = cloud.Running;
        var (types, floor) = (cloud.JobTypes, cloud.Floor);
        double SavingPerVm(in Cohort cohort, in HostRate rate) =>
            rate.Price - (rate.EgressPerGb * types[cohort.Type].MigrationGb / (spreadsEgress ? cohort.SlotsLeft : 1));

        for (int next = 0, end = 0; next < cohorts.Length; next = end)
        {
            // A bid's luck in a tie comes from its place among those with one host, so only their last may be kept back.
            var (rate, sent) = (cloud.Rates[cohorts[next].Host], next);
            for (; end < cohorts.Length && cohorts[end].Host == rate.Host; end++)
            {
                sent = SavingPerVm(cohorts[end], rate) > floor ? end + 1 : sent;
            }

            while (next < sent)
            {
                var (first, jobs) = (cohorts[next], cohorts[next++].Jobs);
                for (; !spreadsEgress && next < sent && cohorts[next].Type == first.Type; next++)
                {
                    jobs += cohorts[next].Jobs;
                }

                bids.Add(new(first.Type, jobs, types[first.Type].Vms * SavingPerVm(first, rate), first.Host));
            }
        }
    }
}
