using System.Globalization;
using FormKit.Flows;
using FormKit.Flows.Showing;
using FormKit.Validation;
using FormKit.Validation.Shapes;

namespace FormKit.ImportExport;

/// <summary>Reads rows as answers to a flow.</summary>
internal sealed class FlowTarget(Flow flow) : SheetTarget
{
    public override IReadOnlyList<Column> Columns { get; } =
    [
        .. flow.Fields.Select(field => new Column(
            field.Key, TypeOf(field), field.Key, field.Label, PlainLabel.Of(field, null), BuiltIns.AnswerPrefix + field.Key)
        {
            HasParts = field.AnswerType is AnswerType.Array or AnswerType.Object or AnswerType.Address,
            IsSkipped = !field.IsInput,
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
            else
            {
                texts.Add(KeyValuePair.Create(column.Key, CellText.Of(value)));
            }
        }

        ((IncomingAnswers)incoming).Answers = flow.ReadText(texts, CultureInfo.InvariantCulture);
    }

    // The answers in a container of any depth, named as in "kids[].home.built".
    private static IEnumerable<Column> Inside(FlowField container, string key) => container.Children.SelectMany(child =>
    {
        string path = container.AnswerType == AnswerType.Array ? $"{key}[].{child.Key}" : $"{key}.{child.Key}";
        return Inside(child, path).Prepend(new Column(path, TypeOf(child)));
    });

    // A time that is already written as an answer keeps its seconds, or its lack of them.
    private static PropertyType TypeOf(Column column, object? cell) =>
        column.Type == PropertyType.Time && cell is string text && TimeShape.Accepts(text) ? PropertyType.String : column.Type;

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
