using FederationActors.Core;
using FederationActors.Traces.Tables;
using FederationActors.Traces.Workloads;

namespace FederationActors.Traces;

/// <summary>What a trace needs to know of the run that it is read for.</summary>
/// <param name="Slots">The run's length.</param>
/// <param name="JobTypes">The types that arrivals must be fitted to, or null if the arrivals give the types.</param>
internal record TraceContext(int Slots, JobType[]? JobTypes)
{
    /// <summary>The time of slot 0, if it is set, in ticks of UTC.</summary>
    public long? Start { get; init; }

    /// <summary>The names of all the run's clouds. They must be set before a file is read.</summary>
    public IReadOnlyList<string> Clouds { get; set; } = [];

    /// <summary>The job types by shape, unless the arrivals give them.</summary>
    public JobTypeIndex? ListedTypes => JobTypes is null ? null : field ??= new(JobTypes);
}

/// <summary>Asks for a series over the run's slots.</summary>
internal abstract class TraceRequest(string kind, TraceSource source, TraceContext context)
{
    /// <summary>What messages call the series: <c>prices</c>, <c>carbon</c> or <c>arrivals</c>.</summary>
    public string Kind => kind;

    public TraceSource Source => source;

    public TraceContext Context => context;

    public string File => source.Name;

    public Filter Where => source.Where;

    /// <summary>Null to tell it from the content.</summary>
    public virtual string? Format => source["format"];

    public TimeZoneInfo? TimeZone { get; init; }

    /// <summary>The instant of the trace that is read as slot 0 in place of the run's start, in ticks of UTC.</summary>
    public long? OwnFrom { get; init; }

    /// <summary>Multiplies each price, or the number of jobs.</summary>
    public required double Scale { get; init; }

    /// <summary>The slots of a tidy file that the run reaches into.</summary>
    public virtual int Reach => context.Slots;

    /// <summary>Equal for requests that one pass over the files can serve.</summary>
    public string PassSignature => SignatureWithout(OwnKeys);

    /// <summary>Among those, equal for requests for which a format keeps the same.</summary>
    public virtual string Selection => Where.Signature;

    /// <summary>Equal for requests that give the same.</summary>
    public virtual string Signature => field ??= SignatureWithout([]);

    /// <summary>The settings in which requests may differ and still share a pass.</summary>
    protected abstract string[] OwnKeys { get; }

    public InputException Error(string key, string cause, string mend) => source.Error(key, cause, mend);

    /// <summary>All the files that are read for it.</summary>
    public virtual string[] Paths() => source.Paths();

    /// <summary>Refuses settings that this format has no use for, since the user expects them to change something.</summary>
    public void Refuse(string format, params string[] keys)
    {
        if (Array.Find(keys, source.Settings.ContainsKey) is { } stray)
        {
            throw Error(stray, $"'{stray}' does not apply to {File}, whose format is {format}", "Remove it, or set 'format'");
        }
    }

    protected string SignatureWithout(string[] keys) => TraceSource.Signature(
        source.Settings.Keys.Except(keys).Order(StringComparer.Ordinal).SelectMany(key => new[] { key, source.Settings[key] }));
}
