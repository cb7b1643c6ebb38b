using FederationActors.Core;
using FederationActors.Core.Model;
using FederationActors.Core.Text;

namespace FederationActors.Traces.Rows;

/// <summary>Rows whose values have types, as the text that a plain table would hold for them.</summary>
internal abstract class TypedRows(string path) : IRows
{
    private const int MostPeeked = 2000;

    private readonly Queue<object?[]> _peeked = [];
    private object?[] _values = [];
    private string?[] _texts = [];

    public int Count => _values.Length;

    public long Line { get; private set; }

    public ReadOnlySpan<char> this[int index] => _texts[index] ??= TextOf(_values[index]);

    public bool HoldsNumber(int index) => _values[index] is double or float or decimal or Half;

    public bool Next()
    {
        if ((_peeked.TryDequeue(out var first) ? first : Read()) is not { } values)
        {
            return false;
        }

        (_values, _texts, Line) = (values, new string?[values.Length], Line + 1);
        return true;
    }

    public virtual void Dispose() => _peeked.Clear();

    /// <summary>The next row's values, or null at the end.</summary>
    protected abstract object?[]? Read();

    /// <summary>The first rows, which <see cref="Next"/> then gives again.</summary>
    protected IEnumerable<string[]> Peek()
    {
        _peeked.Clear();
        while (_peeked.Count < MostPeeked && Read() is { } values)
        {
            _peeked.Enqueue(values);
            yield return Array.ConvertAll(values, TextOf);
        }
    }

    private string TextOf(object? value)
    {
        var text = value switch
        {
            bool truth => truth ? "true" : "false",
            double number when double.IsInteger(number) && Math.Abs(number) < 1e19 =>
                number.ToString("F0", CultureInfo.InvariantCulture),
            DateTime time => time.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", CultureInfo.InvariantCulture),
            DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
            TimeSpan span => string.Create(
                CultureInfo.InvariantCulture,
                $"{(span.Ticks < 0 ? "-" : "")}{Math.Abs(span.Ticks / TimeSpan.TicksPerHour):00}:{span:mm\\:ss}"),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!.Trim(),
        };
        return text.Length <= Limits.LineLength ? text : throw new InputException(
            path,
            $"a cell is over the limit of {Wording.Number(Limits.LineLength)} characters",
            "Keep only the columns that you need");
    }
}
