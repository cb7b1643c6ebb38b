namespace FederationActors.Actors;

/// <summary>Counts a run's failures since it last moved on, and ends it when there have been enough.</summary>
internal sealed class Setbacks(TimeSpan patience, Action<string> warn)
{
    public const int TriesPerCloud = 3;

    private static readonly TimeSpan ShortestPause = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(1);

    private TimeSpan _lost;
    private int _cloudFailures;

    public void Overcome() => (_lost, _cloudFailures) = (TimeSpan.Zero, 0);

    /// <summary>Returns after a pause if the run is to be tried again, and throws if not.</summary>
    /// <param name="failure">What went wrong.</param>
    /// <param name="slot">The slot that the run waits for.</param>
    /// <param name="took">How long the failed step took. Replays are not held against a run, however long they take.</param>
    /// <param name="cancel">Ends the pause.</param>
    public async Task SufferAsync(RunFailure failure, int slot, TimeSpan took, CancellationToken cancel)
    {
        var first = _lost == TimeSpan.Zero;
        var pause = TimeSpan.FromTicks(Math.Clamp(_lost.Ticks, ShortestPause.Ticks, LongestPause.Ticks));

        // No single step uses up the patience, since it may only seem long because this process was suspended.
        _lost += pause + TimeSpan.FromTicks(failure.Blame == Blame.Cluster ? Math.Min(took.Ticks, patience.Ticks / 3) : 0);
        switch (failure.Blame)
        {
            case Blame.Input or Blame.Run:
                throw failure.ToException();
            case Blame.Cloud when ++_cloudFailures == TriesPerCloud:
                throw new RunException($"{failure.Message.TrimEnd('.')}. Gave up after {TriesPerCloud} tries.");
            case Blame.Cluster when _lost > patience:
                throw new RunException(
                    $"The cluster has been failing for {patience.TotalSeconds:0} s at slot {slot}: {Gist(failure)}");
        }

        if (first)
        {
            warn($"Recovering at slot {slot}: {Gist(failure)}");
        }

        await Task.Delay(pause, cancel);
    }

    /// <summary>Orleans' messages go on for lines, with whole stack traces in them.</summary>
    private static string Gist(RunFailure failure) =>
        failure.Message.Split('\n')[0].TrimEnd() is var line && line.Length > 240 ? $"{line[..240]}..." : line;
}
