using System.CommandLine;

namespace FederationActors.Cli;

internal sealed class InitCommand : Command
{
    public InitCommand(Terminal terminal)
        : base("init", "Write a commented scenario.yaml to start from, and its schema for editors.")
    {
        var path = new Argument<string>("dir") { Description = "The folder to write it to.", DefaultValueFactory = _ => "." };
        var force = Flags.Force();
        Add(path);
        Add(force);
        var catalogs = new CatalogOptions(this);
        SetAction(parsed =>
        {
            var folder = parsed.GetRequiredValue(path) is [not '-', ..] name
                ? new ResultFolder(name)
                : throw new InputException(
                    "fedsim init",
                    $"{Wording.Quote(parsed.GetRequiredValue(path))} is not known here",
                    "See 'fedsim init --help'");
            folder.CheckFree(parsed.GetValue(force), inputs: [], [ResultFolder.Scenario, ScenarioSchema.FileName]);
            folder.Write(ScenarioSchema.FileName, ScenarioSchema.Text(catalogs.Load(parsed)));
            folder.Write(ResultFolder.Scenario, ScenarioFile.DemoText());
            terminal.Say($"Wrote {folder[ResultFolder.Scenario]}. Next: fedsim run {folder[ResultFolder.Scenario]} --baseline");
        });
    }
}
