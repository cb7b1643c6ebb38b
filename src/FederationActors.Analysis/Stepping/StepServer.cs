using System.Text;
using System.Text.Json;
using FederationActors.Analysis.Runs;
using FederationActors.Analysis.Studies;
using FederationActors.Core;
using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Core.Strategies;
using FederationActors.Core.Text;
using FederationActors.Results.Folders;
using FederationActors.Scenarios;

namespace FederationActors.Analysis.Stepping;

/// <summary>The stepping protocol of docs/python.md: a line of JSON in reply to each line that is read.</summary>
internal sealed class StepServer
{
    private const int Version = 1;

    private static readonly JsonSerializerOptions OneLine = new(ResultJson.Options) { WriteIndented = false };
    private static readonly JsonDocumentOptions NoRepeatedKeys = new() { AllowDuplicateProperties = false };

    private readonly SeededScenario _scenario;
    private readonly int[] _played;
    private readonly Charges _charges;
    private Scenario _latest;
    private Episode? _episode;

    /// <param name="scenario">Each reset names its seed.</param>
    /// <param name="played">The names of clouds or of groups.</param>
    /// <param name="charges">On the rewards.</param>
    public StepServer(SeededScenario scenario, IEnumerable<string> played, Charges charges)
    {
        (_scenario, _latest, _charges) = (scenario, scenario.Own, charges);
        if (Federation.Mechanism is var mechanism && !mechanism.Trades())
        {
            throw new InputException(
                "mechanism",
                $"under {mechanism.Label()} there is nobody to report to, so no answer would change anything",
                "Use a mechanism that trades");
        }

        _played = [.. played.SelectMany(name => Federation.CloudsNamed(name, "--cloud")).Distinct()];
    }

    private Federation Federation => _scenario.Own.Federation;

    /// <summary>Returns when it is told to close, or the requests end.</summary>
    public void Serve(TextReader requests, Stream replies)
    {
        void Send(object reply) => replies.Write([.. JsonSerializer.SerializeToUtf8Bytes(reply, OneLine), (byte)'\n']);

        // A reset that nobody sees has its code compiled now, which takes many times longer than any later reset.
        JsonSerializer.SerializeToUtf8Bytes(Reply("""{"type": "reset"}"""), OneLine);
        _episode = null;
        Send(Ready());
        while (NextLine(requests) is { } line && Reply(line) is { } reply)
        {
            Send(reply);
        }
    }

    private static string? NextLine(TextReader reader)
    {
        string? line;
        do
        {
            line = reader.ReadLine();
        }
        while (line is not null && string.IsNullOrWhiteSpace(line));
        return line;
    }

    private static JsonDocument Parse(string line)
    {
        try
        {
            // Half a surrogate pair passes the parser, and would throw only where its text is read.
            var bytes = Encoding.UTF8.GetBytes(line);
            for (var reader = new Utf8JsonReader(bytes); reader.Read();)
            {
                _ = reader.ValueIsEscaped ? reader.GetString() : null;
            }

            return JsonDocument.Parse(bytes, NoRepeatedKeys);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new InputException("request", $"this is not valid JSON ({error.Message})", "Send one JSON object on each line");
        }
    }

    private object Ready()
    {
        var played = Array.ConvertAll(_played, index => Federation.Clouds[index]);
        var replaced = played.Where(cloud => cloud.Strategy.Name != TruthfulStrategy.Kind.Name).Select(cloud =>
            $"Cloud {Wording.Quote(cloud.Name)} is played, so the answers take the place of its strategy {cloud.Strategy.Name}.");
        return new
        {
            Version,
            Type = "ready",
            Played = played.Select(cloud => cloud.Name),
            Clouds = Federation.Clouds.Select(cloud => cloud.Name),
            Mechanism = Federation.Mechanism.Label(),
            Federation.Slots,
            Federation.Seed,
            Warnings = _scenario.Own.Warnings().Union(replaced),
        };
    }

    /// <summary>Null for a request to close.</summary>
    private object? Reply(string line)
    {
        try
        {
            using var document = Parse(line);
            var request = new RequestPart(document.RootElement);
            if (request.Optional("version")?.Whole(0, int.MaxValue) is not (null or Version) and var other)
            {
                throw request.Error($"this fedsim speaks version {Version} of the protocol, not {other}", "Use that version");
            }

            return request["type"].Text switch
            {
                "reset" => Reset(request),
                "step" => Step(request),
                "close" => null,
                _ => throw request["type"].Error("there is no such request", "Use one of: reset, step, close"),
            };
        }
        catch (InputException error)
        {
            return new { Version, Type = "error", error.Message };
        }
    }

    private object Reset(RequestPart request)
    {
        request.AllowOnly(["version", "type", "seed"]);
        var seed = request.Optional("seed")?.Whole(long.MinValue, long.MaxValue) ?? Federation.Seed;
        _latest = seed == _latest.Federation.Seed ? _latest : _scenario.Under(seed);
        _episode = new(_latest, _played, _charges);
        var jobTypes = _latest.Federation.JobTypes.Select(type => new { type.Name, type.Vms, type.Duration });
        return new { Version, Type = "reset", Seed = seed, JobTypes = jobTypes, _episode.Observations };
    }

    private object Step(RequestPart request)
    {
        request.AllowOnly(["version", "type", "answers"]);
        if (_episode is not { IsDone: false })
        {
            throw request.Error(_episode is null ? "no run has begun" : "the run is over", "Call reset first");
        }

        var rewards = _episode.Step(request["answers"]);
        var summary = _episode.IsDone ? _episode.Summarise() : null;
        return new
        {
            Version,
            Type = "step",
            _episode.Observations,
            Rewards = rewards,
            Done = _episode.IsDone,
            Summary = summary,
            Warnings = summary is null
                ? []
                : LostWork.Warnings(_latest.Federation, summary).Concat(SeededScenario.Warnings(Federation, _latest.Federation)),
        };
    }
}
