using Acornima.Ast;
using FormKit.Scripting.Erasing;

namespace FormKit.Scripting.Running;

/// <summary>The names that a script uses, and which of its functions is the one to call.</summary>
internal sealed class ScriptNames
{
    // The engine walks the tree by recursion, and a long chain of operators is as deep as it is long.
    private const int DeepestTree = 500;

    private readonly Script _tree;
    private readonly ILookup<string, int> _places;

    public ScriptNames(Script tree)
    {
        _tree = tree;
        var found = new List<Identifier>();
        var pending = new Stack<(Node Node, int Depth)>([(tree, 0)]);
        while (pending.TryPop(out (Node Node, int Depth) next))
        {
            found.AddRange(next.Node is Identifier name ? [name] : []);
            foreach (Node child in next.Node.ChildNodes)
            {
                pending.Push(
                    (child, next.Depth < DeepestTree ? next.Depth + 1 : throw new InsufficientExecutionStackException()));
            }
        }

        _places = found.ToLookup(name => name.Name, name => name.Start);
    }

    public bool Has(string name) => _places.Contains(name);

    public bool HasAny(Func<string, bool> test) => _places.Any(name => test(name.Key));

    /// <summary>
    /// A function that is the last expression, or is named myFunction, or else the first that no other uses.
    /// </summary>
    public (string? Name, IFunction Function)? FindEntry()
    {
        if (_tree.Body.LastOrDefault(statement => statement is not EmptyStatement) is ExpressionStatement
            {
                Expression: IFunction bare
            })
        {
            return (null, bare);
        }

        (string? Name, IFunction Function)[] declared = [.. _tree.Body.SelectMany(FunctionsIn)];
        return declared.Length == 0
            ? null
            : declared
                .OrderBy(one => one.Name != FunctionSyntax.EntryName)
                .ThenBy(one => IsUsedElsewhere(one.Name!, one.Function))
                .First();
    }

    private static IEnumerable<(string? Name, IFunction Function)> FunctionsIn(Statement statement) => statement switch
    {
        FunctionDeclaration function => [(function.Id!.Name, function)],
        VariableDeclaration variables => variables.Declarations
            .Where(variable => variable is { Id: Identifier, Init: IFunction })
            .Select(variable => ((string?)((Identifier)variable.Id).Name, (IFunction)variable.Init!)),
        _ => [],
    };

    // One mention outside its body is its own declaration.
    private bool IsUsedElsewhere(string name, IFunction function) =>
        _places[name].Count(place => place < function.Body.Start || place >= function.Body.End) > 1;
}
