using FederationActors.Core;

namespace FederationActors.Traces.Workloads;

/// <summary>Asks for the jobs that arrive in each slot.</summary>
internal sealed class ArrivalRequest(TraceSource source, TraceContext context) : TraceRequest("arrivals", source, context)
{
    /// <summary>The mend for a <c>from</c> on a trace with no dates.</summary>
    public const string UseSkip = "Remove 'from', and pass over slots with 'skip'";

    public static string[] ColumnKeys { get; } = ["submit", "start", "end", "duration", "size"];

    public static string[] UnitKeys { get; } = ["timeUnit", "durationUnit"];

    /// <summary>The settings that only a general job table has use for.</summary>
    public static string[] TableKeys { get; } = [.. ColumnKeys, .. UnitKeys, "timeZone", "dateOrder"];

    // Whoever names the columns wants them read so, even in a file of a known format.
    public override string? Format =>
        base.Format ?? (ColumnKeys.Concat(UnitKeys).Any(Source.Settings.ContainsKey) ? "table" : null);

    /// <summary>The first slot of the run with no arrivals.</summary>
    public required int Until { get; init; }

    /// <summary>The slots of the trace that come before slot 0.</summary>
    public required int Skip { get; init; }

    public string? Oversize => Source["oversize"];

    /// <summary>Google's task events.</summary>
    public TraceSource? Tasks => Source["tasks"] is not { } path ? null : Source with
    {
        Settings = Source.Settings.ExceptBy(["file", "sheet"], pair => pair.Key).Append(new("file", path)).ToDictionary(),
        PlaceOf = _ => Source.PlaceOf("tasks"),
    };

    public override int Reach => Skip + Until;

    protected override string[] OwnKeys => ["where", "from", "skip", "scale", "oversize", "until"];

    public override string[] Paths()
    {
        var jobs = base.Paths();
        try
        {
            return [.. jobs, .. Tasks?.Paths() ?? []];
        }
        catch (InputException)
        {
            // The format reports missing task events, once it is known to take any.
            return jobs;
        }
    }
}
