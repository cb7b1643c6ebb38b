namespace FederationActors.Analysis;

/// <summary>
/// Makes <c>report.html</c> from a folder's result files and nothing else, so the same files give the same page.
/// </summary>
internal static class HtmlReport
{
    /// <summary>
    /// Writes the report of whatever the folder holds, and returns its path. Call it once all other files are written.
    /// </summary>
    public static string Write(ResultFolder folder)
    {
        var page = PageOf(folder);
        folder.Write(ResultFolder.Report, file => new PageHtml(file).Write(page));
        return folder[ResultFolder.Report];
    }

    public static ReportPage PageOf(ResultFolder folder)
    {
        bool Has(string name) => File.Exists(folder[name]);

        return Has(ResultFolder.Comparison) ? RunPage.Of(ComparedResults.Read(folder))
            : Has(ResultFolder.Summary) ? RunPage.Of(RunResults.Read(folder))
            : Has(SweepFolder.Sweep) ? SweepPage.Of(folder)
            : Has(AuditResult.FileName) ? AuditPage.Of(folder.Read<AuditResult>(AuditResult.FileName), folder.ReadWarnings())
            : throw NothingToReport(folder);
    }

    private static InputException NothingToReport(ResultFolder folder) =>
        File.Exists(folder[ResultFolder.Slots]) ? new(folder.Path, "this run has not finished", "Finish it with 'fedsim resume'")
        : new(
            folder.Path,
            Directory.Exists(folder.Path) ? "there are no finished results here" : "there is no such folder",
            "Name the --out folder of a finished run, compare, sweep or audit");
}
