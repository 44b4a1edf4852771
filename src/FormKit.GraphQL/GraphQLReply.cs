using System.Text.Json;

namespace FormKit.GraphQL;

/// <summary>The response to a GraphQL call.</summary>
public sealed class GraphQLReply
{
    internal GraphQLReply(Hash body)
    {
        Body = body;
    }

    /// <summary>Whether there are no errors.</summary>
    public bool Succeeded => !Body.ContainsKey("errors");

    /// <summary>The errors' messages.</summary>
    public IReadOnlyList<string> Errors => [.. Body.Children("errors").Select(error => error.Text("message")!)];

    internal Hash Body { get; }

    /// <summary>
    /// The response as GraphQL defines it: <c>errors</c>, if any, and <c>data</c>, once it began to run.
    /// </summary>
    public JsonElement ToJsonElement() => Plain.ToElement(Body);

    /// <summary>The response as indented JSON.</summary>
    public override string ToString() => Plain.ToJson(Body, indented: true);
}
