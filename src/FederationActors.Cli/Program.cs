using System.Globalization;
using FederationActors.Cli;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
return await Fedsim.RunAsync(args, Terminal.OfProcess());

/// <summary>Declared so that ASP.NET Core, which silos use, does not make it public.</summary>
internal sealed partial class Program;
