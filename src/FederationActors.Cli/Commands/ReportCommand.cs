using System.CommandLine;
using FederationActors.Cli.Options;
using FederationActors.Core;
using FederationActors.Core.Text;
using FederationActors.Reports;
using FederationActors.Reports.Plots;
using FederationActors.Results.Folders;

namespace FederationActors.Cli.Commands;

internal sealed class ReportCommand : Command
{
    private readonly Argument<string> _folder =
        new("dir") { Description = "The --out folder of a run, compare, sweep, audit or coalitions." };

    private readonly Option<string> _figures = Flags.Text(
        "--figures",
        string.Join('|', FigureFiles.Formats),
        "Also write each chart into the folder's figures/, as wide as a journal's column, with its data as CSV.");

    public ReportCommand(Terminal terminal)
        : base("report", "Rebuild report.html from result files.")
    {
        Add(_folder);
        Add(_figures);
        SetAction(parsed =>
        {
            var (folder, format) = (new ResultFolder(parsed.GetRequiredValue(_folder)), parsed.GetValue(_figures));
            if (format is not null && !FigureFiles.Formats.Contains(format))
            {
                throw new InputException(
                    _figures.Name, $"there is no format {Wording.Quote(format)}", Wording.Suggest(format, FigureFiles.Formats));
            }

            terminal.Say(HtmlReport.Write(folder, format));
            if (format is not null)
            {
                terminal.Note($"Figures are in {new FigureFolder(folder).Folder.Path}; {FigureFolder.Index} has their captions.");
            }
        });
    }
}
