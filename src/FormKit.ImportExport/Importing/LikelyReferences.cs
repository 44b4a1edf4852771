using System.Text.Json;
using System.Text.RegularExpressions;

namespace FormKit.ImportExport;

/// <summary>
/// Finds properties that seem to hold ids although no <c>belongs_to</c> says so. It is not thread-safe.
/// </summary>
internal sealed partial class LikelyReferences(TableCatalog tables)
{
    private readonly Dictionary<string, List<string>> _candidates = [];

    /// <summary>Links the row's properties that are named for users. A value stays if it finds none.</summary>
    public void LinkUsers(IncomingRecord record)
    {
        foreach (string name in CandidatesOf(record.Table!).Where(name => NamesUser().IsMatch(name)))
        {
            if (IdsIn(record.Values[name]) is [_, ..] ids)
            {
                record.Link(name, ids);
            }
        }
    }

    /// <summary>Notes each such property once, when a row first has a number in it.</summary>
    public void Warn(IncomingRecord record, Action<string> note)
    {
        List<string> candidates = CandidatesOf(record.Table!);
        for (int i = 0; i < candidates.Count; i++)
        {
            if (IdsIn(record.Values[candidates[i]]).Length > 0)
            {
                note($"The property '{candidates[i]}' of '{record.Table!.Name}' looks like a reference, but was kept as it "
                    + "is while records got new ids. Declare its table with belongs_to, or use --keep-ids.");
                candidates.RemoveAt(i--);
            }
        }
    }

    private static string[] IdsIn(object? value)
    {
        string[] ids = value switch
        {
            null => [],
            JsonElement { ValueKind: JsonValueKind.Array } list =>
                [.. list.EnumerateArray().Select(id => id.ToString())],
            JsonElement one => [one.ToString()],
            _ => [CellText.Of(value)],
        };
        return Array.TrueForAll(ids, id => KeptIds.Read(id) is not null) ? ids : [];
    }

    [GeneratedRegex("(_ids?|[a-z]Ids?|_by)$|^(owner|author|creator|parent|buyer|seller|sender|recipient|assignee)s?$")]
    private static partial Regex NamesReference();

    [GeneratedRegex("(^|_)user(_ids?|Ids?)$|^users?$")]
    private static partial Regex NamesUser();

    private List<string> CandidatesOf(TableDefinition table)
    {
        if (!_candidates.TryGetValue(table.Name, out List<string>? names))
        {
            _candidates[table.Name] = names =
            [
                .. from property in table.Properties
                   where property.BelongsTo is null
                   where property.Type is PropertyType.String or PropertyType.Integer or PropertyType.Array
                   where NamesReference().IsMatch(property.Name) || NamesUser().IsMatch(property.Name)
                       || tables.Find(property.Name) is not null
                   select property.Name,
            ];
        }

        return names;
    }
}
