using System.Text;
using FederationActors.Analysis.Studies;
using FederationActors.Results.Folders;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace FederationActors.Cli;

/// <summary>Standard output, for results, and standard error, for all else. Whatever text it is given stays text.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, bool outputIsScreen = false, bool errorIsScreen = false)
    : IProgressView
{
    // Wide enough that a table in a file or a pipe is never folded.
    private const int UnboundedWidth = 4096;

    private readonly Lazy<IAnsiConsole> _results = new(() => ConsoleOn(output, outputIsScreen));
    private readonly Lazy<IAnsiConsole> _messages = new(() => ConsoleOn(error, errorIsScreen));

    public TextWriter Output => output;

    public TextWriter Error => error;

    public bool ShowsProgressBars => errorIsScreen;

    public static Terminal OfProcess()
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        var capable = Environment.GetEnvironmentVariable("TERM") != "dumb";
        return new(Console.Out, Console.Error, capable && !Console.IsOutputRedirected, capable && !Console.IsErrorRedirected);
    }

    /// <summary>The text without characters that a terminal would obey, such as escapes and changes of direction.</summary>
    public static string Harmless(string text) => string.Concat(text.Select(character =>
        char.IsControl(character) || character is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069')
            ? '\uFFFD'
            : character));

    public void Say(string line = "") => output.WriteLine(Harmless(line));

    public void Say(IEnumerable<string> lines) => lines.ToList().ForEach(Say);

    public void Show(IRenderable table) => _results.Value.Write(table);

    public void Json<T>(T result) => output.Write(ResultJson.Of(result));

    public void Note(string line) => error.WriteLine(Harmless(line));

    public void NoteResults(ResultFolder? folder) => Note(folder is null
        ? "Add --out DIR to keep the result files and get a report."
        : $"Results are in {folder.Path}, with charts in {folder[ResultFolder.Report]}");

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings.Distinct())
        {
            Labelled("warning: ", Color.Yellow, warning);
        }
    }

    public void Fail(string message) => Labelled("error: ", Color.Red, message);

    public Task<T> WithProgress<T>(string label, long steps, Func<Action, Task<T>> work) => !errorIsScreen
        ? work(() => { })
        : _messages.Value.Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .StartAsync(context =>
            {
                var bar = context.AddTask(Markup.Escape(Harmless(label)), maxValue: steps);
                return work(() => bar.Increment(1));
            });

    private static IAnsiConsole ConsoleOn(TextWriter writer, bool isScreen)
    {
        var colour = isScreen && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));
        var console = AnsiConsole.Create(new()
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = isScreen ? AnsiSupport.Detect : AnsiSupport.No,
            ColorSystem = colour ? ColorSystemSupport.Detect : ColorSystemSupport.NoColors,
            Interactive = isScreen ? InteractionSupport.Yes : InteractionSupport.No,

            // These would turn colour back on wherever they find a build server's variables.
            Enrichment = new() { UseDefaultEnrichers = false },
        });
        if (!isScreen)
        {
            console.Profile.Width = UnboundedWidth;
        }

        return console;
    }

    private void Labelled(string label, Color colour, string message)
    {
        _messages.Value.Write(new Text(label, new Style(colour)));
        Note(message);
    }
}
