using FederationActors.Core;

namespace FederationActors.Results.Folders;

/// <summary>Tells a user what a folder holds, where it lacks what a command needs.</summary>
internal static class FolderAdvice
{
    public static InputException NothingToReport(this ResultFolder folder) =>
        folder.Has(ResultFolder.Slots) ? new(folder.Path, "this run has not finished", "Finish it with 'fedsim resume'")
        : EarlierResults.HoldsSweep(folder) ? new(folder.Path, "this sweep has not finished", "Repeat its 'fedsim sweep' command")
        : EarlierResults.HoldsStudy(folder) ? new(folder.Path, "this study has not finished", "Repeat its command")
        : new(
            folder.Path,
            Directory.Exists(folder.Path) ? "there are no finished results here" : "there is no such folder",
            "Name the --out folder of a finished run, compare, sweep, audit or coalitions");

    /// <summary>For a folder with no run to resume: the path of its summary or comparison. It throws if it has neither.</summary>
    public static string FinishedResult(this ResultFolder folder)
    {
        const string NameTheRun = "Name the --out folder of the run";
        InputException Error(string cause, string mend) => new(folder.Path, cause, mend);

        var above = Directory.GetParent(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder.Path)));
        var isSweep = EarlierResults.HoldsSweep(folder)
            || (above is { Name: ResultFolder.SweepRuns, Parent: { } sweep } && EarlierResults.HoldsSweep(new(sweep.FullName)));
        return !Directory.Exists(folder.Path) ? throw Error("there is no such folder", NameTheRun)
            : isSweep && !folder.Has(ResultFolder.Summary) ? throw Error(
                "this folder is a sweep's",
                "To finish it, repeat the same 'fedsim sweep' command without --force: it skips the runs that are finished")
            : EarlierResults.IsOurs(folder, ResultFolder.Journal) ? throw Error(
                "this folder is a coalition study's", "To finish it, repeat the same 'fedsim coalitions' command without --force")
            : Array.Find([ResultFolder.Summary, ResultFolder.Comparison], folder.Has) is { } name ? folder[name]
            : above is not null && new ResultFolder(above.FullName).Has(ResultFolder.Series)
            ? throw Error("this is only one run of a comparison", $"Resume {above.FullName}")
            : throw Error($"there is no {ResultFolder.Series}, so no run to resume", NameTheRun);
    }
}
