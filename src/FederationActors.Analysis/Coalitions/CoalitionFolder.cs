using System.Text.Json;
using FederationActors.Core;
using FederationActors.Reports;
using FederationActors.Results.Coalitions;
using FederationActors.Results.Folders;

namespace FederationActors.Analysis.Coalitions;

/// <summary>
/// A coalition study's folder. Its journal has a line for each finished run, under one that tells what made them, so that
/// the same command goes on from there.
/// </summary>
internal sealed class CoalitionFolder(ResultFolder folder, CoalitionPlan plan, bool force)
{
    private const string Journal = ResultFolder.Journal;

    private static readonly string[] OwnFiles = [ResultFolder.Coalitions, Journal];

    private static readonly JsonSerializerOptions OneLine = new(ResultJson.Options)
    {
        WriteIndented = false,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    private readonly Lock _writing = new();

    private string Heading => $"{KnownFile.JournalStart}{ResultJson.Version} {plan.Fingerprint}";

    /// <summary>Refuses to go on if any earlier result would be lost, unless forced. It writes nothing.</summary>
    public void CheckFree(IEnumerable<string> inputs)
    {
        var heading = folder.Has(Journal) ? File.ReadLines(folder[Journal]).FirstOrDefault() : null;
        var isOurs = heading?.StartsWith(KnownFile.JournalStart, StringComparison.Ordinal) is true;
        if (isOurs && heading != Heading && !force)
        {
            throw new InputException(
                folder[Journal],
                "these subsets were run with other settings or traces, or by another build of fedsim",
                "Name another folder, or add --force to run everything again");
        }

        string[] replaced = [.. OwnFiles, ResultFolder.Report, ResultFolder.Warnings];
        var goesOn = isOurs && !EarlierResults.Files(folder)
            .Except([.. replaced.Select(name => folder[name]), .. new FigureFolder(folder).OwnFiles()])
            .Any();
        folder.CheckReplaceable(force || goesOn, inputs, isOurs ? [] : OwnFiles);
    }

    /// <summary>If forced, what <see cref="ResultFolder.Clear"/> left for being damaged goes too.</summary>
    public void Begin()
    {
        Array.ForEach(force ? OwnFiles : [], folder.Delete);
        TidyJournal();
    }

    /// <summary>A line that a crash has cut short counts as not run.</summary>
    public List<SubsetRun> Finished() => folder.Has(Journal)
        ? [.. File.ReadLines(folder[Journal]).Skip(1).Select(Parse).OfType<SubsetRun>().DistinctBy(run => run.Key)]
        : [];

    public void Add(SubsetRun run)
    {
        lock (_writing)
        {
            File.AppendAllText(folder[Journal], Line(run));
        }
    }

    public void Write(CoalitionResults results, IEnumerable<string> warnings)
    {
        TidyJournal();
        folder.Write(ResultFolder.Coalitions, ResultJson.Of(results));
        HtmlReport.WriteWith(folder, warnings);
    }

    private static string Line(SubsetRun run) => $"{JsonSerializer.Serialize(run, OneLine)}\n";

    private static SubsetRun? Parse(string line)
    {
        try
        {
            return JsonSerializer.Deserialize<SubsetRun>(line, OneLine);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>Leaves whole lines only, in an order that does not depend on which run ended first.</summary>
    private void TidyJournal() => folder.Write(
        Journal, $"{Heading}\n{string.Concat(Finished().OrderBy(run => run.Key, StringComparer.Ordinal).Select(Line))}");
}
