namespace FederationActors.Core;

/// <summary>A zero-intelligence trader: it draws each bid between 0 and its value, and its ask between its cost and twice that.</summary>
internal sealed class RandomStrategy : IStrategy
{
    public static Kind<IStrategy> Kind { get; } = new("random", _ => new RandomStrategy());

    public void Distort(CloudView cloud, Report report)
    {
        var random = cloud.Random("random");
        report.ScaleAsk(1 + random.NextDouble());
        for (var index = 0; index < report.Bids.Length; index++)
        {
            report.Change(index, report.Bids[index].Jobs, Distortions.Scale(report.Bids[index].Price, random.NextDouble()));
        }
    }
}
