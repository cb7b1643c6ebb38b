using FederationActors.Core.Model;
using FederationActors.Core.Text;

namespace FederationActors.Scenarios;

/// <summary>Writes the prices and arrivals that a run would use, as tidy files that give the same run when read back.</summary>
internal static class TidyExport
{
    /// <summary>Leaves the carbon charge out, since a scenario that reads the file adds it.</summary>
    public static void WritePrices(Scenario scenario, TextWriter output) =>
        Write("price", scenario.PricesBeforeCarbon, scenario.Federation, output);

    public static void WriteCarbon(Federation federation, TextWriter output) =>
        Write("carbon", federation.Energy!.GramsPerKwh!, federation, output);

    public static void WriteArrivals(Federation federation, TextWriter output)
    {
        // Size and duration tell a job's type, unless two types share them.
        var needsType = federation.JobTypes.CountBy(type => (type.Vms, type.Duration)).Any(shape => shape.Value > 1);
        output.Write(needsType ? "slot,cloud,vms,duration,count,type\n" : "slot,cloud,vms,duration,count\n");
        foreach (var (slot, cloud, name) in Rows(federation))
        {
            var arrivals = federation.Clouds[cloud].Arrivals.InSlot(slot, federation.JobTypes.Length);

            // A reader cannot tell a quiet cloud from a missing one or a cut file, so the first and last slots always get a row.
            var needsRow = arrivals.Length == 0 && (slot == 0 || slot == federation.Slots - 1);
            foreach (var (_, index, jobs) in needsRow ? [new(slot, Type: 0, Jobs: 0)] : arrivals)
            {
                var type = federation.JobTypes[index];
                output.Write(string.Create(CultureInfo.InvariantCulture, $"{slot},{name},{type.Vms},{type.Duration},{jobs}"));
                output.Write(needsType ? $",{CsvText.Field(type.Name)}\n" : "\n");
            }
        }
    }

    private static void Write(string column, double[][] values, Federation federation, TextWriter output)
    {
        output.Write($"slot,cloud,{column}\n");
        foreach (var (slot, cloud, name) in Rows(federation))
        {
            output.Write(string.Create(CultureInfo.InvariantCulture, $"{slot},{name},{values[cloud][slot]}\n"));
        }
    }

    private static IEnumerable<(int Slot, int Cloud, string Name)> Rows(Federation federation)
    {
        var names = Array.ConvertAll(federation.Clouds, cloud => CsvText.Field(cloud.Name));
        return Enumerable.Range(0, federation.Slots).SelectMany(slot => names.Select((name, cloud) => (slot, cloud, name)));
    }
}
