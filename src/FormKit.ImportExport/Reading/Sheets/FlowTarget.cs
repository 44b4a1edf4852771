using System.Globalization;
using System.Text.RegularExpressions;
using FormKit.Flows;
using FormKit.Flows.Showing;
using FormKit.Text;
using FormKit.Validation;
using FormKit.Validation.Shapes;

namespace FormKit.ImportExport;

/// <summary>Reads rows as answers to a flow.</summary>
internal sealed partial class FlowTarget(Flow flow) : SheetTarget
{
    public override IReadOnlyList<Column> Columns { get; } =
    [
        .. flow.Fields.Select(field => new Column(
            field.Key, TypeOf(field), field.Key, field.Label, PlainLabel.Of(field, null),
            BuiltIns.AnswerPrefix + field.Key)
        {
            HasParts = field.AnswerType is AnswerType.Array or AnswerType.Object or AnswerType.Address,
            IsSkipped = !field.IsInput,
            MixesOtherText = field is { AllowsOther: true, AnswerType: AnswerType.Array },
        }),
        .. flow.Fields.SelectMany(field => Inside(field, field.Key)),
        .. BuiltIns.OfSubmissions.Select(name => Column.BuiltIn(name) with { IsSkipped = name != "id" }),
    ];

    public override IncomingRow Begin(SheetLayout layout, SheetRow row) =>
        new IncomingAnswers { Origin = layout, Number = row.Number, Original = row, Size = row.Size };

    public override void Fill(IncomingRow incoming, SheetLayout layout, SheetRow row, CellReader reader)
    {
        List<KeyValuePair<string, string>> texts = [];
        for (int i = 0; i < layout.Columns.Length; i++)
        {
            if (layout.Columns[i] is not { IsSkipped: false } column
                || reader.Read(row[i], TypeOf(column, row[i]), column.Key, incoming, exact: false) is not { } value)
            {
                continue;
            }

            if (column.IsBuiltIn)
            {
                incoming.OldId = CellText.Of(value);
            }
            else if (column.MixesOtherText && layout.IsOwnExport && value is string words and [not '[', ..]
                && words.Contains($"{AnswerText.Other}: ", StringComparison.Ordinal))
            {
                // All of the cell would pass as the responder's own text.
                incoming.Refuse(
                    column.Key, "Labels and a responder's own text cannot be told apart. Export without labels.");
            }
            else
            {
                texts.Add(KeyValuePair.Create(column.Key, CellText.Of(value)));
            }
        }

        texts.AddRange(layout.IsOwnExport ? BlankItems(layout, texts) : []);
        ((IncomingAnswers)incoming).Answers = flow.ReadText(texts, CultureInfo.InvariantCulture);
    }

    // A blank item has only blank cells, but must hold its place for the items after it.
    private static KeyValuePair<string, string>[] BlankItems(
        SheetLayout layout, List<KeyValuePair<string, string>> texts)
    {
        Dictionary<string, int> last = texts.SelectMany(text => ItemsIn(text.Key))
            .GroupBy(item => item.List, item => item.Position)
            .ToDictionary(list => list.Key, list => list.Max());
        return last.Values.All(position => position == 0)
            ? []
            :
            [
                .. layout.Columns.SelectMany(column => ItemsIn(column?.Key ?? ""))
                    .Where(item => item.Position < last.GetValueOrDefault(item.List))
                    .Distinct()
                    .Select(
                        item => KeyValuePair.Create(FormattableString.Invariant($"{item.List}[{item.Position}]"), "")),
            ];
    }

    private static IEnumerable<(string List, int Position)> ItemsIn(string key) => Item().Matches(key).Select(found =>
        (key[..found.Index], int.Parse(found.Groups[1].ValueSpan, CultureInfo.InvariantCulture)));

    [GeneratedRegex(@"\[([0-9]{1,9})\]\.")]
    private static partial Regex Item();

    // The answers in a container of any depth, named as in "kids[].home.built".
    private static IEnumerable<Column> Inside(FlowField container, string key) => container.Children.SelectMany(child =>
    {
        string path = container.AnswerType == AnswerType.Array ? $"{key}[].{child.Key}" : $"{key}.{child.Key}";
        return Inside(child, path).Prepend(new Column(path, TypeOf(child)));
    });

    // A time that is already written as an answer keeps its seconds, or its lack of them.
    private static PropertyType TypeOf(Column column, object? cell) =>
        column.Type == PropertyType.Time
        && cell is string text
        && TimeShape.Accepts(TypedCharacters.WithAsciiDigits(text))
            ? PropertyType.String
            : column.Type;

    // A choice may be given by its label, which the flow matches as text.
    private static PropertyType TypeOf(FlowField field) =>
        field.Choices.Count > 0
            ? PropertyType.String
            : field.AnswerType switch
            {
                AnswerType.Number => PropertyType.Decimal,
                AnswerType.Boolean => PropertyType.Boolean,
                AnswerType.Date => PropertyType.Date,
                AnswerType.DateTime => PropertyType.DateTime,
                _ when field.Type == QuestionType.Time => PropertyType.Time,
                _ => PropertyType.String,
            };
}
