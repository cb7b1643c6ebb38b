using System.Globalization;
using FederationActors.Cli;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
return await Fedsim.RunAsync(args, Terminal.OfProcess());
