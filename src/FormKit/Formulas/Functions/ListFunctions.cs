using System.Buffers;
using System.Text;
using FormKit.Formulas.Values;
using FormKit.Json;

namespace FormKit.Formulas.Functions;

/// <summary>
/// The functions on one member of a list's items, such as <c>sumInArray({items}, 'price', {count} &gt; 0)</c>.
/// </summary>
internal static class ListFunctions
{
    private const int MostArguments = 4;

    private static readonly SearchValues<char> SignsOfConditions = SearchValues.Create("{}><=!");

    /// <summary>Makes a function that gets the items which have the member and meet the condition.</summary>
    /// <param name="combine">Takes those items, and the name of a member to give in place of the one compared.</param>
    public static Func<Syntax.Call, FormulaBinder, Term> Over(Func<List<Row>, string?, Value> combine) =>
        (call, binder) =>
        {
            Syntax[] arguments = call.Arguments;
            if (arguments.Length is < 2 or > MostArguments)
            {
                return binder.Refuse(call, $"Write {call.Function}({{list}}, 'member'), with an optional condition.");
            }

            Term list = arguments[0] is Syntax.Name name ? binder.Bind(name, whole: true) : binder.Bind(arguments[0]);
            Term member = binder.Bind(arguments[1]);
            string? result = arguments is [_, _, Syntax.Constant { Value: { IsText: true, Text: var text } }, ..]
                && !text.AsSpan().ContainsAny(SignsOfConditions) ? text : null;
            Term? condition = arguments.ElementAtOrDefault(result is null ? 2 : 3) is { } written
                ? binder.BindForItems(written)
                : null;
            return Term.Of(work => combine(Rows(list.Evaluate(work), member.Evaluate(work), condition, work), result));
        };

    public static Value Sum(List<Row> rows, string? result)
    {
        Value total = 0;
        foreach (Row row in rows)
        {
            total = row.Number is { IsNothing: false, IsPrimitive: true } number
                ? Arithmetic.Add(total, number)
                : total;
        }

        return total;
    }

    public static Value Average(List<Row> rows, string? result) =>
        rows.Count == 0 ? 0 : Sum(rows, result).AsNumber() / rows.Count;

    public static Value Extreme(List<Row> rows, string? result, bool least)
    {
        Row? best = null;
        foreach (Row row in rows.Where(row => !row.Number.IsNothing))
        {
            bool wins = best is not { } held
                || (least
                    ? Comparisons.IsBelow(row.Number, held.Number)
                    : Comparisons.IsBelow(held.Number, row.Number));
            best = wins ? row : best;
        }

        return (best, result) switch
        {
            ({ } row, { } other) => Value.From(row.Item.Member(other)),
            _ => best?.Number ?? default,
        };
    }

    private static List<Row> Rows(Value list, Value member, Term? condition, Evaluation work)
    {
        List<Row> rows = [];
        byte[] name = Encoding.UTF8.GetBytes(member.Text);
        JsonSlice outer = work.Item;
        IEnumerable<JsonSlice> items = list.IsList
            ? list.Items.Select(item => item.Object)
            : list.Object.Members.ToList();
        foreach (JsonSlice item in member.IsText ? items : [])
        {
            work.Spend(1 + (item.Length / Evaluation.CharactersInStep));
            work.Item = item;
            Value value = Value.From(item.Member(name));
            if (!value.IsEmpty && condition?.Evaluate(work).Holds() != false)
            {
                rows.Add(new Row(item, value));
            }
        }

        work.Item = outer;
        return rows;
    }

    /// <summary>An item, and its value of the member.</summary>
    public readonly record struct Row(JsonSlice Item, Value Value)
    {
        /// <summary>The value with text read as a number; undefined for text that is none.</summary>
        public Value Number => Value switch
        {
            { IsText: false } => Value,
            _ => Value.IsNumeric() ? Value.Numeric() : default(Value),
        };
    }
}
