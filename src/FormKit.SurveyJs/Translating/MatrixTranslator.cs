using System.Text.Json.Nodes;
using FormKit.SurveyJs.Definition;
using FormKit.SurveyJs.Expressions;

namespace FormKit.SurveyJs.Translating;

/// <summary>Translates the three matrices.</summary>
internal sealed class MatrixTranslator(Translation translation, ElementTranslator elements)
{
    private const int MostRows = 1000;

    private readonly ChoiceSource _items = new(translation);
    private readonly ContainerTranslator _containers = new(translation, elements);

    /// <summary>A <c>matrix</c> is an object with a choice for each row, so a grid inside a fieldset.</summary>
    public void TranslateSingle(Element element, Draft draft)
    {
        Node node = element.Node;
        var level = new Level(null, element, element.Level);
        var site = new ExpressionSite(level, element);
        Choices columns = _items.Written(node.Children("columns"), site, (node, "columnsVisibleIf"));
        string? required = node.Flag("eachRowRequired")
            ? Logic.Not(translation.Triggers.Leaving(element))
            : Logic.Never;
        JsonArray rows = [];
        foreach (Node row in RowsOf(element, draft))
        {
            rows.Add(new Draft(level, "select", _items.LabelOf(row, level), ItemValues.KeyOf(row))
                .When("enabledWhen", _items.ConditionOf(row, site, (node, "rowsVisibleIf")), usual: null)
                .When(
                    "keepWhen", translation.Conditions.IsPostedHidden(element) ? null : Logic.Never, usual: Logic.Never)
                .Require(required).Json);
        }

        Draft grid = new Draft(level, "grid", "", null).Set("choices", columns.ToJson()).Set("subQuestions", rows)
            .Option("multiSelect", node.Text("cellType") == "checkbox" ? true : null)
            .Option("anyValue", columns.Listed.Count == 0 ? true : null);
        draft.Type = "fieldset";
        draft.Set("questions", rows.Count == 0 ? [] : new JsonArray(grid.Json));
        if (node.Flag("eachRowUnique"))
        {
            draft.Rule("distinct");
        }
    }

    /// <summary>A <c>matrixdropdown</c> is an object with an object for each row.</summary>
    public void TranslateFixed(Element element, Draft draft)
    {
        var whole = new Level(null, element, element.Level);
        Node[] rows = RowsOf(element, draft);
        JsonArray questions = [];
        foreach ((int at, Node row) in rows.Index())
        {
            var level = new Level("row", element, whole);
            string label = _items.LabelOf(row, whole);
            level.Constants["item"] = level.Constants["rowName"] = level.Constants["rowValue"] =
                Logic.AsRead(ItemValues.ValueOf(row));
            level.Constants["rowIndex"] = level.Constants["visibleRowIndex"] = $"{at + 1}";
            level.Constants["rowTitle"] = Logic.Literal(label);
            level.Constants["prevRow"] = at > 0 ? ItemValues.KeyOf(rows[at - 1]) : "-";
            level.Constants["nextRow"] = at + 1 < rows.Length ? ItemValues.KeyOf(rows[at + 1]) : "-";
            var site = new ExpressionSite(whole, element) { Item = row };
            questions.Add(new Draft(whole, "fieldset", label, ItemValues.KeyOf(row))
                .When("enabledWhen", _items.ConditionOf(row, site, (element.Node, "rowsVisibleIf")), usual: null)
                .When("lockedWhen", translation.Expressions.IsFalse(row, "enableIf", site), usual: Logic.Never)
                .When(
                    "keepWhen", translation.Conditions.IsPostedHidden(element) ? null : Logic.Never, usual: Logic.Never)
                .Set("questions", _containers.Fill(level, CellsOf(element, level))).Json);
        }

        draft.Type = "fieldset";
        draft.Set("questions", questions);
        AddColumnRules(element, draft);
    }

    public void TranslateDynamic(Element element, Draft draft)
    {
        var level = new Level("row", element, element.Level);
        List<Element> cells = CellsOf(element, level);
        string? shown = translation.Expressions.Value(element.Node, "rowsVisibleIf", new ExpressionSite(level));
        draft.Type = "list";
        draft.Set("questions", _containers.Fill(level, cells, shown));
        _containers.LimitItems(element, draft, "Row", usualCount: 2, MostRows);
        AddColumnRules(element, draft);
        if (element.Node.Count("minRowCount") is { } least
            && translation.Conditions.Required(element) is var required and not Logic.Never)
        {
            draft.Demand(
                Logic.Or(Logic.Not(required), $"countFilled({{{draft.Path}}}) >= {least}"), "too_few", $"{least}");
        }
    }

    private Node[] RowsOf(Element element, Draft draft)
    {
        Node[] rows = [.. element.Node.Children("rows").Where(row => ItemValues.KeyOf(row).Length > 0)];
        if (element.Node.Flag("hideIfRowsEmpty"))
        {
            draft.Shown =
                Logic.Or(rows.Select(row => _items.ConditionOf(row, element, (element.Node, "rowsVisibleIf"))));
        }

        return rows;
    }

    private List<Element> CellsOf(Element matrix, Level level)
    {
        Node node = matrix.Node;
        if (node.Text("columnsVisibleIf") is not null)
        {
            translation.Problems.Error(
                node.PlaceOf("columnsVisibleIf"), "Give each of this matrix's columns its own 'visibleIf' instead.");
        }

        string usual = node.Text("cellType") ?? "dropdown";
        bool hasDetails = node.Text("detailPanelMode") is not (null or "none");
        return
        [
            .. node.Children("columns").Select(column => translation.Outline.Read(
                column, column.Text("cellType") is { } type and not "default" ? type : usual, level, null, node))
                    .OfType<Element>(),
            .. translation.Outline.Read(hasDetails ? node.Children("detailElements") : [], level, null),
        ];
    }

    private void AddColumnRules(Element element, Draft draft)
    {
        Node node = element.Node;
        IReadOnlyList<Node> columns = node.Children("columns");
        string? message = translation.Texts.Message(node, "keyDuplicationError");
        foreach (string name in columns.Where(column => column.Flag("isUnique")).Select(column => column.Text("name"))
            .Append(node.Text("keyName")).OfType<string>().Distinct())
        {
            draft.Rule("distinct", ("by", name), ("ignore_case", true), ("message", message));
        }

        var level = new Level("row", element, element.Level);
        JsonArray totals = [];
        foreach (Node column in columns)
        {
            string name = column.Text("name") ?? "";
            string? written = column.Text("totalExpression") ?? (column.Text("totalType") is { } type and not "none"
                ? $"{type}InArray({{matrix}}, {Logic.Literal(name)})"
                : null);
            if (translation.Expressions.Value(
                written, column.PlaceOf("totalExpression"), new ExpressionSite(level)) is { } formula)
            {
                string label = translation.Texts.Label(column, "title", element.Level) ?? Texts.Plain(name);
                totals.Add(new Draft(level, "computed", label, name).Set("formula", formula).Json);
            }
        }

        if (totals.Count > 0)
        {
            string label = translation.Texts.Label(node, "totalText", element.Level) ?? "Total";
            draft.Companions.Add(new Draft(element.Level, "fieldset", label, element.Key + NameRewriter.TotalSuffix)
                .Set("questions", totals));
        }
    }
}
