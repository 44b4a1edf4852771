using System.Text.Json;
using FormKit.Diagnostics;
using FormKit.Records;
using FormKit.Text;
using FormKit.Validation;

namespace FormKit.Flows;

/// <summary>Says which of a flow's answers fill which properties of its table.</summary>
internal static class TableBinding
{
    /// <param name="flow">The flow.</param>
    /// <param name="findTable">Finds a table by its name.</param>
    /// <param name="ofMissingTable">A missing table is only a warning where a host may yet declare it.</param>
    /// <param name="problems">Where problems go.</param>
    public static void Check(
        Flow flow,
        Func<string, TableDefinition?> findTable,
        IssueSeverity ofMissingTable,
        ProblemList problems)
    {
        if (flow.Content.Table is not { } name)
        {
            return;
        }

        if (findTable(name) is not { } table)
        {
            Action<string, string> report = ofMissingTable == IssueSeverity.Error ? problems.Error : problems.Warn;
            report("table", $"There is no table '{name}'. Declare it in app/schema, or with AddTable().");
            return;
        }

        string[] keys = [.. KeptKeys(flow)];
        foreach ((string property, string key) in flow.Content.TableFields ?? new Dictionary<string, string>())
        {
            if (table.Find(property) is null)
            {
                string hint = Spelling.Hint(property, table.Properties.Select(one => one.Name));
                problems.Error($"tableFields.{property}", $"Table '{name}' has no property '{property}'.{hint}");
            }

            if (!keys.Contains(key))
            {
                problems.Error(
                    $"tableFields.{property}", $"No answer that is kept is named '{key}'.{Spelling.Hint(key, keys)}");
            }
        }

        if (!Pairs(flow, table).Any())
        {
            problems.Warn("table", $"No answer is named after a property of '{name}'. Pair them in 'tableFields'.");
        }
    }

    /// <summary>A missing answer clears its property, so that an edit which hides an answer removes it.</summary>
    public static RecordValues ValuesOf(Flow flow, TableDefinition table, AnswerSet answers)
    {
        var values = new RecordValues { Coerce = true };
        foreach ((PropertyDefinition property, string key) in Pairs(flow, table))
        {
            Answer answer = answers[key];
            values[property.Name] = answer switch
            {
                { HasValue: false } => null,
                _ when property.Type == PropertyType.DateTime && answer.AsDateTime() is { } instant => instant,
                { Kind: JsonValueKind.Object or JsonValueKind.Array }
                    when property.Type is PropertyType.String or PropertyType.Text => answer.ToString(),
                _ => answer.ToJsonElement(),
            };
        }

        return values;
    }

    public static string KeyOf(Flow flow, string property) =>
        flow.Content.TableFields?.GetValueOrDefault(property) ?? property;

    private static IEnumerable<string> KeptKeys(Flow flow) =>
        flow.Fields.Where(field => !field.IsVirtual).Select(field => field.Key);

    private static IEnumerable<(PropertyDefinition Property, string Key)> Pairs(Flow flow, TableDefinition table)
    {
        HashSet<string> keys = [.. KeptKeys(flow)];
        return table.Properties.Select(property => (property, Key: KeyOf(flow, property.Name)))
            .Where(pair => keys.Contains(pair.Key));
    }
}
