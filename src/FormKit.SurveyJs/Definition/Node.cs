using System.Globalization;
using System.Text.Json;
using FormKit.Diagnostics;

namespace FormKit.SurveyJs.Definition;

/// <summary>
/// One object of a SurveyJS definition. It is read as leniently as SurveyJS reads it, and notes which of its
/// properties were asked for, so that the others can be reported.
/// </summary>
internal sealed class Node
{
    // Today's name of a property, and the older ones that SurveyJS still takes.
    private static readonly Dictionary<string, string[]> OlderNames = new()
    {
        ["elements"] = ["questions"],
        ["templateElements"] = ["questions"],
        ["showOtherItem"] = ["hasOther"],
        ["showNoneItem"] = ["hasNone"],
        ["showCommentArea"] = ["hasComment"],
        ["eachRowRequired"] = ["isAllRowRequired"],
        ["placeholder"] = ["placeHolder", "optionsCaption"],
        ["otherPlaceholder"] = ["otherPlaceHolder"],
        ["commentPlaceholder"] = ["commentPlaceHolder"],
        ["firstPageIsStartPage"] = ["firstPageIsStarted"],
        ["maxCommentLength"] = ["maxOthersLength"],
        ["minRateDescription"] = ["mininumRateDescription"],
        ["maxRateDescription"] = ["maximumRateDescription"],
        ["rateType"] = ["rateDisplayMode"],
        ["caseInsensitive"] = ["insensitive"],
    };

    private readonly JsonElement _json;
    private readonly HashSet<string> _asked = [];
    private readonly Dictionary<string, Node> _all;

    private Node(JsonElement json, string place, Dictionary<string, Node> all) =>
        (_json, Place, _all) = (json, place, all);

    public string Place { get; }

    /// <summary>The node that supplies what this one leaves out, as a host's description of a type does.</summary>
    public Node? Fallback { get; set; }

    /// <summary>The value itself, which for a choice may be a plain string or number.</summary>
    public JsonElement Json => _json;

    public bool IsObject => _json.ValueKind == JsonValueKind.Object;

    public static Node Root(JsonElement json, string place = "")
    {
        Dictionary<string, Node> all = [];
        return all[place] = new Node(json, place, all);
    }

    public string PlaceOf(string name) => ProblemList.Join(Place, Spelling(name) ?? name);

    /// <summary>The property's value; null where it is absent, null or empty text.</summary>
    public JsonElement? Any(string name)
    {
        if (Spelling(name) is not { } written)
        {
            return Fallback?.Any(name);
        }

        _asked.Add(written);
        JsonElement value = _json.GetProperty(written);
        return value.ValueKind == JsonValueKind.Null
            || (value.ValueKind == JsonValueKind.String && value.ValueEquals(""))
            ? null
            : value;
    }

    /// <summary>A string's content, or a number or boolean as it is written; null where it is blank.</summary>
    public string? Text(string name) => Any(name) switch
    {
        null or { ValueKind: JsonValueKind.Object or JsonValueKind.Array } => null,
        { ValueKind: JsonValueKind.String } text =>
            string.IsNullOrWhiteSpace(text.GetString()) ? null : text.GetString(),
        { } other => other.GetRawText(),
    };

    public bool Flag(string name, bool usual = false) => Text(name) is { } text ? text is not ("false" or "0") : usual;

    public decimal? Number(string name) =>
        decimal.TryParse(Text(name), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
            ? number
            : null;

    /// <summary>A count above zero; null for the 0 and -1 with which SurveyJS says "no limit".</summary>
    public int? Count(string name) => Number(name) is >= 1 and var count ? (int)Math.Min(count, int.MaxValue) : null;

    public Node? Child(string name) => (Spelling(name), Any(name)) switch
    {
        (null, _) => Fallback?.Child(name),
        (_, { ValueKind: JsonValueKind.Object } value) => At(value, PlaceOf(name)),
        _ => null,
    };

    public IReadOnlyList<Node> Children(string name) => (Spelling(name), Any(name)) switch
    {
        (null, _) => Fallback?.Children(name) ?? [],
        (_, null) => [],
        (_, { ValueKind: JsonValueKind.Array } list) =>
        [
            .. list.EnumerateArray().Index().Where(entry => entry.Item.ValueKind != JsonValueKind.Null)
                .Select(entry => At(entry.Item, ProblemList.Join(PlaceOf(name), entry.Index))),
        ],
        (_, { } single) => [At(single, PlaceOf(name))],
    };

    /// <summary>Counts all its properties as read, for a node that has been reported as a whole.</summary>
    public void Dismiss() => _asked.UnionWith(Names());

    /// <summary>The properties of the whole definition that nothing has asked for.</summary>
    public IEnumerable<(string Name, string Place)> Unread() =>
        from node in _all.Values
        from name in node.Names()
        where !node._asked.Contains(name)
        select (name, ProblemList.Join(node.Place, name));

    private IEnumerable<string> Names() => IsObject ? _json.EnumerateObject().Select(property => property.Name) : [];

    private Node At(JsonElement value, string place) =>
        _all.TryGetValue(place, out Node? known) ? known : _all[place] = new Node(value, place, _all);

    private string? Spelling(string name) => IsObject
        ? OlderNames.GetValueOrDefault(name, []).Prepend(name).FirstOrDefault(one => _json.TryGetProperty(one, out _))
        : null;
}
