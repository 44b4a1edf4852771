using Fluid;
using Fluid.Ast;

namespace FormKit.Sites;

/// <summary>Named arguments, or a hash literal. Each evaluation makes a new hash.</summary>
internal sealed class Named : Expression
{
    private readonly OrderedDictionary<string, Expression> _members = [];

    public int Count => _members.Count;

    public IReadOnlyList<string> Names => _members.Keys;

    public Expression? this[string name] => _members.GetValueOrDefault(name);

    public void Add(string name, Expression value) => _members[name] = value;

    public async ValueTask<HashValue> ToHashAsync(TemplateContext context)
    {
        var hash = new HashValue();
        foreach ((string name, Expression value) in _members)
        {
            hash[name] = await value.EvaluateAsync(context).ConfigureAwait(false);
        }

        return hash;
    }

    public override async ValueTask<FluidValue> EvaluateAsync(TemplateContext context) =>
        await ToHashAsync(context).ConfigureAwait(false);
}
