namespace FederationActors.Core;

/// <summary>Input that cannot be used. The message gives the place, the cause and the mend, and is shown as it is.</summary>
public sealed class InputException(string message) : Exception(message)
{
    internal InputException(string place, string cause, string mend)
        : this($"{place}: {cause}. {mend}.")
    {
    }
}
