using Fluid.Ast;
using GraphQLParser.AST;

namespace FormKit.Sites;

/// <summary>The tags that reach the rest of FormKit.</summary>
internal static class ServiceTags
{
    public static Dictionary<string, TagReader> All => new()
    {
        ["graphql"] = GraphQL,
        ["query_graph"] = OlderQuery,
        ["execute_query"] = OlderQuery,
        ["background"] = Background,
        ["log"] = Log,
    };

    private static Step Log(Markup markup, TemplateParser parser)
    {
        Expression message = markup.Filtered();
        (List<Expression> values, Named named) = markup.Arguments();
        TagPlace place = parser.PlaceOf(markup);
        return Step.With(Computed.List([message, values is [var type] ? type : named]), (rendering, parts) =>
        {
            Visit visit = rendering.Visit;
            FluidValue options = parts.Items()[1];
            string only = options.At("env").TextOrNull() ?? "all";
            if (only == "all" || only == visit.Services.Options.Environment)
            {
                visit.Services.Log.Write(
                    (options is HashValue ? options.At("type") : options).Text(),
                    parts.Items()[0].Text(),
                    place.Describe(visit));
            }
        });
    }

    private static Step GraphQL(Markup markup, TemplateParser parser)
    {
        string name = markup.Name();
        Expression? file = markup.Take("=") ? markup.FileName(AppFileKind.GraphQL) : null;
        Named arguments = markup.Arguments().Named;
        string? inline = file is null ? parser.BlockText(markup) : null;
        if (inline is not null)
        {
            parser.Source.Queries.Add((markup.Token.Start, inline));
        }

        return Step.With(
            markup.Filters(Query(file, inline, arguments, parser.PlaceOf(markup))),
            (rendering, result) => rendering.Assign(name, result));
    }

    private static Step OlderQuery(Markup markup, TemplateParser parser)
    {
        Expression file = markup.FileName(AppFileKind.GraphQL);
        Named arguments = markup.Arguments().Named;
        return Step.With(
            Computed.List([
                Query(file, null, arguments, parser.PlaceOf(markup)),
                arguments["result_name"] ?? new LiteralExpression(StringValue.Create("g")),
            ]),
            (rendering, parts) => rendering.Assign(parts.Items()[1].Text(), parts.Items()[0]));
    }

    private static Computed Query(Expression? file, string? inline, Named arguments, TagPlace at) => new(async rendering =>
    {
        Visit visit = rendering.Visit;
        string name = file is null ? "inline" : (await file.EvaluateAsync(rendering).ConfigureAwait(false)).Text();
        string text = inline ?? visit.Site.Get(AppFileKind.GraphQL, name).Source.Text;
        HashValue given = await arguments.ToHashAsync(rendering).ConfigureAwait(false);
        PreparedDocument prepared = await visit.Services.GraphQL.PrepareAsync(text).ConfigureAwait(false);
        if (prepared.Document is null)
        {
            throw new ArgumentException($"The GraphQL document '{name}' is not valid: {prepared.Errors[0].Message}");
        }

        var call = new GraphQLCall { Query = text, UserId = (await visit.UserAsync().ConfigureAwait(false))?.Id };
        Hash variables = Variables(prepared.Document, given);
        GraphQLReply reply = await visit.Services.GraphQL.RunAsync(call, variables, visit, rendering.CancellationToken)
            .ConfigureAwait(false);

        HashValue result = Values.Of(reply.DataWith(Values.Safe)).AsHash();
        if (!reply.Succeeded)
        {
            result["errors"] = Values.Of(reply.Body["errors"]);
            visit.Services.Log.QueryRefused(
                name, result["errors"].Items().Select(error => error.At("message").Text()), variables,
                at.Describe(visit));
        }

        return result;
    });

    // Liquid cannot leave an argument out, so nil takes the variable's default where it has one.
    private static Hash Variables(GraphQLDocument document, HashValue given)
    {
        var all = new HashValue([.. given["args"].AsHash().Members, .. given.Members]);
        return Plain.ToHash(
            from operation in document.Definitions.OfType<GraphQLOperationDefinition>()
            from variable in operation.Variables?.Items ?? []
            let name = variable.Variable.Name.StringValue
            where all.Members.ContainsKey(name) && !(all[name].IsNil() && variable.DefaultValue is not null)
            select (name, all[name].ToPlain()));
    }

    private static Step Background(Markup markup, TemplateParser parser)
    {
        string? name = markup.NameBefore("=");
        Expression? partial = name is null ? null : markup.FileName(AppFileKind.Partial);
        Named arguments = markup.Arguments().Named;
        string? inline = name is null ? parser.BlockText(markup) : null;
        string path = parser.Source.Path;
        int line = parser.Source.Locate(markup.Token.Start).Line;
        return new Step(async rendering =>
        {
            Hash work = partial is null
                ? Plain.ToHash(("source", inline), ("path", path), ("line", (long)line))
                : Plain.ToHash(("partial", rendering.Visit.Site
                    .Get(AppFileKind.Partial, (await partial.EvaluateAsync(rendering).ConfigureAwait(false)).Text())
                        .Name));
            string id = await BackgroundJob
                .EnqueueAsync(rendering.Visit, work, await arguments.ToHashAsync(rendering).ConfigureAwait(false))
                .ConfigureAwait(false);
            if (name is not null)
            {
                rendering.Assign(name, Values.Of(id));
            }

            return Completion.Normal;
        });
    }
}
