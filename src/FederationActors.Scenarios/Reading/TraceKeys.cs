using FederationActors.Core.Model;
using FederationActors.Core.Text;
using FederationActors.Scenarios.Documents;
using FederationActors.Traces;
using FederationActors.Traces.Networks;
using FederationActors.Traces.Prices;
using FederationActors.Traces.Tables;
using FederationActors.Traces.Workloads;

namespace FederationActors.Scenarios.Reading;

/// <summary>Reads the keys of a source with a <c>file</c> into a request for the trace readers. It opens no file.</summary>
internal static class TraceKeys
{
    public static PriceRequest Prices(string kind, Section section, SourceContext context)
    {
        var (name, where) = ReadTable(section, context.Folder, TraceFormats.Prices().Select(format => format.Name));
        section.OptionalWord("dateOrder", DateOrders.Names);
        section.OptionalWord("stamps", ["start", "end"]);
        var zone = ReadZone(section);
        section.OptionalText("column");
        section.OptionalText("time");
        var series = section.Raw("series") is null or { IsNull: true } ? null : section.Texts("series", mayBeEmpty: true);
        var (from, scale) = (section.OptionalInstant("from", zone), section.Number("scale", -Limits.Scale, Limits.Scale, 1));
        section.OptionalWord("combine", ["mean", "min"]);
        var source = SourceOf(section, name, where);
        return new(kind, source, context) { TimeZone = zone, Series = series, OwnFrom = from, Scale = scale };
    }

    public static ArrivalRequest Arrivals(Section section, SourceContext context, int until)
    {
        var (name, where) = ReadTable(section, context.Folder, TraceFormats.Arrivals().Select(format => format.Name));
        section.OptionalWord("dateOrder", DateOrders.Names);
        var zone = ReadZone(section);
        var (from, skip) = (section.OptionalInstant("from", zone), section.Integer("skip", 0, Limits.Slots, 0));
        var scale = section.Number("scale", 0, Limits.Scale, 1);
        section.OptionalWord("oversize", ["split", "clip"]);
        if (section.OptionalText("tasks") is not null)
        {
            ResolvePath(section, "tasks", context.Folder);
        }

        Array.ForEach(ArrivalRequest.ColumnKeys, key => section.OptionalText(key));
        Array.ForEach(ArrivalRequest.UnitKeys, key => section.OptionalWord(key, TimeUnits.Names));
        return new(SourceOf(section, name, where), context)
        {
            TimeZone = zone,
            OwnFrom = from,
            Skip = skip,
            Scale = scale,
            Until = until,
        };
    }

    public static LinkRequest Links(string kind, Section section, string folder, double max)
    {
        var (name, where) = ReadTable(section, folder, formats: null);
        Array.ForEach(["from", "to", "column"], key => section.OptionalText(key));
        var scale = section.Number("scale", 0, Limits.Scale, 1);
        return new(kind, SourceOf(section, name, where), scale, max);
    }

    /// <summary>Ticks of UTC. A time with no offset is in <paramref name="zone"/>, else in UTC.</summary>
    public static long? OptionalInstant(this Section section, string key, TimeZoneInfo? zone = null)
    {
        if (section.OptionalText(key) is not { } text)
        {
            return null;
        }

        var written = TimeText.Parse(text);
        var moment = written is not { Mark: null } || written.WallClock() is not { } wall ? null
            : written.Offset is { } offset ? new Moment(wall.Ticks - offset.Ticks)
            : Times.Of(wall, zone ?? TimeZoneInfo.Utc);
        if (moment is not { Repeat: 0, Ticks: var ticks })
        {
            throw section.Error(key, $"{Wording.Quote(text)} does not name one instant", "Write it as 2024-01-31T00:00:00Z");
        }

        section.Resolve(key, Scalar.Of(Times.Text(ticks)));
        return ticks;
    }

    private static (string Name, Filter Where) ReadTable(Section section, string folder, IEnumerable<string>? formats)
    {
        var name = ResolvePath(section, "file", folder);
        if (formats is not null)
        {
            section.OptionalWord("format", [.. formats]);
        }

        section.OptionalText("sheet");
        var where = section.Child("where", fillsDefaults: false);
        Filter.Condition[] conditions =
            [.. where.Keys.Select(key => new Filter.Condition(key, where.Texts(key), where.PlaceOf(key)))];
        section.OptionalWord("decimal", ["point", "comma"]);
        return (name, new(conditions));
    }

    private static TimeZoneInfo? ReadZone(Section section) =>
        section.OptionalText("timeZone") is not { } zone ? null : Times.Zone(zone) ?? throw section.Error(
            "timeZone",
            $"{Wording.Quote(zone)} is not a time zone that this system knows",
            "Give a name such as Europe/Berlin, UTC, or an offset such as +01:00");

    /// <summary>Has a path written out in full, and returns it as it was given.</summary>
    private static string ResolvePath(Section section, string key, string folder)
    {
        var written = section.Text(key);
        var path = written.Contains('\0', StringComparison.Ordinal) || written.Contains("://", StringComparison.Ordinal)
            ? throw section.Error(key, $"{Wording.Quote(written)} is not a path", "Download the trace, and name the file")
            : Path.GetFullPath(written, folder);
        section.Resolve(key, Scalar.Of(path));
        return written;
    }

    /// <summary>The file, with every key that has been read.</summary>
    private static TraceSource SourceOf(Section section, string name, Filter where) => new(
        name,
        where,
        section.Resolved().Entries.ToDictionary(entry => entry.Key, entry => entry.Value switch
        {
            Scalar scalar => scalar.Text,
            Sequence list => TraceSource.Signature(list.Items.Select(item => ((Scalar)item).Text)),
            _ => where.Signature,
        }),
        section.PlaceOf);
}
