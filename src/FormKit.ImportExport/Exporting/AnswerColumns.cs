using System.Text;
using System.Text.Json;
using FormKit.Diagnostics;
using FormKit.Flows;
using FormKit.Flows.Showing;
using FormKit.Json;
using FormKit.Validation;
using FormKit.Validation.Shapes;

namespace FormKit.ImportExport;

/// <summary>Lays answers out in columns. One walk over the questions both finds the columns and fills them.</summary>
internal sealed class AnswerColumns(ExportOptions options)
{
    private static readonly Dictionary<string, string> AddressLabels = new()
    {
        ["address_1"] = "Street",
        ["address_2"] = "Second line",
        ["city"] = "City",
        ["state"] = "State",
        [AddressShape.PostalCode] = "Postal code",
        ["country"] = "Country",
        [AddressShape.Raw] = "Whole address",
    };

    private readonly ColumnTree _root = new("", "");
    private Dictionary<ColumnTree, int> _positions = [];

    /// <summary>Adds the columns that a flow has, and those that these answers need beyond them.</summary>
    public void Include(Flow flow, JsonSlice answers = default)
    {
        foreach ((ColumnTree column, _) in Walk(_root, new AnswerScope(flow.Fields, answers), flow.TimeZone))
        {
            column.IsColumn = true;
        }
    }

    /// <summary>Fixes the columns, and gives their headers.</summary>
    public string[] Close()
    {
        ColumnTree[] columns = [.. _root.Columns];
        _positions = columns.Index().ToDictionary(column => column.Item, column => column.Index);
        ILookup<string, string> labels =
            columns.Select(column => column.Label).Concat(BuiltIns.OfSubmissions).ToLookup(label => label);
        return Array.ConvertAll(columns, column => options.Labels switch
        {
            true when column.Label.Length > 0 && !labels[column.Label].Skip(1).Any() => column.Label,
            true => $"{column.Label} ({column.Key})".TrimStart(),
            false when BuiltIns.OfSubmissions.Contains(column.Key) => BuiltIns.AnswerPrefix + column.Key,
            false => column.Key,
        });
    }

    public object?[] CellsOf(Flow flow, JsonSlice answers)
    {
        var cells = new object?[_positions.Count];
        foreach ((ColumnTree column, object? cell) in Walk(_root, new AnswerScope(flow.Fields, answers), flow.TimeZone))
        {
            if (_positions.TryGetValue(column, out int position))
            {
                cells[position] = cell;
            }
        }

        return cells;
    }

    private static IEnumerable<(ColumnTree, object?)> SplitAddress(ColumnTree column, JsonSlice address) =>
        from part in address.Member(AddressShape.Raw).IsString
            ? [.. AddressShape.Parts, AddressShape.Raw]
            : AddressShape.Parts
        select (column.Part(part, () => AddressLabels[part]), (object?)address.Member(part).AsString());

    private static object? Plain(JsonSlice value) => value.AsString() ?? PlainValue.Read(value.ToElement());

    private IEnumerable<(ColumnTree Column, object? Cell)> Walk(ColumnTree owner, AnswerScope scope, TimeZoneInfo zone) =>
        scope.Fields.Where(field => owner != _root || options.Columns?.Contains(field.Key) != false).SelectMany(field =>
        {
            ColumnTree column = owner.Part(field.Key, () => PlainLabel.Of(field, null));
            return (options.Split ? Split(column, field, scope, zone) : null) ?? [(column, CellOf(field, scope, zone))];
        });

    // Null for an answer that has no parts.
    private IEnumerable<(ColumnTree, object?)>? Split(
        ColumnTree column,
        FlowField field,
        AnswerScope scope,
        TimeZoneInfo zone) =>
        field switch
        {
            _ when AnswerScope.IsContainer(field) => SplitContainer(column, field, scope, zone),

            // A flag would lose what comes beside such a choice.
            { ValueKey: not null } => null,
            { Type: QuestionType.Ranking } => SplitRanking(column, field, scope),
            { Type: QuestionType.SelectBoxes } or { Type: QuestionType.Select, AnswerType: AnswerType.Array } =>
                SplitChoices(column, field, scope[field.Key]),
            { Type: QuestionType.Address } => SplitAddress(column, scope[field.Key]),
            _ => null,
        };

