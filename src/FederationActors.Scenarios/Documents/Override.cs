namespace FederationActors.Scenarios;

/// <summary>
/// A change to one key of a document, as <c>--set</c> gives it.
/// A step into a list is an index, an item's name, or <c>*</c> for all.
/// </summary>
internal sealed record Override(string Path, Node Value)
{
    /// <param name="assignment">Such as <c>clouds.0.control.v=500</c>. The value is YAML.</param>
    /// <param name="place">What errors call it.</param>
    public static Override Parse(string assignment, string place) =>
        assignment.Split('=', 2) is [{ Length: > 0 } path, var value]
            ? new(path.Trim(), YamlNodes.Parse(value, _ => place))
            : throw new InputException(place, "this is not a key and a value", "Write it as path.to.key=value");

    /// <summary>Whether this only names the mechanism that a document has already. Skipping it then keeps its settings.</summary>
    public bool RepeatsMechanismOf(Node root) => Path == "mechanism" && Value is Scalar name
        && name.Text == (((root as Mapping)?[Path] as Mapping)?["name"] as Scalar)?.Text;

    public Node ApplyTo(Node root) =>
        Path.Replace('[', '.').Replace("]", "", StringComparison.Ordinal).Split('.') is { Length: <= Limits.DocumentDepth } steps
        && !steps.Contains("")
            ? Apply(root, steps)
            : throw new InputException(Value.Place, $"{Wording.Quote(Path)} is not a path of keys", "Write it as path.to.key");

    private Node Apply(Node? node, string[] steps) => node switch
    {
        _ when steps.Length == 0 => Value,
        Mapping mapping => mapping.With(steps[0], Apply(mapping[steps[0]], steps[1..])),
        Sequence sequence => ApplyToItems(sequence, steps),

        // A bare word is short for {name: word}, as in "mechanism: vcg".
        Scalar { IsNull: false } word => Apply(new Mapping([new("name", word, Value.Place)], Value.Place), steps),
        _ => Apply(new Mapping([], Value.Place), steps),
    };

    private Sequence ApplyToItems(Sequence list, string[] steps)
    {
        var names = list.Items.Select(item => ((item as Mapping)?["name"] as Scalar)?.Text).ToList();
        var chosen = names.IndexOf(steps[0]);
        if (chosen < 0 && steps[0] != "*"
            && (!int.TryParse(steps[0], NumberStyles.None, CultureInfo.InvariantCulture, out chosen) || chosen >= names.Count))
        {
            throw new InputException(
                Value.Place,
                $"the list has no item {Wording.Quote(steps[0])}",
                Wording.Suggest(steps[0], ["*", $"an index below {names.Count}", .. names.OfType<string>()]));
        }

        var items = list.Items.Select((item, index) => chosen < 0 || index == chosen ? Apply(item, steps[1..]) : item);
        return list with { Items = [.. items] };
    }
}
