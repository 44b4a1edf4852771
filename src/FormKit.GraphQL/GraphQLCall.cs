using System.Text.Json;

namespace FormKit.GraphQL;

/// <summary>A GraphQL document to run.</summary>
public sealed class GraphQLCall
{
    /// <summary>The document's text.</summary>
    public required string Query { get; init; }

    /// <summary>A JSON object of the variables' values. By default there are none.</summary>
    public JsonElement Variables { get; init; }

    /// <summary>The operation to run, where the document has several.</summary>
    public string? OperationName { get; init; }

    /// <summary>The user that <c>current_user</c> gives. It does not narrow what the document can reach.</summary>
    public RecordId? UserId { get; init; }
}
