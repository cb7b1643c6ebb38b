using FederationActors.Core.Text;

namespace FederationActors.Traces;

/// <summary>What was learnt from a run's files.</summary>
/// <param name="Readings">What each source gave, for <c>check</c> to show.</param>
/// <param name="Warnings">Whole sentences on what may mislead, such as a long gap.</param>
/// <param name="Files">Every file that was read.</param>
internal sealed record TraceFindings(
    IReadOnlyList<TraceReading> Readings, IReadOnlyList<string> Warnings, IReadOnlyList<InputFile> Files)
{
    /// <summary>
    /// The share of the traces' VM-slots within the run that is left after cutting, clipping and padding, over all clouds.
    /// Null if they are all as they were.
    /// </summary>
    public double? WorkKept { get; init; }

    public TraceFindings And(TraceFindings more) => this with
    {
        Readings = [.. Readings, .. more.Readings],
        Warnings = [.. Warnings, .. more.Warnings],
        Files = [.. Files.Union(more.Files)],
    };
}

/// <summary>What one source was understood to hold.</summary>
/// <param name="Clouds">The clouds that got exactly this, or the regions that a table of links names.</param>
/// <param name="Kind">The key that it was given under, such as <c>prices</c>.</param>
/// <param name="File">The path or glob, as the user gave it.</param>
/// <param name="Format">The name that <c>format</c> would take.</param>
/// <param name="Facts">
/// In the order to show them. Keys are camelCase and appear in JSON; a value is text, a long or a double.
/// </param>
internal sealed record TraceReading(
    IReadOnlyList<string> Clouds, string Kind, string File, string Format, OrderedDictionary<string, object> Facts);
