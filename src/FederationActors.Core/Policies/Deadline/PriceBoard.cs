namespace FederationActors.Core;

/// <summary>The price curves that one cloud has been told: of the last days' asks, and of any prices published ahead.</summary>
internal sealed class PriceBoard
{
    public const int SlotsKept = 168;

    private readonly List<PriceCurve> _past = [];

    /// <summary>Oldest first, ending with the slot before the present one.</summary>
    public IReadOnlyList<PriceCurve> Past => _past;

    /// <summary>From the present slot on. Empty without foresight.</summary>
    public PriceCurve[] Ahead { get; set; } = [];

    public void Remember(PriceCurve curve)
    {
        _past.RemoveRange(0, Math.Max(0, _past.Count + 1 - SlotsKept));
        _past.Add(curve);
    }
}
