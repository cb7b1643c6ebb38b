using FederationActors.Core.Model;
using FederationActors.Core.Rounds;

namespace FederationActors.Results.Details;

/// <summary>
/// Whose jobs ran where, in VM-slots with idle ones included. A table of every pair of clouds would grow with the square of
/// their number, so pairs are counted between a few parties: the clouds if they are few, else the scenario's entries.
/// </summary>
/// <param name="Parties">Their names.</param>
/// <param name="PartyOfCloud">For each cloud, an index into the parties.</param>
/// <param name="AtHome">By party: what its clouds ran on their own VMs.</param>
/// <param name="Between">By the owner's party, then the host's: what ran in a cloud other than its owner.</param>
/// <param name="Away">By cloud: what it ran in other clouds.</param>
/// <param name="Guests">By cloud: what it hosted for other clouds.</param>
internal sealed record HostingTally(
    string[] Parties, int[] PartyOfCloud, long[] AtHome, long[][] Between, long[] Away, long[] Guests)
{
    /// <summary>As many as a chart can tell apart by colour.</summary>
    public const int MostParties = 8;

    public static HostingTally Empty(CloudSpec[] clouds)
    {
        var labels = Array.ConvertAll(clouds, cloud => clouds.Length <= MostParties ? cloud.Name : cloud.Group);
        var parties = labels.Distinct().ToArray();
        var named = parties.Length <= MostParties ? parties : parties[..(MostParties - 1)];
        parties = named == parties ? named : [.. named, "all others"];
        return new(
            parties,
            Array.ConvertAll(labels, label => Array.IndexOf(named, label) is var party and >= 0 ? party : named.Length),
            new long[parties.Length],
            Array.ConvertAll(parties, _ => new long[parties.Length]),
            new long[clouds.Length],
            new long[clouds.Length]);
    }

    public void Add(int owner, Packed<Tenancy> tenancies)
    {
        var party = PartyOfCloud[owner];
        foreach (var (host, vms) in tenancies)
        {
            if (host == owner)
            {
                AtHome[party] += vms;
            }
            else
            {
                Between[party][PartyOfCloud[host]] += vms;
                Away[owner] += vms;
                Guests[host] += vms;
            }
        }
    }
}
