namespace FederationActors.Analysis;

/// <summary>A folder that takes results. It knows which files are ours, and touches no others.</summary>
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

    // These three stand only while a run is unfinished.
    public const string Series = "resume.bin";
    public const string Checkpoint = "checkpoint.bin";
    private const string LockFile = "run.lock";

    private static readonly string[] ResultFiles =
    [
        Series, Checkpoint, Summary, Slots, Trades, Scenario, Run, Comparison, Details, Report, Warnings,
        .. SweepFolder.Tables, AuditResult.FileName,
    ];

    public string Path => path;

    public string this[string name] => System.IO.Path.Combine(path, name);

    public ResultFolder Subfolder(string name) => new(this[name]);

    /// <summary>
    /// Refuses to go on if results are here already, unless forced, or if an input would be lost. It writes nothing.
    /// </summary>
    /// <param name="force">Whether earlier results may be replaced.</param>
    /// <param name="inputs">The files that the command reads.</param>
    /// <param name="names">The files that it writes, if they are not a run's.</param>
    public void CheckFree(bool force, IEnumerable<string> inputs, IEnumerable<string>? names = null)
    {
        if (File.Exists(path))
        {
            throw new InputException(path, "this is a file, not a folder", "Name another folder");
        }

        var present = (names ?? ResultFiles).Select(name => this[name]).Where(File.Exists).ToList();
        var read = inputs.Select(System.IO.Path.GetFullPath).ToHashSet();
        if (present.Find(file => read.Contains(System.IO.Path.GetFullPath(file))) is { } input)
        {
            throw new InputException(input, "this input would be overwritten", "Write to another folder");
        }

        if (!force && present.Count > 0)
        {
            throw present[0] == this[Series]
                ? new InputException(
                    path,
                    "an unfinished run exists already",
                    $"Finish it with 'fedsim resume {path}', or add --force to overwrite it")
                : new InputException(
                    present[0], "this file exists already", "Name another folder, or add --force to overwrite it");
        }
    }

    /// <summary>Makes the folder, and removes earlier results so that none is mistaken for a new one.</summary>
    public void Clear()
    {
        Directory.CreateDirectory(path);
        Array.ForEach(ResultFiles, Delete);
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

    /// <summary>Writes a whole file or none, so that a crash leaves no half of one.</summary>
    public void WriteBytes(string name, Action<FileStream> write)
    {
        Directory.CreateDirectory(path);
        var partial = this[Partial(name)];
        try
        {
            using (var file = new FileStream(partial, FileMode.Create, FileAccess.Write))
            {
                write(file);
            }

            File.Move(partial, this[name], overwrite: true);
        }
        catch (IOException)
        {
            // On a full disk, the half file holds the room that the user needs.
            File.Delete(partial);
            throw;
        }
    }

    private static string Partial(string name) => $"{name}.partial";
}
