using Fluid;
using Fluid.Ast;

namespace FormKit.Sites;

/// <summary>Branches, loops and <c>try</c>.</summary>
internal static class ControlTags
{
    public static Dictionary<string, TagReader> All => new()
    {
        ["if"] = If,
        ["unless"] = If,
        ["ifchanged"] = IfChanged,
        ["case"] = Case,
        ["for"] = For,
        ["tablerow"] = For,
        ["break"] = (_, _) => new BreakStatement(),
        ["continue"] = (_, _) => new ContinueStatement(),
        ["cycle"] = (markup, _) => new CycleStatement(
            markup.NameBefore(":") is { } group ? new LiteralExpression(StringValue.Create(group)) : null,
            markup.Arguments().Values),
        ["increment"] = (markup, _) => new IncrementStatement(markup.Name()),
        ["decrement"] = (markup, _) => new DecrementStatement(markup.Name()),
        ["try"] = Try,
        ["try_rc"] = Try,
    };

    private static Step If(Markup markup, TemplateParser parser)
    {
        List<(Expression? Test, bool Wanted, Template Block)> branches = [];
        for (Markup branch = markup; branch.Token.Name is "if" or "unless" or "elsif" or "else";)
        {
            Expression? test = branch.Token.Name == "else" ? null : branch.Condition();
            branch.WarnOfRest();
            branches.Add((test, branch.Token.Name != "unless", parser.Block(markup, out branch, "elsif", "else")));
        }

        return First(branches);
    }

    private static Step IfChanged(Markup markup, TemplateParser parser)
    {
        Template block = parser.Block(markup);
        return new Step(async rendering =>
        {
            string text = await rendering.CaptureAsync(block, rendering.Sink.Escaping).ConfigureAwait(false);
            rendering.Sink.Write(text == rendering.LastChanged ? "" : text);
            rendering.LastChanged = text;
            return Completion.Normal;
        });
    }

    private static Step Case(Markup markup, TemplateParser parser)
    {
        Expression subject = markup.Value();
        List<(Expression? Test, bool Wanted, Template Block)> branches = [];
        parser.Block(markup, out Markup branch, "when", "else");
        while (branch.Token.Name is "when" or "else")
        {
            List<Expression?> tests = branch.Token.Name == "else"
                ? [null]
                : [new Comparison(subject, "==", branch.Value())];
            while (branch.Take(",") || branch.Take("or"))
            {
                tests.Add(new Comparison(subject, "==", branch.Value()));
            }

            Template block = parser.Block(markup, out branch, "when", "else");
            branches.AddRange(tests.Select(test => (test, true, block)));
        }

        return First(branches);
    }

    private static Step First(List<(Expression? Test, bool Wanted, Template Block)> branches) => new(async rendering =>
    {
        foreach ((Expression? test, bool wanted, Template block) in branches)
        {
            if (test is null || (await test.EvaluateAsync(rendering).ConfigureAwait(false)).IsTruthy() == wanted)
            {
                return await block.RunAsync(rendering).ConfigureAwait(false);
            }
        }

        return Completion.Normal;
    });

    private static Statement For(Markup markup, TemplateParser parser)
    {
        string name = markup.Name();
        markup.Expect("in");
        Expression items = markup.Value();
        bool reversed = markup.Take("reversed");
        (List<Expression> words, Named options) = markup.Arguments();
        Template block = parser.Block(markup, out Markup next, "else");
        ElseStatement? otherwise = next.Token.Name == "else" ? new([parser.Block(markup)]) : null;
        return markup.Token.Name == "for"
            ? new ForStatement(
                [block], name, items, options["limit"], options["offset"], reversed || words.Count > 0, otherwise)
            : new TableRowStatement([block], name, items, options["limit"], options["offset"], options["cols"]);
    }

    private static Step Try(Markup markup, TemplateParser parser)
    {
        Template attempt = parser.Block(markup, out Markup next, "catch", "ensure");
        string error = next.Token.Name == "catch" && !next.AtEnd ? next.Name() : "error";
        Template? rescue = next.Token.Name == "catch" ? parser.Block(markup, out next, "ensure") : null;
        Template? ensure = next.Token.Name == "ensure" ? parser.Block(markup) : null;
        return new Step(async rendering =>
        {
            try
            {
                return await AttemptAsync(attempt, rendering, catchers: rescue is null ? 0 : 1).ConfigureAwait(false);
            }
            catch (RenderException fault) when (
                rescue is not null && !rendering.CancellationToken.IsCancellationRequested
                && !TransactionTags.IsRollback(fault))
            {
                return await rendering.EnterAsync(
                    rescue, Values.Hash((error, Values.Hash(("message", fault.Reason)))), ScopeBehavior.WriteThrough)
                    .ConfigureAwait(false);
            }
            finally
            {
                if (ensure is not null)
                {
                    (FluidValue? returned, rendering.Returned) = (rendering.Returned, null);
                    await ensure.RunAsync(rendering).ConfigureAwait(false);
                    rendering.Returned ??= returned;
                }
            }
        });
    }

    private static async ValueTask<Completion> AttemptAsync(Template attempt, Rendering rendering, int catchers)
    {
        try
        {
            rendering.Tolerance.Catchers += catchers;
            return await attempt.RunAsync(rendering).ConfigureAwait(false);
        }
        finally
        {
            rendering.Tolerance.Catchers -= catchers;
        }
    }
}
