using System.Globalization;
using FederationActors.Cli;
using FederationActors.Cli.Guards;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

// A silo serves other runs too, so there only the run that ran out of memory ends.
if (args is not ["silo", ..])
{
    MemoryGuard.Install();
}

using var sizeLimit = FileSizeLimit.Install();
return await Fedsim.RunAsync(args, Terminal.OfProcess());

/// <summary>Declared so that ASP.NET Core, which silos use, does not make it public.</summary>
internal sealed partial class Program;
