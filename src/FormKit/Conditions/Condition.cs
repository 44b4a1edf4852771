using System.Runtime.CompilerServices;
using System.Text.Json;
using FormKit.Diagnostics;
using FormKit.Formulas;
using FormKit.Json;

namespace FormKit.Conditions;

/// <summary>
/// A test on answers, written as a MongoDB query such as <c>{"age": {"$gte": 18}}</c>. Immutable and thread-safe.
/// </summary>
public sealed class Condition
{
    private readonly JsonElement _json;

    // Its copies for the hosts that have tested it. Null where it has no formula, and so needs no host.
    private readonly ConditionalWeakTable<FormulaHost, Condition>? _byHost;

    private Condition(JsonElement json, Clause root)
    {
        _json = json;
        Root = root;
        _byHost = NamesFormula(json) ? [] : null;
    }

    internal Clause Root { get; }

    internal bool HasFormula => _byHost is not null;

    /// <summary>Parses a query. Comments and trailing commas are allowed.</summary>
    /// <param name="json">The query.</param>
    /// <exception cref="DefinitionException">
    /// The query is malformed, or uses an operator that is not offered.
    /// </exception>
    public static Condition Parse(string json)
    {
        ArgumentNullException.ThrowIfNull(json);

        var problems = new ProblemList();
        Condition? condition = DefinitionJson.Parse(json, problems) is { } query ? Read(query, "", problems) : null;
        problems.ThrowIfErrors("The condition");
        return condition!;
    }

    /// <summary>Tests a JSON object.</summary>
    /// <param name="document">The object whose properties the query names.</param>
    /// <exception cref="System.Text.RegularExpressions.RegexMatchTimeoutException">
    /// A <c>$regex</c> that needs backtracking ran out of time.
    /// </exception>
    public bool IsMatch(JsonElement document) => IsMatch(JsonSlice.From(document));

    /// <summary>Gives the query as JSON.</summary>
    public override string ToString() => JsonOutput.ToText(WriteTo);

    /// <summary>Reads a query inside a definition. A part that has a problem reads as "always".</summary>
    internal static Condition Read(JsonElement query, string place, ProblemList problems) =>
        new(query, new ConditionParser(problems).ReadQuery(query, place));

    internal static Condition? Read(ObjectReader owner, string name) =>
        owner.Any(name) is { } query ? Read(query, owner.PlaceOf(name), owner.Problems) : null;

    /// <summary>
    /// A copy whose formulas have a host's clock, time zone and functions. It still tests a document.
    /// </summary>
    internal Condition In(FormulaHost host, ProblemList problems) => new(_json, Root.Bind(new ClauseBinder(
        null,
        (text, place) =>
            FormulaBinder.Compile(text, FormulaNames.InDocument, host, fault => problems.Error(place, $"{fault}")))));

    /// <summary>The same for a condition whose problems have been reported. The copy is made once for a host.</summary>
    internal Condition In(FormulaHost host) => _byHost?.GetValue(host, one => In(one, new ProblemList())) ?? this;

    internal bool IsMatch(JsonSlice document) => Root.Matches([], document);

    internal void WriteTo(Utf8JsonWriter writer) => _json.WriteTo(writer);

    internal static bool NamesFormula(JsonElement query) => query.ValueKind switch
    {
        JsonValueKind.Object =>
            query.EnumerateObject().Any(part => part.NameEquals(Clause.Formula.Name) || NamesFormula(part.Value)),
        JsonValueKind.Array => query.EnumerateArray().Any(NamesFormula),
        _ => false,
    };
}
