using System.Globalization;
using System.Text;
using System.Text.Json;
using FormKit.Formulas.Values;
using FormKit.Json;

namespace FormKit.Formulas;

/// <summary>A way into an answer, such as <c>[0].name</c> or <c>.length</c>. Letter case does not count.</summary>
internal sealed class MemberPath
{
    private const string Length = "length";

    // A name may itself hold dots, and so span this many steps.
    private const int MostStepsInName = 8;

    // Each step is a name, or else a position. A negative position counts from the end.
    private readonly (string? Name, int Position)[] _steps;

    public MemberPath(string path) =>
        _steps = path.Length == 0 ? [] : [.. path.Split('.').Index().SelectMany(StepsOf)];

    public bool IsEmpty => _steps.Length == 0;

    /// <summary>The names on the way, without the positions.</summary>
    public IEnumerable<string> Names => _steps.Select(step => step.Name).OfType<string>();

    /// <summary>The value at the end of the way; null where the way leads nowhere, and 0 for such a length.</summary>
    public Value Read(JsonSlice start, Evaluation work)
    {
        JsonSlice value = start;
        for (int at = 0; at < _steps.Length && !value.IsMissing; at++)
        {
            work.Spend(value.Length / Evaluation.CharactersInStep);
            if (_steps[at].Name == Length && value.Kind is JsonValueKind.Array or JsonValueKind.String)
            {
                return value.IsString ? Encoding.UTF8.GetCharCount(value.Text) : value.Items.Count();
            }

            int position = _steps[at].Position;
            value = _steps[at].Name is null
                ? value.Item(position < 0 ? value.Items.Count() + position : position)
                : Member(value, ref at);
        }

        return (value.IsMissing, _steps) switch
        {
            (false, _) => work.Read(value),
            (_, [.., (Length, _)]) => 0,
            _ => IsEmpty ? default : Value.Null,
        };
    }

    /// <summary>Whether an object has the member with which the way starts.</summary>
    public bool StartsIn(JsonSlice value)
    {
        int at = 0;
        return _steps is [(not null, _), ..] && !Member(value, ref at).IsMissing;
    }

    private static IEnumerable<(string?, int)> StepsOf((int Index, string Text) part)
    {
        int open = part.Text.LastIndexOf('[');
        if (open < 0 || part.Text[^1] != ']' || !int.TryParse(
            part.Text.AsSpan((open + 1)..^1), NumberStyles.Integer, CultureInfo.InvariantCulture, out int position))
        {
            return part is (0, "") ? [] : [(part.Text, 0)];
        }

        return open == 0 ? [(null, position)] : [(part.Text[..open], 0), (null, position)];
    }

    private JsonSlice Member(JsonSlice value, ref int at)
    {
        string name = _steps[at].Name!;
        for (int last = at; ; name += "." + _steps[last].Name)
        {
            if (Member(value, name) is { IsMissing: false } found)
            {
                at = last;
                return found;
            }

            if (++last == _steps.Length || _steps[last].Name is null || last - at == MostStepsInName)
            {
                return default;
            }
        }
    }

    private static JsonSlice Member(JsonSlice value, string name)
    {
        if (value.Member(name) is { IsMissing: false } exact)
        {
            return exact;
        }

        return value.Members.Named()
            .FirstOrDefault(member => member.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Value;
    }
}
