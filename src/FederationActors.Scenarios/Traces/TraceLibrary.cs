using nietras.SeparatedValues;

namespace FederationActors.Scenarios;

/// <summary>A scenario's trace files. All sources are added first; files are read when the first source is called.</summary>
internal sealed class TraceLibrary(SourceContext context)
{
    public PriceSource AddPrices(Section section)
    {
        var path = FullPath(section);
        return cloud => [.. Rows(path, cloud, row => row["price"].Parse<double>()).Take(context.Slots)];
    }

    public ArrivalSource AddArrivals(Section section, int until)
    {
        var path = FullPath(section);
        return (cloud, _) => new RecordedArrivals([.. Rows(path, cloud, ReadArrival).Where(arrival => arrival.Slot < until)]);
    }

    public TraceFindings Findings() => context.Slots > 0 ? new([], [], []) : throw new InvalidOperationException();

    private static List<T> Rows<T>(string path, string cloud, SepReader.RowFunc<T> read)
    {
        using var reader = Sep.Reader().FromFile(path);
        var rows = new List<T>();
        foreach (var row in reader)
        {
            if (row["cloud"].Span.SequenceEqual(cloud))
            {
                rows.Add(read(row));
            }
        }

        return rows;
    }

    private Arrival ReadArrival(SepReader.Row row)
    {
        var (vms, duration) = (row["vms"].Parse<int>(), row["duration"].Parse<int>());
        var type = Array.FindIndex(context.JobTypes, each => each.Vms == vms && each.Duration == duration);
        return new(row["slot"].Parse<int>(), type, row["count"].Parse<long>());
    }

    private string FullPath(Section section)
    {
        var path = Path.GetFullPath(section.Text("file"), context.Folder);
        section.Resolve("file", Scalar.Of(path));
        return path;
    }
}
