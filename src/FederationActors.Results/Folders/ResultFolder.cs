using FederationActors.Core;
using FederationActors.Results.Runs;

namespace FederationActors.Results.Folders;

/// <summary>A folder that takes results. It replaces only what fedsim wrote there.</summary>
internal sealed class ResultFolder(string path)
{
    public const string Summary = "summary.json";
    public const string Slots = "slots.csv";
    public const string Trades = "trades.csv";
    public const string Scenario = "scenario.yaml";
    public const string Run = "run.json";
    public const string Comparison = "comparison.json";
    public const string Details = "details.json";
    public const string Report = "report.html";
    public const string Warnings = "warnings.txt";
    public const string Audit = "audit.json";
    public const string Coalitions = "coalitions.json";
    public const string Journal = "subsets.log";
    public const string Sweep = "sweep.json";
    public const string RunsTable = "runs.csv";
    public const string MeansTable = "means.csv";
    public const string DifferencesTable = "differences.csv";
    public const string PairedTable = "paired.csv";
    public const string Stamp = "stamp.json";
    public const string Baseline = "baseline";
    public const string SweepRuns = "runs";

    // These four stand only while a run is unfinished.
    public const string Series = "resume.bin";
    public const string Checkpoint = "checkpoint.bin";
    public const string Hashes = "hashes.bin";
    private const string LockFile = "run.lock";

    /// <summary>What any run may write, those that mark it as finished or resumable first.</summary>
    public static IReadOnlyList<string> RunFiles { get; } = [Series, Summary, Checkpoint, Hashes, Slots, Details, Scenario, Run];

    public static IReadOnlyList<string> ParquetFiles { get; } = [ParquetCopy.NameOf(Slots), ParquetCopy.NameOf(Trades)];

    public static IReadOnlyList<string> SweepTables { get; } = [RunsTable, MeansTable, DifferencesTable, PairedTable];

    public string Path => path;

    public string this[string name] => System.IO.Path.Combine(path, name);

    public static string Partial(string name) => $"{name}.partial";

    public static InputException NotOurs(string file) => new(
        file,
        "this file exists already, and is not one that fedsim wrote, so not even --force replaces it",
        "Move it, or name another folder");

    public ResultFolder Subfolder(string name) => new(this[name]);

    public bool Has(string name) => File.Exists(this[name]);

    /// <summary>For a command whose results replace all earlier ones. It throws if anything would be lost unasked.</summary>
    /// <param name="force">Whether what fedsim wrote here may go.</param>
    /// <param name="inputs">The files that the command reads, which never go.</param>
    /// <param name="names">What it writes besides a report and warnings.</param>
    /// <param name="parts">The folders inside this one that it writes runs to.</param>
    public void CheckReplaceable(
        bool force, IEnumerable<string> inputs, IEnumerable<string> names, params IReadOnlyList<ResultFolder> parts)
    {
        List<ResultFolder> folders = [this, .. parts];
        var written = folders.SelectMany(folder => new[] { folder[Report], folder[Warnings] });
        folders.ForEach(folder => folder.CheckIsNoFile());
        Check(force, inputs, [.. names.Select(name => this[name]), .. written], [.. folders.SelectMany(EarlierResults.Files)]);
    }

    /// <summary>The same for an export, which replaces only an earlier export.</summary>
    public void CheckFree(bool force, IEnumerable<string> inputs, IEnumerable<string> names)
    {
        CheckIsNoFile();
        Check(force, inputs, [.. names.Select(name => this[name])], [.. EarlierResults.ExportedFiles(this)]);
    }

    public void CheckIsOursIfThere(string name)
    {
        if (Has(name) && !EarlierResults.IsOurs(this, name))
        {
            throw NotOurs(this[name]);
        }
    }

    public void CheckIsNoFile()
    {
        if (File.Exists(path))
        {
            throw new InputException(path, "this is a file, not a folder", "Name another folder");
        }
    }

    /// <summary>Makes the folder, and removes earlier results so that none is mistaken for a new one.</summary>
    public void Clear()
    {
        Directory.CreateDirectory(path);
        EarlierResults.Remove(this);
    }

    /// <summary>Removes a file if it is there, along with any half of it that a crash has left.</summary>
    public void Delete(string name)
    {
        File.Delete(this[name]);
        File.Delete(this[Partial(name)]);
    }

    /// <summary>Makes the folder, and keeps other runs out of it until the result is disposed or this process ends.</summary>
    public IDisposable Lock()
    {
        Directory.CreateDirectory(path);
        try
        {
            return new FileStream(
                this[LockFile], FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (IOException) when (File.Exists(this[LockFile]))
        {
            throw new InputException(path, "another fedsim is writing to this folder", "Wait for it, or stop it first");
        }
    }

    /// <summary>Keeps a line for each warning, so that whoever is handed the folder or its report sees them too.</summary>
    public void WriteWarnings(IEnumerable<string> warnings)
    {
        if (string.Concat(warnings.Distinct().Select(warning => $"{warning.ReplaceLineEndings(" ")}\n")) is { Length: > 0 } text)
        {
            Write(Warnings, text);
        }
    }

    public string[] ReadWarnings() => File.Exists(this[Warnings]) ? File.ReadAllLines(this[Warnings]) : [];

    public void Write(string name, string text) => Write(name, file => file.Write(text));

    public void Write(string name, Action<TextWriter> write) => WriteBytes(name, stream =>
    {
        using var text = new StreamWriter(stream, leaveOpen: true);
        write(text);
    });

    /// <summary>Writes a whole file or none, and returns once it is on the disk.</summary>
    public void WriteBytes(string name, Action<FileStream> write)
    {
        Directory.CreateDirectory(path);
        var partial = this[Partial(name)];
        try
        {
            using (var file = new FileStream(partial, FileMode.Create, FileAccess.Write))
            {
                write(file);
                file.Flush(flushToDisk: true);
            }

            File.Move(partial, this[name], overwrite: true);
        }
        catch
        {
            // On a full disk, the half file holds the room that the user needs.
            File.Delete(partial);
            throw;
        }
    }

    private void Check(bool force, IEnumerable<string> inputs, List<string> written, List<string> earlier)
    {
        var others = written.Where(File.Exists).Except(earlier).ToList();
        var read = inputs.Select(System.IO.Path.GetFullPath).ToHashSet();
        if (earlier.Concat(others).FirstOrDefault(file => read.Contains(System.IO.Path.GetFullPath(file))) is { } input)
        {
            throw new InputException(input, "this input would be overwritten", "Write to another folder");
        }

        if (others is [var other, ..])
        {
            throw NotOurs(other);
        }

        if (!force && earlier.Count > 0)
        {
            throw earlier.Contains(this[Series])
                ? new InputException(
                    path,
                    "an unfinished run exists already",
                    $"Finish it with 'fedsim resume {path}', or add --force to overwrite it")
                : new InputException(
                    earlier.MinBy(file => file.Length)!,
                    "this file exists already",
                    "Name another folder, or add --force to overwrite it");
        }
    }
}
