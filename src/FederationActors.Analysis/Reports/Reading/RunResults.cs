namespace FederationActors.Analysis;

/// <summary>A finished run, as its folder tells it.</summary>
internal sealed record RunResults(ResultFolder Folder, Summary Summary, RunDetails Details)
{
    public string Mechanism => Details.Mechanism;

    public static RunResults Read(ResultFolder folder)
    {
        var (summary, details) = (folder.Read<Summary>(ResultFolder.Summary), folder.Read<RunDetails>(ResultFolder.Details));
        var (clouds, hosting) = (summary.Clouds.Count, details.Hosting);
        int[] byCloud = [details.Servers.Length, hosting.Away.Length, hosting.Guests.Length];
        int[] byParty = [hosting.AtHome.Length, hosting.Between.Length, .. hosting.Between.Select(row => row.Length)];
        return clouds > 0 && details.Slots is > 0 and <= Limits.Slots && byCloud.All(count => count == clouds)
            && byParty.All(count => count == hosting.Parties.Length)
            ? new(folder, summary, details)
            : throw ResultReader.Damaged(folder[ResultFolder.Details], $"it does not fit {ResultFolder.Summary}");
    }

    /// <summary>The active servers of some clouds, as a percentage of all that they have.</summary>
    public SlotMeasure ActivePercent(IReadOnlyList<int> clouds)
    {
        var servers = clouds.Sum(cloud => (double)Details.Servers[cloud]);
        return new("active_servers", active => servers > 0 ? 100 * clouds.Sum(cloud => active[cloud]) / servers : 0);
    }
}
