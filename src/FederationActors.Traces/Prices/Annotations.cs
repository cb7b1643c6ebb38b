namespace FederationActors.Traces.Prices;

/// <summary>The records that have the same words in the columns that may tell series apart.</summary>
internal sealed record LabelledRecords(string[] Labels, List<PriceRecord> Records);

/// <summary>Finds the columns that only annotate a series, such as a quality flag that changes along it.</summary>
internal static class Annotations
{
    private const double EvenShare = 0.8;

    /// <summary>Joins records across each label without which no instant has two rows, if they then make even series.</summary>
    /// <param name="all">As every label sets them apart.</param>
    /// <param name="candidates">Indexes of labels, with the likeliest annotations first.</param>
    /// <returns>The series, and the labels that only annotate them.</returns>
    public static (List<LabelledRecords> Series, List<int> Labels) Join(List<LabelledRecords> all, IEnumerable<int> candidates)
    {
        var annotating = new List<int>();
        foreach (var label in candidates.Where(label => all.Exists(each => each.Labels[label] != all[0].Labels[label])))
        {
            annotating.AddRange(Without(all, [.. annotating, label]).All(AreApartInTime) ? [label] : []);
        }

        var groups = Without(all, annotating).ToList();
        return groups.Count == all.Count || !groups.TrueForAll(parts => parts.Count == 1 || IsEven(parts))
            ? (all, [])
            : (groups.ConvertAll(parts => new LabelledRecords(
                [.. parts[0].Labels.Select((label, index) => annotating.Contains(index) && parts.Count > 1 ? "" : label)],
                [.. parts.SelectMany(part => part.Records).OrderBy(record => (record.Row.File, record.Row.Line))])), annotating);
    }

    private static IEnumerable<List<LabelledRecords>> Without(List<LabelledRecords> all, List<int> labels) => all.GroupBy(
        each => string.Join('\0', each.Labels.Where((_, index) => !labels.Contains(index))),
        (_, parts) => parts.ToList(),
        StringComparer.OrdinalIgnoreCase);

    // The hour that repeats has two rows by right.
    private static bool AreApartInTime(List<LabelledRecords> parts)
    {
        var owners = new Dictionary<long, LabelledRecords>();
        return parts.Count == 1 || parts.TrueForAll(part => part.Records.TrueForAll(
            record => record.Repeat > 0 || owners.TryAdd(record.Ticks, part) || ReferenceEquals(owners[record.Ticks], part)));
    }

    private static bool IsEven(List<LabelledRecords> parts)
    {
        var times = parts.SelectMany(part => part.Records)
            .SelectMany(record => new[] { record.Ticks, record.Ticks + record.Repeat }).Distinct().Order().ToList();
        var steps = times.Zip(times.Skip(1), (earlier, later) => later - earlier).ToList();
        var repeated = steps.Index().Count(step =>
            steps.ElementAtOrDefault(step.Index - 1) == step.Item || steps.ElementAtOrDefault(step.Index + 1) == step.Item);
        return repeated > 0 && repeated >= EvenShare * steps.Count;
    }
}
