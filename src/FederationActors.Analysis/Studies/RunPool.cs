using FederationActors.Actors.Client;
using FederationActors.Analysis.Runs;
using FederationActors.Reports;

namespace FederationActors.Analysis.Studies;

/// <summary>Where a long study tells how far it is.</summary>
internal interface IProgressView
{
    /// <summary>False in a log, which gets a line for each run instead.</summary>
    bool ShowsProgressBars { get; }

    void Note(string line);

    /// <summary>Does some work behind a progress bar. The work calls its argument once for each step done.</summary>
    Task<T> WithProgress<T>(string label, long steps, Func<Action, Task<T>> work);
}

/// <summary>Does the runs of a sweep or a coalition study, several at a time.</summary>
internal sealed class RunPool(Cluster cluster, int atOnce, IProgressView progress, CancellationToken cancel)
{
    /// <summary>Does one run with <paramref name="simulate"/>, keeps what came of it, and gives its line for the log.</summary>
    public delegate Task<string> Job<in T>(T run, Func<Simulation, Task<Summary>> simulate);

    public CancellationToken Cancel => cancel;

    /// <param name="pending">The runs that are not finished yet.</param>
    /// <param name="all">How many there are with the finished ones.</param>
    /// <param name="slotsOf">A run's length.</param>
    /// <param name="job">Is called from any thread. If it throws, the other runs are stopped.</param>
    public Task RunAsync<T>(IReadOnlyCollection<T> pending, int all, Func<T, long> slotsOf, Job<T> job)
    {
        var (ended, printing) = (all - pending.Count, new Lock());
        if (ended > 0)
        {
            progress.Note($"Skipping {Format.Part(ended, all, "run")}, finished earlier.");
        }

        return progress.WithProgress(Format.Count(pending.Count, "run"), pending.Sum(slotsOf), async step =>
        {
            var options = new ParallelOptions { MaxDegreeOfParallelism = atOnce, CancellationToken = cancel };
            await Parallel.ForEachAsync(pending, options, async (run, stop) =>
            {
                var line = await job(run, simulation => simulation.RunAsync(cluster, _ => step(), stop));
                if (!progress.ShowsProgressBars)
                {
                    lock (printing)
                    {
                        progress.Note($"[{++ended}/{all}] {line}");
                    }
                }
            });
            return ended;
        });
    }
}
