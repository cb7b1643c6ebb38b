namespace FederationActors.Actors;

/// <summary>Where a failure lies, which decides whether and how often the run is tried again.</summary>
internal enum Blame
{
    /// <summary>The scenario cannot be run.</summary>
    Input,

    /// <summary>A replay would end in the same way.</summary>
    Run,

    /// <summary>One cloud threw, or did not answer.</summary>
    Cloud,

    /// <summary>A silo, the network or the storage.</summary>
    Cluster,
}

/// <summary>Why an epoch ended early, as data, since an exception may be of a type that the client cannot load.</summary>
[GenerateSerializer, Immutable]
internal sealed record RunFailure(string Message, Blame Blame)
{
    /// <param name="error">What a call to a grain or to the storage threw.</param>
    public static RunFailure Of(Exception error) => error switch
    {
        SetbackException setback => setback.Failure,
        InputException => new(error.Message, Blame.Input),
        RunException => new(error.Message, Blame.Run),
        _ => new(error.Message, Blame.Cluster),
    };

    /// <summary>The same for a call to a cloud, which is to blame for its own silence.</summary>
    public static RunFailure OfCloud(Exception error, string cloud, int slot) =>
        error is TimeoutException ? new($"Cloud '{cloud}' did not answer in slot {slot}.", Blame.Cloud) : Of(error);

    public Exception ToException() => Blame == Blame.Input ? new InputException(Message) : new RunException(Message);
}

/// <summary>Ends an epoch with a failure whose blame is known.</summary>
[GenerateSerializer]
internal sealed class SetbackException(RunFailure failure) : Exception(failure.Message)
{
    [Id(0)]
    public RunFailure Failure { get; } = failure;
}
