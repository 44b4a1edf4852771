using System.Globalization;
using System.Text.Json;
using FormKit.Conditions;
using FormKit.Json;
using FormKit.Validation.Wording;

namespace FormKit.Flows.Showing;

/// <summary>
/// One object of answers with its questions: the form's own, or an item inside them. It never gives out a password.
/// </summary>
internal sealed class AnswerScope
{
    private readonly Dictionary<string, JsonSlice> _values = [];
    private readonly AnswerScope? _outer;
    private readonly int? _position;

    public AnswerScope(
        IReadOnlyList<FlowField> fields, JsonSlice answers, AnswerScope? outer = null, int? position = null)
    {
        Fields = [.. fields.Where(field => field is { IsVirtual: false, Type: not QuestionType.Password })];
        (_outer, _position) = (outer, position);
        Language = outer?.Language ?? BuiltInLanguage.English;
        HashSet<string> keys = [.. Fields.Select(field => field.Key)];
        foreach ((string key, JsonSlice value) in answers.Members.Named())
        {
            if (keys.Contains(key) && value.Kind != JsonValueKind.Null)
            {
                _values[key] = value;
            }
        }
    }

    /// <summary>The fields that can be shown, answered or not.</summary>
    public IReadOnlyList<FlowField> Fields { get; }

    /// <summary>The language of "Yes", "No" and "Other".</summary>
    public BuiltInLanguage Language { get; init; }

    public JsonSlice this[string key] => _values.GetValueOrDefault(key);

    /// <summary>Whether a field's answer is an object of further answers, or a list of such objects.</summary>
    public static bool IsContainer(FlowField field) => field.Children.Count > 0 || field.Type?.HoldsAnswers() == true;

    /// <summary>Each item of a container that is a list, or the one object of any other.</summary>
    public IEnumerable<AnswerScope> Inside(FlowField container)
    {
        JsonSlice value = this[container.Key];

        // A list and a fieldset may share a key, so the answer's own shape counts where there is one.
        bool isList = value.IsMissing
            ? container.AnswerType == Validation.AnswerType.Array
            : value.Kind == JsonValueKind.Array;
        return isList
            ? value.Items.ToList().Select((item, at) => new AnswerScope(container.Children, item, this, at))
            : [new AnswerScope(container.Children, value, this)];
    }

    /// <summary>This object's key, given its container's: <c>kids[1]</c>.</summary>
    public string KeyAfter(string key) =>
        _position is { } at ? string.Create(CultureInfo.InvariantCulture, $"{key}[{at}]") : key;

    /// <summary>This object's label, given its container's: <c>Kids 2</c>.</summary>
    public string LabelAfter(string label) =>
        _position is { } at ? string.Create(CultureInfo.InvariantCulture, $"{label} {at + 1}") : label;

    /// <summary>The value that a label's placeholder names. The nearest object that has it counts.</summary>
    public JsonSlice Find(string path)
    {
        string[] steps = _values.ContainsKey(path) ? [path] : path.Split('.');
        if (!_values.TryGetValue(steps[0], out JsonSlice value))
        {
            return _outer?.Find(path) ?? default;
        }

        return Fields.Any(field => field.Key == steps[0] && PasswordAnswers.AreIn(field))
            ? default
            : new ValuePath(steps[1..], slot: 0).Read([value]);
    }
}
