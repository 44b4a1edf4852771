namespace FormKit.Sites;

/// <summary>Filters on hashes and JSON. Adding and deleting a key change the hash itself.</summary>
internal static class HashFilters
{
    public static (string Names, Filter Filter)[] All =>
    [
        ("parse_json to_hash",
            call => call.Input is StringValue && call.Input.IsBlank() ? null : Values.ParseJson(call.Input)),
        ("json to_json", call => Values.Safe(ScriptSafe(call.Input.Json()))),
        ("is_json_valid", call =>
            call.Input is StringValue && call.Text is var text && !ReferenceEquals(Plain.ParseIfJson(text), text)),
        ("deep_clone", call => call.Input.ToPlain()),
        ("hash_merge", call => new HashValue(call.All.Prepend(call.Input).SelectMany(one => one.AsHash().Members))),
        ("hash_add_key add_hash_key assign_to_hash_key", AddKey),
        ("hash_delete_key delete_hash_key remove_hash_key", call =>
            call.Input.AsHash().Members.Remove(call[0].Text(), out FluidValue? removed) ? removed : null),
        ("hash_fetch fetch", call => call.Input.At(call[0])),
        ("hash_dig dig", call => call.All.Aggregate(call.Input, (value, key) => value.At(key))),
        ("hash_except", call =>
            new HashValue(call.Input.AsHash().Members.ExceptBy(call[0].Items().Select(Values.Text), one => one.Key))),
        ("hash_keys", call => call.Input.AsHash().Members.Keys),
        ("hash_values", call => call.Input.AsHash().Members.Values),
        ("hash_sort",
            call => new HashValue(call.Input.AsHash().Members.OrderBy(one => one.Key, StringComparer.Ordinal))),
        ("default", Default),
        ("type_of", call => TypeOf(call.Input)),
    ];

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
        StringValue => "String",
        NumberValue => value.Number().Scale == 0 ? "Integer" : "Float",
        BooleanValue => "Boolean",
        DateTimeValue => "Time",
        _ => "Null",
    };
}
