namespace FederationActors.Core;

/// <summary>Decides who runs which jobs in one slot, and who pays what.</summary>
public interface IMechanism
{
    /// <summary>Clears a market. The same arguments must give the same answer, so keep no state between calls.</summary>
    Clearing Clear(Market market, Draws draws);
}
