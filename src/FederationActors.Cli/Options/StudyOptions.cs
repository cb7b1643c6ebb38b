using System.CommandLine;
using FederationActors.Analysis.Studies;
using FederationActors.Core.Kinds;

namespace FederationActors.Cli.Options;

/// <summary>The flags of a command that does many runs, and goes on from those that are finished in its folder.</summary>
internal sealed class StudyOptions
{
    private readonly HostingOptions _hosting;

    private readonly Option<int> _parallel = Flags.Count(
        "--parallel", "The runs to do at once; unless given, one for each core.", Environment.ProcessorCount, 1, 1024);

    public StudyOptions(Command command)
    {
        Output = new(command, description: "Write the result files to this folder, and skip the runs that are finished there.");
        command.Add(_parallel);
        _hosting = new(command);
    }

    public OutputOptions Output { get; }

    /// <summary>Does a study on the silos, with other commands kept out of its folder. Check the folder first.</summary>
    public async Task<T> RunAsync<T>(
        ParseResult parsed, Terminal terminal, Catalog catalog, Func<RunPool, Task<T>> study, CancellationToken cancel)
    {
        var (folder, force) = (Output.Folder(parsed), Output.Force(parsed));
        await using var cluster = await _hosting.ConnectAsync(parsed, catalog, cancel);
        using var held = folder?.Lock();
        if (force)
        {
            folder?.Clear();
        }

        try
        {
            return await study(new(cluster, parsed.GetValue(_parallel), terminal, cancel));
        }
        catch (OperationCanceledException) when (folder is not null)
        {
            terminal.Note($"The study is unfinished. Repeat this command{(force ? " without --force" : "")} to finish it: "
                + $"it skips the runs that are finished in {folder.Path}.");
            throw;
        }
    }
}
