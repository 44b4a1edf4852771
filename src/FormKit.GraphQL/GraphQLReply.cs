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

    /// <inheritdoc cref="GraphRun.Markup"/>
    internal HashSet<object>? Markup { get; set; }

    /// <summary>The data, with each piece of <see cref="Markup"/> replaced by what the function makes of it.</summary>
    internal object? DataWith(Func<string, object> markup)
    {
        return Markup is null ? Body.Child("data") : Mark(Body.Child("data"));

        object? Mark(object? value) => value switch
        {
            Hash hash => Plain.ToHash(hash.Select(member => (member.Key, Mark(member.Value)))),
            List<object?> list => list.ConvertAll(Mark),
            string text when Markup!.Contains(text) => markup(text),
            _ => value,
        };
    }

    /// <summary>
    /// The response as GraphQL defines it: <c>errors</c>, if any, and <c>data</c>, once it began to run.
    /// </summary>
    public JsonElement ToJsonElement() => Plain.ToElement(Body);

    /// <summary>The response as indented JSON.</summary>
    public override string ToString() => Plain.ToJson(Body, indented: true);
}
