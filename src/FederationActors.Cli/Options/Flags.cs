using System.CommandLine;
using FederationActors.Scenarios.Documents;

namespace FederationActors.Cli.Options;

/// <summary>The kinds of flags, and those that several commands share.</summary>
internal static class Flags
{
    public static Option<bool> Json() => Switch("--json", "Print the result as JSON, and nothing else on standard output.");

    public static Option<bool> Force() => Switch("--force", "Replace what an earlier fedsim command wrote there.");

    /// <summary>A flag that takes no value, so that it cannot swallow the argument after it.</summary>
    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string> Text(string name, string value, string description, bool required = false) =>
        new(name) { Description = description, HelpName = value, Required = required };

    public static Option<string[]> Repeated(string name, string value, string description, bool required = false) =>
        new(name) { Description = description, HelpName = value, Required = required };

    /// <summary>A whole number in a range, which is refused in the same words as a scenario's key.</summary>
    public static Option<int> Count(string name, string description, int usual, int min, int max) => new(name)
    {
        Description = description,
        HelpName = "n",
        DefaultValueFactory = _ => usual,
        CustomParser = given => Whole(given.Tokens[0].Value, min, max, name),
    };

    public static int Whole(string text, int min, int max, string flag) =>
        (int)Numbers.Whole(new Scalar(text, false), min, max, flag);

    /// <summary>The first of these that the user wrote, if any.</summary>
    public static Option? FirstGiven(this ParseResult parsed, params Option[] flags) =>
        Array.Find(flags, flag => parsed.GetResult(flag) is { Implicit: false });

    /// <summary>For each of the flags that was given, a change to its key of a document.</summary>
    public static IEnumerable<Override> Changes(ParseResult parsed, params (Option<string> Flag, string Key)[] flags) => flags
        .Where(each => parsed.GetValue(each.Flag) is not null)
        .Select(each => new Override(each.Key, new Scalar(parsed.GetValue(each.Flag)!, false, each.Flag.Name)));
}
