using GraphQLParser.AST;

namespace FormKit.GraphQL;

/// <summary>Measures a document with its fragments spread, in time linear in its text.</summary>
internal sealed class DocumentSize
{
    private const int MaxNesting = 200;

    private readonly ILookup<string, GraphQLFragmentDefinition> _fragments;
    private readonly Dictionary<string, (int Depth, double Fields)> _measured = [];
    private int _nesting;

    private DocumentSize(GraphQLDocument document)
    {
        _fragments = document.Definitions.OfType<GraphQLFragmentDefinition>()
            .ToLookup(one => one.FragmentName.Name.StringValue);
    }

    public static (int Depth, double Fields) Of(GraphQLDocument document)
    {
        var size = new DocumentSize(document);
        return Sum(document.Definitions.OfType<GraphQLExecutableDefinition>().Select(one => size.Of(one.SelectionSet)));
    }

    private static (int Depth, double Fields) Sum(IEnumerable<(int Depth, double Fields)> parts) =>
        parts.Aggregate(
            (Depth: 0, Fields: 0.0), (all, one) => (Math.Max(all.Depth, one.Depth), all.Fields + one.Fields));

    private (int Depth, double Fields) Of(GraphQLSelectionSet? selections)
    {
        (int, double) size = ++_nesting > MaxNesting ? (MaxNesting, 0) : Sum((selections?.Selections ?? []).Select(Of));
        _nesting--;
        return size;
    }

    private (int Depth, double Fields) Of(ASTNode selection)
    {
        if (selection is GraphQLFragmentSpread { FragmentName.Name.StringValue: var name })
        {
            // A fragment that spreads itself counts as empty here, and validation refuses it.
            if (_measured.TryAdd(name, default))
            {
                _measured[name] = Of(_fragments[name].FirstOrDefault()?.SelectionSet);
            }

            return (_measured[name].Depth, _measured[name].Fields + 1);
        }

        (int depth, double fields) = Of(((IHasSelectionSetNode)selection).SelectionSet);
        return (selection is GraphQLField ? depth + 1 : depth, fields + 1);
    }
}
