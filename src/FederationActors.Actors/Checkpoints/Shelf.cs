using Orleans.Storage;

namespace FederationActors.Actors;

/// <summary>
/// One stored value of one grain. A write fails if another party has written since this object last looked, so each epoch makes
/// its own. Orleans' persistent state would read at every activation, which most runs are too short to need.
/// </summary>
internal sealed class Shelf<T>(IGrainStorage storage, GrainId owner, string name)
    where T : class
{
    private GrainState<T>? _state;

    public async Task<T?> ReadAsync() => await LookAsync() is { RecordExists: true } state ? state.State : null;

    public async Task WriteAsync(T value)
    {
        var state = _state ?? await LookAsync();
        state.State = value;
        await Guard(() => storage.WriteStateAsync(name, owner, state));
    }

    public async Task ClearAsync()
    {
        if (await LookAsync() is { RecordExists: true } state)
        {
            await Guard(() => storage.ClearStateAsync(name, owner, state));
        }
    }

    /// <summary>Keeps a storage's timeout from being taken for a cloud's silence.</summary>
    private static async Task Guard(Func<Task> call)
    {
        try
        {
            await call();
        }
        catch (Exception error)
        {
            throw new SetbackException(new($"The checkpoint storage failed: {error.Message}", Blame.Cluster));
        }
    }

    private async Task<GrainState<T>> LookAsync()
    {
        var state = new GrainState<T>();
        await Guard(() => storage.ReadStateAsync(name, owner, state));
        return _state = state;
    }
}
