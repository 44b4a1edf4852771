using Fluid.Ast;

namespace FormKit.Sites;

/// <summary>The tags that run other files.</summary>
internal static class PartialTags
{
    public static Dictionary<string, TagReader> All => new()
    {
        ["include"] = Partial,
        ["render"] = Partial,
        ["theme_render_rc"] = Partial,
        ["function"] = Function,
        ["function_rc"] = Function,
        ["return"] = Return,
        ["return_rc"] = Return,
        ["include_form"] = FormTags.Include,
        ["render_form"] = FormTags.Include,
        ["form"] = FormTags.Form,
    };

    private static Step Return(Markup markup, TemplateParser parser) =>
        Step.With(markup.Filtered(), (rendering, value) => rendering.Returned = value);

    private static Step Function(Markup markup, TemplateParser parser) => VariableTags.Assignment(markup, () =>
    {
        Expression path = markup.FileName(AppFileKind.Partial);
        Named arguments = markup.Arguments().Named;
        TagPlace place = parser.PlaceOf(markup);
        bool dropsResult = parser.Source.Text.AsSpan(markup.Token.From).TrimStart().StartsWith('_');
        return markup.Filters(new Computed(async rendering =>
        {
            string name = (await path.EvaluateAsync(rendering).ConfigureAwait(false)).Text();
            return dropsResult && rendering.Tolerance.Skips(name, place)
                ? NilValue.Instance
                : await rendering.EvaluateAsync(
                    rendering.Visit.Site.Get(AppFileKind.Partial, name).Body,
                    await arguments.ToHashAsync(rendering).ConfigureAwait(false)).ConfigureAwait(false);
        }));
    });

    private static Step Partial(Markup markup, TemplateParser parser)
    {
        string tag = markup.Token.Name!;
        Expression path = markup.FileName(AppFileKind.Partial);
        bool each = !markup.AtNamed() && markup.Take("for");
        Expression? subject = each || (!markup.AtNamed() && markup.Take("with") && !markup.AtNamed())
            ? markup.Value()
            : null;
        string? alias = subject is not null && markup.Take("as") ? markup.Name() : null;
        Named arguments = markup.Arguments().Named;
        TagPlace place = parser.PlaceOf(markup);
        return new Step(async rendering =>
        {
            string name = (await path.EvaluateAsync(rendering).ConfigureAwait(false)).Text();
            if (tag == "render" && rendering.Tolerance.Skips(name, place))
            {
                return Completion.Normal;
            }

            Site site = rendering.Visit.Site;
            SiteFile partial =
                (tag == "theme_render_rc" ? await FindThemedAsync(rendering, name).ConfigureAwait(false) : null)
                ?? site.Get(AppFileKind.Partial, name, rendering.Visit.Page?.Format);
            HashValue variables = await arguments.ToHashAsync(rendering).ConfigureAwait(false);
            FluidValue? given = subject is null ? null : await subject.EvaluateAsync(rendering).ConfigureAwait(false);
            IReadOnlyList<FluidValue?> items = each ? [.. given!.Items()] : [given];
            foreach ((int index, FluidValue? item) in items.Index())
            {
                if (item is not null)
                {
                    variables[alias ?? name.Split('/')[^1]] = item;
                }

                if (each)
                {
                    variables["forloop"] = Loop(index, items.Count);
                }

                Completion completion =
                    await RunAsync(rendering, partial, variables, tag == "include").ConfigureAwait(false);
                if (completion != Completion.Normal)
                {
                    return completion;
                }
            }

            return Completion.Normal;
        });
    }

    private static async ValueTask<Completion> RunAsync(
        Rendering rendering,
        SiteFile partial,
        HashValue variables,
        bool includes)
    {
        Template body = partial.IsMarkdown ? AsMarkdown(partial.Body) : partial.Body;
        if (includes)
        {
            return await rendering.IncludeAsync(body, variables).ConfigureAwait(false);
        }

        await rendering.CallAsync(body, variables).ConfigureAwait(false);
        return Completion.Normal;
    }

    private static Template AsMarkdown(Template body) => new([new Step(async rendering =>
    {
        string text = await rendering.CaptureAsync(body, rendering.Sink.Escaping).ConfigureAwait(false);
        rendering.Sink.Write(SiteMarkdown.OfFile(text));
        return Completion.Normal;
    })]);

    private static HashValue Loop(int index, int count) => Values.Hash(
        ("index", index + 1), ("index0", index), ("rindex", count - index), ("rindex0", count - index - 1),
        ("first", index == 0), ("last", index == count - 1), ("length", count));

    private static async ValueTask<SiteFile?> FindThemedAsync(Rendering rendering, string name)
    {
        foreach (Template theme in rendering.Visit.Site.Themes)
        {
            string folder = (await rendering.RenderAsync(theme, Escaping.None).ConfigureAwait(false)).Trim('/');
            if (rendering.Visit.Site.Find(AppFileKind.Partial, $"{folder}/{name}") is { } themed)
            {
                return themed;
            }
        }

        return null;
    }
}
