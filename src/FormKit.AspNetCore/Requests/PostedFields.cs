using FormKit.AspNetCore.Uploads;

namespace FormKit.AspNetCore.Requests;

/// <summary>What a form sent: its text in order, and the files that were stored.</summary>
internal sealed class PostedFields
{
    public List<KeyValuePair<string, string>> Text { get; } = [];

    public List<(string Field, Upload Upload)> Files { get; } = [];

    /// <summary>The fields whose file was past the limit, and was not kept.</summary>
    public List<string> Oversized { get; } = [];

    public string? this[string name] => Text.FindLast(field => field.Key == name).Value;

    public IEnumerable<string> All(string name) => Text.Where(field => field.Key == name).Select(field => field.Value);
}
