using FederationActors.Actors;

namespace FederationActors.Analysis;

/// <summary>The client's side of a checkpoint.</summary>
/// <param name="Fingerprint">Of the run that it belongs to.</param>
/// <param name="Slot">The next slot to run.</param>
/// <param name="Info">With the time taken so far.</param>
/// <param name="Tally">Of all slots before it.</param>
/// <param name="Logs">How far each CSV file had grown, by its name.</param>
internal sealed record RunProgress(string Fingerprint, int Slot, RunInfo Info, RunTally Tally, Dictionary<string, LogMark> Logs);

/// <summary>The content of <c>checkpoint.bin</c>. It holds the clouds' state too, so a run can be resumed on any silos.</summary>
internal sealed record SavedRun(RunProgress Progress, Checkpoint Checkpoint)
{
    public static string StartOver(ResultFolder folder) =>
        $"Delete {folder[ResultFolder.Checkpoint]}, and resume will start this run from slot 0";

    public static SavedRun Read(ResultFolder folder, string fingerprint)
    {
        var path = folder[ResultFolder.Checkpoint];
        var (progress, clouds) = SealedFile.Read<RunProgress>(path, StartOver(folder));
        return progress.Fingerprint == fingerprint
            ? new(progress, new(progress.Slot, Array.ConvertAll(clouds, bytes => new SealedSnapshot(bytes))))
            : throw new InputException(path, "this checkpoint is of another run", StartOver(folder));
    }

    public void Write(ResultFolder folder) =>
        SealedFile.Write(folder, ResultFolder.Checkpoint, Progress, Checkpoint.Clouds.Select(cloud => cloud.Bytes));
}
