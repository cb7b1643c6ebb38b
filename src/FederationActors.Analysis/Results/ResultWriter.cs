using System.Diagnostics;
using System.Text;
using FederationActors.Actors;

namespace FederationActors.Analysis;

/// <summary>Writes one run's files as it goes. <c>summary.json</c> comes last, and so marks a finished run.</summary>
internal sealed class ResultWriter : IDisposable
{
    private readonly ResultFolder _folder;
    private readonly string _fingerprint;
    private readonly RunInfo _info;
    private readonly Dictionary<string, CsvLog> _logs = [];
    private readonly Stopwatch _clock = Stopwatch.StartNew();

    /// <param name="folder">Where the files go.</param>
    /// <param name="plan">The run.</param>
    /// <param name="silos">How many silos it runs on.</param>
    /// <param name="saved">The point to go on from, or null for the start.</param>
    public ResultWriter(ResultFolder folder, RunPlan plan, int silos, RunProgress? saved)
    {
        if (plan.ResumeId is null)
        {
            plan.Prepare();
        }

        (_folder, _fingerprint) = (folder, plan.Fingerprint());
        _info = saved?.Info.Resumed() ?? RunInfo.Starting(plan.Scenario, silos);
        var rows = new ResultRows(plan.Scenario.Federation);
        try
        {
            Open(ResultFolder.Slots, ResultRows.SlotsHeader, rows.AppendSlots, saved);
            if (plan.Trades)
            {
                Open(ResultFolder.Trades, ResultRows.TradesHeader, rows.AppendTrades, saved);
            }

            folder.Write(ResultFolder.Run, ResultJson.Of(_info with { Seconds = null }));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    private RunInfo InfoSoFar => _info with { Seconds = Math.Round((_info.Seconds ?? 0) + _clock.Elapsed.TotalSeconds, 3) };

    public void Add(SlotRecord record)
    {
        foreach (var log in _logs.Values)
        {
            log.Add(record);
        }
    }

    /// <summary>Makes the run resumable from here. The tally and the rows must stand at the checkpoint's slot.</summary>
    public void Save(Checkpoint checkpoint, RunTally tally)
    {
        var marks = _logs.ToDictionary(log => log.Key, log => log.Value.Mark());
        new SavedRun(new(_fingerprint, checkpoint.Slot, InfoSoFar, tally, marks), checkpoint).Write(_folder);
    }

    public void Finish(Summary summary, RunDetails details)
    {
        _folder.Write(ResultFolder.Details, ResultJson.Of(details));
        _folder.Write(ResultFolder.Run, ResultJson.Of(InfoSoFar));
        _folder.Write(ResultFolder.Summary, ResultJson.Of(summary));
        _folder.Delete(ResultFolder.Checkpoint);
    }

    public void Dispose()
    {
        foreach (var log in _logs.Values)
        {
            log.Dispose();
        }
    }

    private void Open(string name, string header, Action<SlotRecord, StringBuilder> format, RunProgress? saved)
    {
        if (saved is null)
        {
            _folder.Delete(name);
        }

        _logs[name] = saved is null
            ? CsvLog.Create(_folder[name], header, format)
            : CsvLog.Reopen(_folder[name], saved.Logs[name], format) ?? throw new InputException(
                _folder[name], $"the rows before slot {saved.Slot} are missing or were changed", SavedRun.StartOver(_folder));
    }
}
