using System.Reflection;
using FederationActors.Core;
using FederationActors.Core.Kinds;
using FederationActors.Core.Model;
using FederationActors.Core.Text;
using FederationActors.Scenarios.Documents;

namespace FederationActors.Scenarios.Plugins;

/// <summary>One class of a plug-in, checked and turned into something that a scenario can name.</summary>
internal sealed class PluginClass
{
    private readonly Type _type;
    private readonly string _place;
    private readonly ConstructorInfo _constructor;
    private readonly Setting[] _settings;
    private readonly Capabilities _capabilities;

    public PluginClass(Type type, string file)
    {
        var attribute = type.GetCustomAttribute<PluginAttribute>()!;
        (_type, _place, Name, _capabilities) = (type, $"{file}: {type.FullName}", attribute.Name, attribute.Capabilities);

        // A mechanism's name becomes a folder's in a comparison.
        if (Name is not [>= 'a' and <= 'z', ..]
            || !Name.All(letter => letter is (>= 'a' and <= 'z') or (>= '0' and <= '9') or '-'))
        {
            throw new InputException(
                _place,
                $"{Wording.Quote(Name ?? "")} is not a usable name",
                "Use a lower-case letter, then such letters, digits and hyphens");
        }

        _constructor = !type.IsAbstract && !type.ContainsGenericParameters && type.GetConstructors() is [var only]
            ? only
            : throw new InputException(_place, "the class cannot be made", "Give it exactly one public constructor");
        _settings = Array.ConvertAll(_constructor.GetParameters(), SettingOf);
        var possible = type.IsAssignableTo(typeof(IMechanism)) ? Capabilities.Reserve | Capabilities.NoTrade
            : type.IsAssignableTo(typeof(IPolicy)) ? Capabilities.PriceCurves | Capabilities.SurplusBids
            : Capabilities.None;
        if ((_capabilities & ~possible) is not Capabilities.None and var stray)
        {
            throw new InputException(_place, $"this kind of plug-in cannot have the capability {stray}", "Remove it");
        }
    }

    public string Name { get; }

    public Catalog AddTo(Catalog catalog) =>
        _type.IsAssignableTo(typeof(IMechanism)) ? catalog with { Mechanisms = WithMechanism(catalog.Mechanisms) }
        : _type.IsAssignableTo(typeof(IPolicy)) ? catalog with { Policies = WithKind(catalog.Policies) }
        : _type.IsAssignableTo(typeof(IStrategy)) ? catalog with { Strategies = WithKind(catalog.Strategies) }
        : throw new InputException(
            _place, "the class is no policy, strategy or mechanism", "Implement IPolicy, IStrategy or IMechanism");

    private MechanismKind[] WithMechanism(IReadOnlyList<MechanismKind> kinds) =>
    [
        .. kinds,
        new(FreeName(kinds), choice => new CheckedMechanism(Name, Create<IMechanism>(choice)))
        {
            Settings = _settings,
            Capabilities = _capabilities,
        },
    ];

    private Kind<T>[] WithKind<T>(IReadOnlyList<Kind<T>> kinds) =>
        [.. kinds, new(FreeName(kinds), Create<T>) { Settings = _settings, Capabilities = _capabilities }];

    private string FreeName<T>(IEnumerable<Kind<T>> kinds) => kinds.Any(kind => kind.Name == Name)
        ? throw new InputException(_place, $"the name '{Name}' is taken", "Choose another")
        : Name;

    private Setting SettingOf(ParameterInfo parameter) => parameter switch
    {
        { Name: not (null or "name"), DefaultValue: double usual } =>
            new(parameter.Name, Scalar.Of(usual).Text) { Range = (-Limits.Money, Limits.Money) },
        { Name: not (null or "name"), DefaultValue: int usual } =>
            new(parameter.Name, Scalar.Of(usual).Text) { Range = (int.MinValue, int.MaxValue), WholeNumbers = true },
        _ => throw new InputException(
            _place,
            $"the parameter '{parameter.Name}' cannot be a setting",
            "Make it a double or an int with a default, and do not call it 'name'"),
    };

    private T Create<T>(Choice choice)
    {
        try
        {
            return (T)_constructor.Invoke([.. _settings.Select(setting =>
                setting.WholeNumbers ? (object)(int)choice.Number(setting.Name)!.Value : choice.Number(setting.Name)!.Value)]);
        }
        catch (TargetInvocationException error)
        {
            throw new InputException(
                Name, $"the plug-in refused its settings ({error.InnerException?.Message.TrimEnd('.')})", "Change them");
        }
    }
}
