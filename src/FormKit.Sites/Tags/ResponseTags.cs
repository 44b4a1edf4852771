using Fluid.Ast;

namespace FormKit.Sites;

/// <summary>The tags that shape the response and the session.</summary>
internal static class ResponseTags
{
    public static Dictionary<string, TagReader> All => new()
    {
        ["redirect_to"] = (markup, _) => Step.With(
            Computed.List([markup.Filtered(), markup.Arguments().Named]),
            (rendering, parts) =>
                rendering.Visit.Reply.Redirect(parts.Items()[0].Text(), parts.Items()[1].At("status"))),
        ["response_status"] = (markup, _) =>
            Step.With(markup.Filtered(), (rendering, status) => rendering.Visit.Reply.SetStatus(status)),
        ["response_headers"] = (markup, _) =>
            Step.With(markup.Filtered(), (rendering, headers) => rendering.Visit.Reply.AddHeaders(headers.AsHash())),
        ["context"] = Language,
        ["context_rc"] = Language,
        ["session"] = Session,
        ["sign_in"] = SignIn,
        ["sign_in_rc"] = SignIn,
        ["content_for"] = ContentFor,
        ["yield"] = (markup, _) => Step.With(Computed.List([markup.Value(), markup.Arguments().Named]), Yield),
        ["spam_protection"] = SpamProtection.ReadTag,
        ["cache"] = Cache,
    };

    private static void Yield(Rendering rendering, FluidValue parts)
    {
        string text = rendering.Visit.Sections.GetValueOrDefault(parts.Items()[0].Text(), "");
        FluidValue fallback = parts.Items()[1].At("default");
        if (string.IsNullOrWhiteSpace(text) && !fallback.IsNil())
        {
            rendering.Sink.Print(fallback);
        }
        else
        {
            rendering.Sink.Write(text);
        }
    }

    private static Step Language(Markup markup, TemplateParser parser) =>
        Step.With(markup.Arguments().Named, (rendering, options) =>
        rendering.Visit.Language = options.At("language").TextOrNull() ?? rendering.Visit.Language);

    private static Step Session(Markup markup, TemplateParser parser)
    {
        string name = markup.Name();
        markup.Expect("=");
        return Step.With(markup.Filtered(), (rendering, value) => rendering.Visit.Session.Set(name, value));
    }

    private static Step SignIn(Markup markup, TemplateParser parser)
    {
        Named arguments = markup.Arguments().Named;
        return new Step(async rendering =>
        {
            HashValue given = await arguments.ToHashAsync(rendering).ConfigureAwait(false);
            await rendering.Visit.SignInAsync(
                RecordInput.Id(given["user_id"].Text()),
                given["timeout_in_minutes"].IsBlank()
                    ? null
                    : TimeSpan.FromMinutes((double)given["timeout_in_minutes"].Number()))
                .ConfigureAwait(false);
            return Completion.Normal;
        });
    }

    private static Step ContentFor(Markup markup, TemplateParser parser)
    {
        Expression arguments = Computed.List([markup.Value(), markup.Arguments().Named]);
        Template block = parser.Block(markup);
        return new Step(async rendering =>
        {
            IReadOnlyList<FluidValue> parts = (await arguments.EvaluateAsync(rendering).ConfigureAwait(false)).Items();
            string text = await rendering.CaptureAsync(block, rendering.Sink.Escaping).ConfigureAwait(false);
            Dictionary<string, string> sections = rendering.Visit.Sections;
            string name = parts[0].Text();
            sections[name] = parts[1].At("flush").IsTruthy() ? text : sections.GetValueOrDefault(name) + text;
            Sink.CheckLength(sections[name].Length);
            return Completion.Normal;
        });
    }

    private static Step Cache(Markup markup, TemplateParser parser)
    {
        string place = $"{parser.Source.Path}:{markup.Token.Start}";
        Expression arguments = Computed.List([markup.Value(), markup.Arguments().Named]);
        Template block = parser.Block(markup);
        return new Step(async rendering =>
        {
            IReadOnlyList<FluidValue> parts = (await arguments.EvaluateAsync(rendering).ConfigureAwait(false)).Items();
            Escaping escaping = rendering.Sink.Escaping;
            CachedOutput output = await rendering.Visit.Services.Cache.GetAsync(
                $"{place}\n{escaping}\n{rendering.Visit.Language}\n{parts[0].Text()}",
                TimeSpan.FromSeconds((double)parts[1].At("expire").Number()),
                rendering.Visit,
                () => rendering.CaptureAsync(block, escaping),
                isFragment: true).ConfigureAwait(false);
            rendering.Sink.Write(output.TextFor(rendering.Visit));
            return Completion.Normal;
        });
    }
}
