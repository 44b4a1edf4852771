using Fluid;
using Fluid.Ast;

namespace FormKit.Sites;

/// <summary>Runs templates for one visit: their scopes, their output and the depth of their calls.</summary>
internal sealed class Rendering : TemplateContext
{
    private int _depth;

    public Rendering(Visit visit)
        : base(FilterSet.Options)
    {
        Visit = visit;
        Tolerance = new Tolerance(visit);
        CancellationToken = visit.Deadline;
        Now = visit.Services.Time.GetUtcNow;
        SetValue("context", new ContextValue(visit));
        SetValue("params", visit.Params);
    }

    public Visit Visit { get; }

    public Tolerance Tolerance { get; }

    public Sink Sink { get; private set; } = new(Escaping.None);

    /// <summary>What <c>return</c> gave, while the statements around it unwind.</summary>
    public FluidValue? Returned { get; set; }

    /// <summary>The page's layout, once it has been chosen.</summary>
    public SiteFile? Layout { get; set; }

    /// <summary>What each <c>ifchanged</c> is compared with.</summary>
    public string? LastChanged { get; set; }

    /// <summary>The proofs that were judged. Judging uses one up, and a policy and its page may both ask.</summary>
    public Dictionary<string, bool> Proofs { get; } = [];

    /// <summary>The form whose file is being rendered.</summary>
    public FormState? Form { get; set; }

    /// <summary>Renders a template in a scope of its own, and gives its output.</summary>
    public async ValueTask<string> RenderAsync(Template? template, Escaping escaping, HashValue? variables = null) =>
        template is null
            ? ""
            : await CollectAsync(escaping, () => CallAsync(template, variables)).ConfigureAwait(false);

    /// <summary>Renders a block in the present scope, and gives its output.</summary>
    public ValueTask<string> CaptureAsync(Template block, Escaping escaping) =>
        CollectAsync(escaping, () => block.RunAsync(this));

    /// <summary>Runs a template for what it returns. Its output is dropped.</summary>
    public async ValueTask<FluidValue> EvaluateAsync(Template template, HashValue variables)
    {
        FluidValue result = NilValue.Instance;
        await CollectAsync(
            Escaping.Html, async () => result = await CallAsync(template, variables).ConfigureAwait(false))
            .ConfigureAwait(false);
        return result;
    }

    /// <summary>
    /// Runs a template that sees only these variables and the global ones, and gives what it returns.
    /// </summary>
    public async ValueTask<FluidValue> CallAsync(Template template, HashValue? variables)
    {
        await EnterAsync(template, variables, ScopeBehavior.Isolated).ConfigureAwait(false);
        FluidValue result = Returned ?? NilValue.Instance;
        Returned = null;
        return result;
    }

    /// <summary>
    /// Runs a template that sees its caller's variables and keeps its own. A <c>return</c> ends only the template,
    /// while a <c>break</c> goes on to end the caller.
    /// </summary>
    public async ValueTask<Completion> IncludeAsync(Template template, HashValue variables)
    {
        Completion completion = await EnterAsync(template, variables, ScopeBehavior.Local).ConfigureAwait(false);
        completion = Returned is null ? completion : Completion.Normal;
        Returned = null;
        return completion;
    }

    public async ValueTask<Completion> EnterAsync(Template template, HashValue? variables, ScopeBehavior scope)
    {
        int most = Visit.Services.Options.MaxDepth;
        using ScopeLease lease = _depth < most
            ? EnterScope(scope)
            : throw new InvalidOperationException($"Partials and functions nest deeper than {most}.");
        foreach ((string name, FluidValue value) in variables?.Members ?? [])
        {
            LocalScope.SetOwnValue(name, value);
        }

        try
        {
            _depth++;
            return await template.RunAsync(this).ConfigureAwait(false);
        }
        finally
        {
            _depth--;
        }
    }

    /// <summary>Sets a variable, also where a loop's own name hides it.</summary>
    public void Assign(string name, FluidValue value)
    {
        Sink.CheckLength(value is StringValue ? value.Text().Length : 0);
        SetValue(name, value);
        for (Scope? scope = LocalScope; scope is not null
            && !ReferenceEquals(scope.GetValue(name), value); scope = scope.Parent)
        {
            scope.SetOwnValue(name, value);
        }
    }

    private async ValueTask<string> CollectAsync<T>(Escaping escaping, Func<ValueTask<T>> write)
    {
        Sink outer = Sink;
        try
        {
            Sink = new Sink(escaping);
            await write().ConfigureAwait(false);
            return Sink.ToString();
        }
        finally
        {
            Sink = outer;
        }
    }
}
