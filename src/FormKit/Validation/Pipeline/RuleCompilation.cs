using FormKit.Conditions;
using FormKit.Diagnostics;
using FormKit.Formulas;
using FormKit.Patterns;
using FormKit.Tenants;
using FormKit.Validation.Lookups;
using FormKit.Validation.Wording;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Validation.Pipeline;

/// <summary>What reading rules needs from whatever holds them: names, problems and shared parts.</summary>
internal class RuleCompilation(RuleEnvironment environment, RuleCatalog catalog, ProblemList problems)
{
    // Questions often share a pattern, and its matcher is costly to build.
    private readonly Dictionary<(string, PatternFlags), TextPattern> _patterns = [];

    public RuleEnvironment Environment => environment;

    public RuleCatalog Catalog => catalog;

    public ProblemList Problems => problems;

    /// <summary>
    /// Whether a tenant wrote what is being compiled now. A host's flow may name a tenant's validator, and the reverse.
    /// </summary>
    public bool IsUntrusted { get; set; }

    /// <summary>
    /// Whether it is stored already. A host that no longer allows scripts breaks no form that is open.
    /// </summary>
    public bool IsStored { get; init; }

    private RuleEnvironment Caller => IsUntrusted ? environment.Untrusted() : environment;

    /// <summary>Finds the slot of an answer that a rule uses, and reports one that cannot be used here.</summary>
    public virtual ValuePath Bind(string path, string place)
    {
        problems.Error(place, $"'{path}' cannot be used here: there are no other answers.");
        return new ValuePath([]);
    }

    /// <summary>The field that fills a slot, once it has been compiled.</summary>
    public virtual Field? FieldAt(int slot) => null;

    public virtual Clause? Bind(Condition? condition, string place) =>
        condition?.Root.Bind(new ClauseBinder(path => Bind(path, place), Formula));

    public BoundFormula Formula(string text, string place) =>
        FormulaBinder.Compile(text, NamesAt(place), environment.Formulas, fault => problems.Error(place, $"{fault}"));

    public Template Template(string text, string place) =>
        TemplateParser.Parse(text, place, path => Bind(path, place), problems);

    public Label Label(string text, string place) =>
        new(
            Template(text, place),
            environment.Phrases.TranslationsOf(text)?.ToDictionary(one => one.Key, one => Template(one.Value, place)));

    public TextPattern? Pattern(string source, bool ignoreCase, string place)
    {
        PatternFlags flags = ignoreCase ? PatternFlags.IgnoreCase : PatternFlags.None;
        if (!_patterns.TryGetValue((source, flags), out TextPattern? pattern)
            && (pattern = TextPattern.Parse(source, flags, place, problems)) is not null)
        {
            _patterns[(source, flags)] = pattern;
        }

        return pattern;
    }

    public Script? Script(string source, string place)
    {
        if (IsUntrusted && !IsStored && environment.Services.GetService<TenantContext>()?.Options.AllowScripts != true)
        {
            problems.Error(place, "This service does not allow scripts. Use a built-in rule or a pattern.");
            return null;
        }

        if (environment.Scripts is null)
        {
            problems.Error(place, "Scripts need the FormKit.Scripting package. Reference it and call AddScripting().");
        }

        return environment.Scripts?.Compile(source, Caller, place, problems);
    }

    public HttpGateway? Http(string place, IReadOnlyDictionary<string, string>? headers)
    {
        if (IsUntrusted && headers?.Values.Any(LookupRequest.NamesVariable) == true)
        {
            problems.Error($"{place}.headers", "Only the host can read the environment. Give the value.");
        }

        if (environment.Http is null)
        {
            problems.Error(place, "Calling a URL needs the FormKit.Http package. Reference it and call AddHttp().");
        }

        return Caller.Http;
    }

    /// <summary>What the names stand for in the formula at a place.</summary>
    protected virtual FormulaNames NamesAt(string place) => new NoNames();

    private sealed class NoNames : FormulaNames
    {
        public override Term? Find(string path, int offset, bool whole) => null;

        public override string Unknown(string path) => $"'{path}' cannot be used here: there are no other answers.";
    }
}