    private IEnumerable<(ColumnTree, object?)> SplitContainer(
        ColumnTree column,
        FlowField field,
        AnswerScope scope,
        TimeZoneInfo zone)
    {
        // A list that nobody has added to still shows what its first item would have.
        IEnumerable<AnswerScope> items = scope.Inside(field)
            .DefaultIfEmpty(new AnswerScope(field.Children, default, scope, 0));
        return items.SelectMany(item =>
            Walk(column.Item(item.KeyAfter(column.Key), item.LabelAfter(column.Label)), item, zone));
    }

    private IEnumerable<(ColumnTree, object?)> SplitChoices(ColumnTree column, FlowField field, JsonSlice value)
    {
        ILookup<bool, JsonSlice> byOther =
            AnswerText.Chosen(field, value).ToLookup(one => AnswerText.IsOther(field, one));
        JsonSlice[] chosen = [.. byOther[false]];
        HashSet<string> ticked = [.. chosen.Select(choice => choice.ToString())];
        IEnumerable<JsonSlice> choices = field.Choices.Select(choice => choice.Value.Json).Concat(chosen);
        foreach (JsonSlice choice in choices.DistinctBy(one => one.ToString()))
        {
            JsonSlice flag = ticked.Contains(choice.ToString()) ? JsonSlice.True : JsonSlice.False;
            object? cell = options.Labels ? AnswerText.OfValue(flag) : Plain(flag);
            yield return (
                column.Part(choice.ToString(), () => AnswerText.OfChoice(field, choice, null)),
                value.IsMissing ? null : cell);
        }

        if (field.AllowsOther)
        {
            yield return (
                column.Item($"{column.Key}[other]", $"{column.Label}: {AnswerText.Other}"),
                byOther[true].FirstOrDefault().AsString());
        }
    }

    // A column for each place, which holds the choice that took it.
    private IEnumerable<(ColumnTree, object?)> SplitRanking(ColumnTree column, FlowField field, AnswerScope scope)
    {
        List<JsonSlice> ranked = scope[field.Key].Items.ToList();
        for (int at = 0; at < Math.Max(Math.Max(ranked.Count, field.Choices.Count), 1); at++)
        {
            yield return (
                column.Item(
                    FormattableString.Invariant($"{column.Key}[{at}]"),
                    FormattableString.Invariant($"{column.Label} {at + 1}")),
                ranked.ElementAtOrDefault(at) switch
                {
                    { IsMissing: true } => null,
                    var choice => options.Labels ? AnswerText.OfChoice(field, choice, scope) : Plain(choice),
                });
        }
    }

    // Numbers, dates and times stay what a spreadsheet can calculate with, with labels too.
    private object? CellOf(FlowField field, AnswerScope scope, TimeZoneInfo zone)
    {
        JsonSlice value = scope[field.Key];
        var answer = new Answer(value, zone);
        return field.AnswerType switch
        {
            _ when value.IsMissing => null,
            AnswerType.Date when answer.AsDate() is { } day => day,
            AnswerType.DateTime when answer.AsDateTime() is { } time => options.TimeZone is null
                ? new TimeCell(time.DateTime, value.GetString())
                : TimeCell.Of(time, options.TimeZone),

            // An import reads such a cell as JSON where it can, so text that looks like JSON keeps its quotes.
            _ when field.Type == QuestionType.Json && !options.Labels && value.AsString() is { } text
                && DefinitionJson.Parse(text, new ProblemList()) is not null => Encoding.UTF8.GetString(value.Raw),
            _ when AnswerText.IsOther(field, value) => Plain(value),
            _ when !options.Labels || (value.Kind == JsonValueKind.Number && field.Choices.Count == 0) => Plain(value),
            _ => AnswerText.Of(field, scope),
        };
    }
}
