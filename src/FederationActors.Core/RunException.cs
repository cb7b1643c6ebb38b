namespace FederationActors.Core;

/// <summary>A run cannot go on, because an invariant broke or a party failed. The message is shown as it is.</summary>
[GenerateSerializer]
public sealed class RunException(string message, Exception? cause = null) : Exception(message, cause);
