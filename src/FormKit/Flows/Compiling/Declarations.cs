using FormKit.Diagnostics;
using FormKit.Flows.Content;
using FormKit.Validation.Pipeline;

namespace FormKit.Flows.Compiling;

/// <summary>Gives each name in a flow its slot before anything is compiled, and reports those declared twice.</summary>
internal sealed class Declarations
{
    private readonly ProblemList _problems;

    public Declarations(FlowContent content, ProblemList problems)
    {
        _problems = problems;
        foreach ((int at, FlowGroup group) in content.Groups.Index())
        {
            if (group.Repeat is { } repeat)
            {
                AddQuestion(Form, repeat.SchemaKey, $"groups.{at}.repeat.schemaKey");
            }
            else
            {
                AddQuestions(Form, group, $"groups.{at}");
            }
        }

        AddVariables(content.Variables?.External, "external", symbol => symbol.IsExternal = true);
        AddVariables(content.Variables?.Calculated, "calculated", symbol => symbol.IsComputed = true);
        AddVariables(content.Variables?.Api, "api", symbol => symbol.IsComputed = true);
        AddVariables(content.Variables?.Lookup, "lookup", symbol => symbol.IsLookup = true);
        foreach ((int at, FlowGroup group) in content.Groups.Index().Where(entry => entry.Item.Repeat is not null))
        {
            AddQuestions(Items[at] = [], group, $"groups.{at}");
        }
    }

    public OrderedDictionary<string, Symbol> Form { get; } = [];

    /// <summary>The names inside each repeating group, by the group's position.</summary>
    public Dictionary<int, OrderedDictionary<string, Symbol>> Items { get; } = [];

    public int SlotCount { get; private set; }

    public static SlotLayout LayoutOf(OrderedDictionary<string, Symbol> names, TimeZoneInfo zone) => new(
        names.Count == 0 ? 0 : names.GetAt(0).Value.Slot,
        [.. names.Values.Select(symbol => (symbol.Key, UseOf(symbol)))],
        zone);

    private static SlotUse UseOf(Symbol symbol) => symbol switch
    {
        { IsVirtual: true } => SlotUse.Input,
        { ResponderCanSet: true } => SlotUse.Answer,
        _ => SlotUse.Kept,
    };

    private void AddQuestions(OrderedDictionary<string, Symbol> names, FlowGroup group, string place)
    {
        foreach (PlacedQuestion question in group.Steps
            .SelectMany((step, at) => PlacedQuestion.Of(step, $"{place}.steps.{at}"))
            .SelectMany(question => question.Rows.Prepend(question))
            .Where(question => question.Key is not null))
        {
            AddQuestion(names, question.Key!, $"{question.Place}.schemaKey")?.IsVirtual =
                question.Source.Virtual == true;
        }
    }

    private Symbol? AddQuestion(OrderedDictionary<string, Symbol> names, string key, string place)
    {
        Symbol? symbol = Add(names, key, place);
        symbol?.IsQuestion = true;
        return symbol;
    }

    private void AddVariables(IReadOnlyDictionary<string, FlowVariable>? variables, string kind, Action<Symbol> mark)
    {
        foreach (string name in variables?.Keys ?? [])
        {
            // An external variable may prefill a question.
            Symbol? symbol = kind == "external" ? Form.GetValueOrDefault(name) : null;
            if ((symbol ?? Add(Form, name, $"variables.{kind}.{name}")) is { } declared)
            {
                mark(declared);
            }
        }
    }

    private Symbol? Add(OrderedDictionary<string, Symbol> names, string key, string place)
    {
        if (!names.TryGetValue(key, out Symbol? first))
        {
            return names[key] = new Symbol(key, SlotCount++, place);
        }

        _problems.Error(place, $"The key '{key}' is already used at {first.Place}. Give one of them another key.");
        return null;
    }
}
