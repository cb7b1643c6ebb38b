using FederationActors.Core;
using FederationActors.Traces.Calendar;
using FederationActors.Traces.Tables;

namespace FederationActors.Traces;

/// <summary>What there is to tell of one source: facts for <c>check</c>, and warnings for every command.</summary>
internal sealed class TraceNotes
{
    public OrderedDictionary<string, object> Facts { get; } = [];

    /// <summary>Sentences that go on from the file's name.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Null if the trace has no dates.</summary>
    public SourceDates? Dates { get; set; }

    /// <summary>The slots that the trace covers and the error to raise, if those are too few.</summary>
    public (long Slots, InputException Error)? Shortfall { get; private set; }

    /// <summary>Holds the error back, so that the shortest trace is the one that says how long the run may be.</summary>
    public void EndsEarly(long slots, InputException error) => Shortfall = (slots, error);

    public void AddFact(string key, string text) => Facts[key] = text;

    public void AddFact(string key, long count) => Facts[key] = count;

    public void AddFact(string key, double number) => Facts[key] = number;

    public void AddFactIfAny(string key, long count)
    {
        if (count > 0)
        {
            AddFact(key, count);
        }
    }

    public void AddFactsOf(TraceTable table)
    {
        AddFactIfAny("files", table.Files > 1 ? table.Files : 0);
        AddFact("rows", table.Rows);
    }

    public void AddAll(TraceNotes others)
    {
        others.Facts.ToList().ForEach(fact => Facts[fact.Key] = fact.Value);
        Warnings.AddRange(others.Warnings);
    }

    public void WarnIf(bool condition, string sentence)
    {
        if (condition)
        {
            Warnings.Add(sentence);
        }
    }
}
