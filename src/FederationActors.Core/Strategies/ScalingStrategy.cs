using FederationActors.Core.Kinds;

namespace FederationActors.Core.Strategies;

/// <summary>Scales one part of the report by a fixed factor.</summary>
internal sealed class ScalingStrategy(Action<CloudView, Report> distort) : IStrategy
{
    private const double MostPriceFactor = 1000;

    public static Kind<IStrategy> Shade { get; } =
        Of("shade", "0.8", MostPriceFactor, (_, report, factor) => report.ScaleBids(factor));

    public static Kind<IStrategy> Markup { get; } =
        Of("markup", "1.2", MostPriceFactor, (_, report, factor) => report.ScaleAsk(factor));

    public static Kind<IStrategy> Withhold { get; } = Of("withhold", "0.8", 1, (_, report, factor) => report.ScaleVms(factor));

    public static Kind<IStrategy> Hide { get; } =
        Of("hide", "0.8", 1, (cloud, report, factor) => report.ScaleJobs(factor, cloud.Random("hide")));

    /// <summary>Whether it asks less than its cost.</summary>
    public bool Undercuts { get; private init; }

    public static IStrategy With(Kind<IStrategy> kind, double factor) => kind.Create(kind.Defaults().With("factor", factor));

    public void Distort(CloudView cloud, Report report) => distort(cloud, report);

    private static Kind<IStrategy> Of(string name, string usual, double most, Action<CloudView, Report, double> scale)
    {
        ScalingStrategy By(double factor) => new((cloud, report) => scale(cloud, report, factor))
        {
            Undercuts = name == Markup.Name && factor < 1,
        };
        return new(name, choice => By(choice.Number("factor")!.Value))
        {
            Settings = [new("factor", usual) { Range = (0, most) }],
        };
    }
}
