using System.Diagnostics;

namespace FederationActors.Analysis;

/// <summary>Writes one run's files as it goes. <c>summary.json</c> comes last, and so marks a finished run.</summary>
internal sealed class ResultWriter : IDisposable
{
    private readonly ResultFolder _folder;
    private readonly RunInfo _info;
    private readonly List<CsvLog> _logs = [];
    private readonly Stopwatch _clock = Stopwatch.StartNew();

    public ResultWriter(ResultFolder folder, Scenario scenario, bool trades, int silos)
    {
        (_folder, _info) = (folder, RunInfo.Starting(scenario, silos));
        var rows = new ResultRows(scenario.Federation);
        folder.Clear();
        _logs.Add(new(folder[ResultFolder.Slots], ResultRows.SlotsHeader, rows.AppendSlots));
        if (trades)
        {
            _logs.Add(new(folder[ResultFolder.Trades], ResultRows.TradesHeader, rows.AppendTrades));
        }

        folder.Write(ResultFolder.Scenario, YamlText.Of(scenario.Resolved));
        folder.Write(ResultFolder.Run, ResultJson.Of(_info));
    }

    public void Add(SlotRecord record) => _logs.ForEach(log => log.Add(record));

    public void Finish(Summary summary, RunDetails details)
    {
        _folder.Write(ResultFolder.Details, ResultJson.Of(details));
        _folder.Write(ResultFolder.Run, ResultJson.Of(_info with { Seconds = Math.Round(_clock.Elapsed.TotalSeconds, 3) }));
        _folder.Write(ResultFolder.Summary, ResultJson.Of(summary));
    }

    public void Dispose() => _logs.ForEach(log => log.Dispose());
}
