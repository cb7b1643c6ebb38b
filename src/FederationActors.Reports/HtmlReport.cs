using FederationActors.Reports.Audits;
using FederationActors.Reports.Coalitions;
using FederationActors.Reports.Pages;
using FederationActors.Reports.Plots;
using FederationActors.Reports.Runs;
using FederationActors.Reports.Sweeps;
using FederationActors.Results.Comparisons;
using FederationActors.Results.Folders;
using FederationActors.Results.Runs;

namespace FederationActors.Reports;

/// <summary>
/// Makes <c>report.html</c> from a folder's result files and nothing else, so the same files give the same page.
/// </summary>
internal static class HtmlReport
{
    // Each kind of result folder, by its main file. Where a folder has several, the first counts.
    private static readonly (string File, Func<ResultFolder, ReportPage> Page)[] Pages =
    [
        (ResultFolder.Comparison, folder => RunPage.Of(StoredComparison.Read(folder))),
        (ResultFolder.Summary, folder => RunPage.Of(StoredRun.Read(folder))),
        (ResultFolder.Sweep, SweepPage.Of),
        (ResultFolder.Audit, AuditPage.Of),
        (ResultFolder.Coalitions, CoalitionPage.Of),
    ];

    /// <summary>
    /// Writes the report of whatever the folder holds, and returns its path. Call it once all other files are written.
    /// Figures that the folder has are drawn again, so that they never show other results than the page.
    /// </summary>
    /// <param name="folder">The results.</param>
    /// <param name="figures">A format to draw each chart in as well, from <see cref="FigureFiles.Formats"/>.</param>
    public static string Write(ResultFolder folder, string? figures = null)
    {
        var page = PageOf(folder);
        folder.CheckIsOursIfThere(ResultFolder.Report);
        folder.Write(ResultFolder.Report, file => new PageHtml(file).Write(page));
        FigureFiles.Write(page, new(folder), figures);
        return folder[ResultFolder.Report];
    }

    /// <summary>Ends a study. An earlier report vouches for the warnings beside it, so the two are replaced together.</summary>
    public static void WriteWith(ResultFolder folder, IEnumerable<string> warnings)
    {
        folder.CheckIsOursIfThere(ResultFolder.Report);
        folder.Delete(ResultFolder.Warnings);
        folder.Delete(ResultFolder.Report);
        folder.WriteWarnings(warnings);
        Write(folder);
    }

    public static ReportPage PageOf(ResultFolder folder)
    {
        // A user's own file may have one of these names. One that is merely damaged is read last, so as to be named.
        var found = Pages.Where(kind => folder.Has(kind.File)).OrderBy(kind => !EarlierResults.IsOurs(folder, kind.File));
        return found.Select(kind => kind.Page(folder)).FirstOrDefault() ?? throw folder.NothingToReport();
    }
}
