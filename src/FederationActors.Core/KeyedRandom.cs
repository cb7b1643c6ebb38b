using System.Runtime.CompilerServices;

namespace FederationActors.Core;

/// <summary>
/// A SplitMix64 stream that depends only on (seed, purpose, name, slot). No draw can then be touched by another draw,
/// by the order of calls or by where it is made. Changing this class changes every result.
/// </summary>
public sealed class KeyedRandom
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private ulong _state;

    internal KeyedRandom(long seed, string purpose, string name, int slot)
        : this(Key(seed, purpose, name), slot)
    {
    }

    internal KeyedRandom(ulong key, int slot) => _state = unchecked(Combine(key, (ulong)slot));

    /// <summary>The part of a stream's key that is the same in every slot.</summary>
    internal static ulong Key(long seed, string purpose, string name) => Absorb(Key(seed, purpose), name);

    internal static ulong Key(long seed, string purpose) => Absorb(Combine(0, unchecked((ulong)seed)), purpose);

    /// <summary>A key that is as good as independent for each different pair.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static ulong Combine(ulong key, ulong part) => Mix(unchecked(Mix(key) + part + GoldenGamma));

    /// <summary>64 uniform bits.</summary>
    public ulong NextBits() => Mix(_state = unchecked(_state + GoldenGamma));

    /// <summary>Uniform in [0, 1).</summary>
    public double NextDouble() => ToUnit(NextBits());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static double ToUnit(ulong bits) => unchecked((long)(bits >> 11)) * (1.0 / (1UL << 53));

    /// <summary>A Poisson count by Knuth's method: the uniform draws that keep their product at or above e^−mean.</summary>
    internal int NextPoisson(double chanceOfZero)
    {
        var (state, product, draws) = (_state, 1.0, 0);
        for (; product >= chanceOfZero; draws++)
        {
            product *= ToUnit(Mix(state = unchecked(state + GoldenGamma)));
        }

        _state = state;
        return draws - 1;
    }

    internal static ulong Absorb(ulong key, string text)
    {
        foreach (var character in text)
        {
            key = Combine(key, character);
        }

        return Combine(key, (ulong)text.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong bits)
    {
        unchecked
        {
            bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
            bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
            return bits ^ (bits >> 31);
        }
    }
}

/// <summary>The source of one slot's random draws.</summary>
public readonly record struct Draws(long Seed, int Slot)
{
    /// <summary>The same purpose and name always give the same stream.</summary>
    public KeyedRandom For(string purpose, string name = "") => new(Seed, purpose, name, Slot);

    /// <summary>The names' indexes in a random order, which does not depend on the order in which they are listed.</summary>
    internal int[] Shuffle(string purpose, IReadOnlyList<string> names) =>
        [.. Luck(purpose, names).Index().OrderBy(each => each.Item).Select(each => each.Index)];

    /// <summary>The first bits of each name's stream.</summary>
    internal ulong[] Luck(string purpose, IReadOnlyList<string> names)
    {
        var (key, slot) = (KeyedRandom.Key(Seed, purpose), Slot);
        return [.. names.Select(name => new KeyedRandom(KeyedRandom.Absorb(key, name), slot).NextBits())];
    }
}
