using FormKit.Conditions;
using FormKit.Diagnostics;
using FormKit.Flows.Running;
using FormKit.Text;
using FormKit.Validation;
using FormKit.Validation.Pipeline;

namespace FormKit.Flows.Compiling;

/// <summary>
/// Binds names to slots at the point that compiling has reached, and reports those that cannot be used there.
/// </summary>
internal sealed class FlowScope(
    RuleEnvironment environment,
    RuleCatalog catalog,
    ProblemList problems,
    Declarations names) : RuleCompilation(environment, catalog, problems)
{
    private const string ResponderName = "responder_uuid";

    // Where a formula's reads are noted while it is compiled.
    private List<Symbol>? _reads;
    private bool _inVariable;
    private bool _inCondition;
    private Symbol? _responder;

    public Declarations Names => names;

    public ProgramBuilder Program { get; } = new();

    public List<Field?> Fields { get; } = [.. new Field?[names.SlotCount]];

    /// <summary>The names of the repeating group being compiled.</summary>
    public OrderedDictionary<string, Symbol>? Item { get; set; }

    public int Page { get; set; }

    /// <summary>The calculated and API variables.</summary>
    public List<Symbol> Computed { get; } = [];

    public int? ResponderSlot => _responder?.Slot;

    public override Field? FieldAt(int slot) => slot < 0 ? null : Fields[slot];

    public int AddPrivateSlot()
    {
        Fields.Add(null);
        return Fields.Count - 1;
    }

    /// <summary>
    /// Compiles a formula, and lists what it reads. A variable's may read answers from anywhere in the flow.
    /// </summary>
    public T Recording<T>(List<Symbol> reads, bool inVariable, Func<T> compile)
    {
        (_reads, _inVariable) = (reads, inVariable);
        T result = compile();
        (_reads, _inVariable) = (null, false);
        return result;
    }

    public override Clause? Bind(Condition? condition, string place)
    {
        _inCondition = true;
        Clause? clause = base.Bind(condition, place);
        _inCondition = false;
        return clause;
    }

    public override ValuePath Bind(string path, string place)
    {
        (Symbol? own, string[] steps) = Find(Item, path);
        (Symbol? outer, string[] outerSteps) = Find(names.Form, path);
        outer ??= path == ResponderName ? _responder ??= new Symbol(path, AddPrivateSlot(), "") : null;
        if (own is null || (own.AskedOn is null && outer is not null))
        {
            (own, steps, outer) = (outer, outerSteps, null);
        }

        if (own is null)
        {
            ReportUnknown(path, place);
            return new ValuePath([]);
        }

        _reads?.Add(own);
        if (!_inVariable)
        {
            Use(own, place);
        }

        return new ValuePath(steps, own.Slot, outer is { IsComputed: false } ? outer.Slot : ValuePath.NoSlot)
        {
            WrapTest = own is { IsVirtual: true, Tests: var tests } ? test => Remember(test, tests) : null,
        };
    }

    /// <summary>Whether a slot's value may be a responder's own text.</summary>
    public bool ResponderCanSet(int slot) =>
        names.Form.Values.Concat(Item?.Values ?? Enumerable.Empty<Symbol>())
            .FirstOrDefault(symbol => symbol.Slot == slot)?.ResponderCanSet ?? true;

    /// <summary>Makes sure that a name has its value at this point of the program.</summary>
    public void Use(Symbol symbol, string place, Symbol? through = null)
    {
        string via = through is null ? "" : $", which '{through.Key}' reads,";
        if (symbol is { IsQuestion: true, IsExternal: false, AskedOn: null })
        {
            Problems.Error(place, $"'{symbol.Key}'{via} is used before it is asked. Move its question earlier.");
        }
        else if (
            symbol.IsVirtual && (through is not null || _reads is not null || (symbol.AskedOn != Page && !_inCondition)))
        {
            Problems.Warn(
                place,
                $"'{symbol.Key}'{via} is virtual, so a responder who goes step by step loses it after its own step.");
        }
        else if (symbol.IsComputed && Program.TryClaim(symbol))
        {
            symbol.Reads.ForEach(read => Use(read, place, symbol));
            Program.Add(symbol.Compute);
        }
    }

    /// <summary>Works out each variable whose questions have all been asked by now.</summary>
    public void UseReadyVariables()
    {
        Dictionary<Symbol, bool> ready = [];
        bool IsReady(Symbol symbol)
        {
            // A variable that is met again while it is being judged is in a cycle, and stays not ready.
            if (ready.TryAdd(symbol, false))
            {
                ready[symbol] = symbol is not { IsQuestion: true, AskedOn: null } && symbol.Reads.TrueForAll(IsReady);
            }

            return ready[symbol];
        }

        foreach (Symbol variable in Computed.Where(IsReady))
        {
            Use(variable, variable.Place);
        }
    }

    // A key may itself hold dots, so the longest that is declared counts.
    private static (Symbol? Symbol, string[] Steps) Find(OrderedDictionary<string, Symbol>? declared, string path)
    {
        const int MostDotsInKey = 8;
        string[] steps = path.Split('.');
        for (int length = Math.Min(steps.Length, MostDotsInKey); declared is not null && length > 0; length--)
        {
            if (declared.TryGetValue(string.Join('.', steps[..length]), out Symbol? symbol))
            {
                return (symbol, steps[length..]);
            }
        }

        return (null, []);
    }

    private RememberedTest Remember(Clause test, List<RememberedTest> tests)
    {
        tests.Add(new RememberedTest(test, AddPrivateSlot()));
        return tests[^1];
    }

    private void ReportUnknown(string path, string place)
    {
        string key = path.Split('.')[0];
        Problems.Error(place, names.Items.Values.Any(item => item.ContainsKey(key))
            ? $"'{key}' is asked inside a repeating group. Reach it through the group's key, as in 'items.{key}'."
            : $"No question or variable is named '{key}'.{Spelling.Hint(key, names.Form.Keys)}");
    }
}
