using FormKit.Diagnostics;
using FormKit.Flows.Content;

namespace FormKit.Flows.Compiling;

/// <summary>Gives each name in a flow its slot before anything is compiled, and reports those declared twice.</summary>
internal sealed class Declarations
{
    private readonly ProblemList _problems;
    private readonly bool _sharesKeys;

    // What each container holds. It is declared after the container's own scope, whose slots must be in one run.
    private readonly Dictionary<Symbol, List<PlacedQuestion>> _contents = [];
    private readonly HashSet<Symbol> _lists = [];

    public Declarations(FlowContent content, ProblemList problems)
    {
        (_problems, _sharesKeys) = (problems, content.ReadAhead == true);
        foreach ((int at, FlowGroup group) in content.Groups.Index())
        {
            IEnumerable<PlacedQuestion> questions = group.Steps.SelectMany(
                (step, position) => PlacedQuestion.Of(step.Questions, $"groups.{at}.steps.{position}"));
            if (group.Repeat is not { } repeat)
            {
                AddQuestions(Form, questions);
            }
            else
            {
                Hold(AddQuestion(Form, repeat.SchemaKey, $"groups.{at}.repeat.schemaKey"), questions, isList: true);
            }
        }

        AddVariables(content.Variables?.External, "external", (symbol, _) => symbol.IsExternal = true);
        AddVariables(content.Variables?.Calculated, "calculated", MarkComputed);
        AddVariables(content.Variables?.Api, "api", MarkComputed);
        AddVariables(content.Variables?.Lookup, "lookup", (symbol, _) => symbol.IsLookup = true);
        AddContents(Form);
    }

    public NameScope Form { get; } = new(null, null);

    public int SlotCount { get; private set; }

    private static void MarkComputed(Symbol symbol, FlowVariable variable) =>
        (symbol.IsComputed, symbol.IsPrivate) = (true, variable.Virtual == true);

    private void AddQuestions(NameScope scope, IEnumerable<PlacedQuestion> questions)
    {
        foreach (PlacedQuestion question in questions)
        {
            if (question.Key is null)
            {
                AddQuestions(scope, [.. question.Rows, .. question.Inside]);
                continue;
            }

            Symbol symbol = AddQuestion(scope, question.Key, $"{question.Place}.schemaKey");
            symbol.Questions.Add(question);
            symbol.IsVirtual = question.Source.Virtual == true;
            if (question.Type?.HoldsAnswers() == true)
            {
                Hold(symbol, question.Inside, question.Type == QuestionType.List);
            }
        }
    }

    private void Hold(Symbol container, IEnumerable<PlacedQuestion> questions, bool isList)
    {
        _contents.TryAdd(container, []);
        _contents[container].AddRange(questions);
        _lists.UnionWith(isList ? [container] : []);
    }

    private void AddContents(NameScope scope)
    {
        foreach (Symbol container in scope.Symbols.Values.Where(_contents.ContainsKey))
        {
            container.Inside = new NameScope(container, scope) { IsList = _lists.Contains(container) };
            AddQuestions(container.Inside, _contents[container]);
            AddContents(container.Inside);
        }
    }

    private Symbol AddQuestion(NameScope scope, string key, string place)
    {
        Symbol symbol = _sharesKeys && scope.Symbols.TryGetValue(key, out Symbol? shared)
            ? shared
            : Add(scope, key, place);
        symbol.IsQuestion = true;
        symbol.Unasked++;
        return symbol;
    }

    private void AddVariables(
        IReadOnlyDictionary<string, FlowVariable>? variables,
        string kind,
        Action<Symbol, FlowVariable> mark)
    {
        foreach ((string name, FlowVariable variable) in variables ?? new Dictionary<string, FlowVariable>())
        {
            // An external variable may prefill a question.
            Symbol? symbol = kind == "external" ? Form.Symbols.GetValueOrDefault(name) : null;
            mark(symbol ?? Add(Form, name, $"variables.{kind}.{name}"), variable);
        }
    }

    private Symbol Add(NameScope scope, string key, string place)
    {
        if (!scope.Symbols.TryGetValue(key, out Symbol? first))
        {
            return scope.Add(new Symbol(key, SlotCount++, place, scope));
        }

        _problems.Error(place, $"The key '{key}' is already used at {first.Place}. Give one of them another key.");
        return first;
    }
}
