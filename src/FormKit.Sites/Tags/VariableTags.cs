using Fluid.Ast;

namespace FormKit.Sites;

/// <summary>The tags that set and show variables.</summary>
internal static class VariableTags
{
    public static Dictionary<string, TagReader> All => new()
    {
        ["echo"] = Echo,
        ["print"] = (markup, _) =>
            Step.With(markup.Filtered(), (rendering, value) => rendering.Sink.Write(value.Text())),
        ["assign"] = (markup, _) => Assignment(markup, markup.Filtered),
        ["hash_assign"] = (markup, _) => Assignment(markup, markup.Filtered),
        ["capture"] = Capture,
        ["parse_json"] = ParseJson,
        ["export"] = Export,
    };

    /// <summary>Reads <c>name = value</c>, where the name may have keys, or <c>name &lt;&lt; value</c>.</summary>
    public static Step Assignment(Markup markup, Func<Expression> readValue)
    {
        string name = markup.Name();
        List<MemberSegment> path = [new IdentifierSegment(name), .. markup.Segments()];
        bool appends = markup.Take("<<");
        if (!appends)
        {
            markup.Expect("=");
        }

        Expression value = appends
            ? new FilterExpression(new MemberExpression(path), "array_add", [new FilterArgument(null, readValue())])
            : readValue();
        if (path.Count == 1)
        {
            return Step.With(value, (rendering, result) => rendering.Assign(name, result));
        }

        Expression key = (path[^1] as IndexerSegment)?.Expression
            ?? new LiteralExpression(StringValue.Create(((IdentifierSegment)path[^1]).Identifier));
        return Step.With(
            Computed.List([value, new MemberExpression(path[..^1]), key]),
            (_, parts) => SetMember(parts.Items()[1], parts.Items()[2], parts.Items()[0], name));
    }

    // In JSON, the author's own literal is syntax, as when a liquid tag echoes a comma.
    private static Step Echo(Markup markup, TemplateParser parser)
    {
        Expression shown = markup.Filtered();
        (LiquidSource source, int start) = (parser.Source, markup.Token.Start);
        return Step.With(shown, (rendering, value) => rendering.Sink.Print(rendering.Sink.Escaping switch
        {
            Escaping.Json when shown is LiteralExpression => Values.Safe(value.Text()),
            Escaping.Html when value is HashValue or ArrayValue && source.IsScriptValue(start) =>
                Values.Safe(ScriptValues.Write(value)),
            _ => value,
        }));
    }

    private static void SetMember(FluidValue owner, FluidValue key, FluidValue value, string name)
    {
        if (owner is HashValue hash)
        {
            hash[key.Text()] = value;
        }
        else if (owner is ArrayValue { Values: IList<FluidValue> items } && key is NumberValue)
        {
            items[(int)key.Number()] = value;
        }
        else
        {
            throw new ArgumentException($"A key cannot be set here, as '{name}' or a part of it is not a hash.");
        }
    }

    private static Step Capture(Markup markup, TemplateParser parser)
    {
        string name = markup.Name();
        Template block = parser.Block(markup);
        return new Step(async rendering =>
        {
            // What is captured as HTML has been escaped once, and must not be again.
            bool html = rendering.Sink.Escaping == Escaping.Html;
            string text = await rendering.CaptureAsync(block, html ? Escaping.Html : Escaping.None)
                .ConfigureAwait(false);
            rendering.Assign(name, html ? Values.Captured(text) : Values.Of(text));
            return Completion.Normal;
        });
    }

    private static Step ParseJson(Markup markup, TemplateParser parser)
    {
        string name = markup.Name();
        Template block = parser.Block(markup);
        return new Step(async rendering =>
        {
            string json = await rendering.CaptureAsync(block, Escaping.Json).ConfigureAwait(false);
            rendering.Assign(name, Values.Of(string.IsNullOrWhiteSpace(json) ? null : Plain.Parse(json)));
            return Completion.Normal;
        });
    }

    private static Step Export(Markup markup, TemplateParser parser)
    {
        (List<Expression> variables, Named options) = markup.Arguments();
        string[] names =
            [.. variables.OfType<MemberExpression>().Select(one => ((IdentifierSegment)one.Segments[0]).Identifier)];
        return Step.With(options, (rendering, given) =>
        {
            HashValue exported = rendering.Visit.Exports;
            if (given.At("namespace").TextOrNull() is { } space)
            {
                exported = (HashValue)(exported[space] = exported[space].AsHash());
            }

            Array.ForEach(names, name => exported[name] = rendering.GetValue(name));
        });
    }
}
