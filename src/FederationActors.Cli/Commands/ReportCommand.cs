using System.CommandLine;

namespace FederationActors.Cli;

internal sealed class ReportCommand : Command
{
    private readonly Argument<string> _folder =
        new("dir") { Description = "The --out folder of a run, compare, sweep or audit." };

    public ReportCommand(Terminal terminal)
        : base("report", "Rebuild report.html from result files.")
    {
        Add(_folder);
        SetAction(parsed => terminal.Say(HtmlReport.Write(new(parsed.GetRequiredValue(_folder)))));
    }
}
