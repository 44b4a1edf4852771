namespace FormKit.Sites;

/// <summary>Filters on hashes and JSON. Adding and deleting a key change the hash itself.</summary>
internal static class HashFilters
{
    public static Filter[] All =>
    [
        new("parse_json to_hash", 0..1, ParseJson) { Options = "raw_text" },
        new("hash_diff", 1..2, call => new HashDifference(call).List()) { Options = HashDifference.Options },
        new("json to_json", 0..0, call => Values.Safe(ScriptSafe(call.Input.Json()))),
        new("is_json_valid", 0..0, call =>
            call.Input is StringValue && call.Text is var text && !ReferenceEquals(Plain.ParseIfJson(text), text)),
        new("deep_clone", 0..0, call => call.Input.ToPlain()),
        new("hash_merge", 1.., call =>
            new HashValue(call.All.Prepend(call.Input).SelectMany(one => one.AsHash().Members))),
        new("hash_add_key add_hash_key assign_to_hash_key", 2..2, AddKey),
        new("hash_delete_key delete_hash_key remove_hash_key", 1..1, call =>
            call.Input.AsHash().Members.Remove(call[0].Text(), out FluidValue? removed) ? removed : null),
        new("hash_fetch fetch", 1..1, call => call.Input.At(call[0])),
        new("hash_dig dig", .., call => call.All.Aggregate(call.Input, (value, key) => value.At(key))),
        new("hash_except", 1..1, call =>
            new HashValue(call.Input.AsHash().Members.ExceptBy(call[0].Items().Select(Values.Text), one => one.Key))),
        new("hash_keys", 0..0, call => call.Input.AsHash().Members.Keys),
        new("hash_values", 0..0, call => call.Input.AsHash().Members.Values),
        new("hash_sort", 0..0,
            call => new HashValue(call.Input.AsHash().Members.OrderBy(one => one.Key, StringComparer.Ordinal))),
        new("default", 0..2, Default),
        new("type_of", 0..0, call => TypeOf(call.Input)),
    ];

    private static object? ParseJson(FilterCall call) => call.Input switch
    {
        not StringValue => call.Input,
        _ when call.Input.IsBlank() => null,
        _ when call.Flag("raw_text", false) && !Values.IsEscapedWhole(call.Input) => Plain.Parse(call.Text),
        _ => Values.ParseJson(Values.Safe(call.Text)),
    };

    // These signs occur only inside JSON's strings, where an escape means the same.
    private static string ScriptSafe(string json) => "<>&'".Aggregate(
        json, (text, sign) => text.Replace($"{sign}", $"\\u{(int)sign:x4}", StringComparison.Ordinal));

    private static HashValue AddKey(FilterCall call)
    {
        HashValue hash = call.Input.AsHash();
        hash[call[0].Text()] = call[1];
        return hash;
    }

    private static FluidValue Default(FilterCall call)
    {
        bool keepsFalse = call.Input is BooleanValue && call.Arguments.Count > 1
            && call.Options["allow_false"].IsTruthy();
        return !keepsFalse && (!call.Input.IsTruthy() || Comparison.AreEqual(EmptyValue.Instance, call.Input))
            ? call[0]
            : call.Input;
    }

    private static string TypeOf(FluidValue value) => value switch
    {
        HashValue => "Hash",
        ArrayValue => "Array",
        StringValue => TimeFilters.IsDay(value) ? "Date" : "String",
        NumberValue => value.Number().Scale == 0 ? "Integer" : "Float",
        BooleanValue => "Boolean",
        DateTimeValue => "Time",
        _ => "Null",
    };
}
