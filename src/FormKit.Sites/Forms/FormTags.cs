using Fluid.Ast;
using FormKit.Records;
using Microsoft.AspNetCore.Http;

namespace FormKit.Sites;

/// <summary><c>include_form</c> and <c>form</c>.</summary>
internal static class FormTags
{
    private const string AttributePrefix = "html-";

    public static Step Include(Markup markup, TemplateParser parser)
    {
        Expression name = markup.FileName(AppFileKind.Form);
        Named arguments = markup.Arguments().Named;
        return new Step(async rendering =>
        {
            Visit visit = rendering.Visit;
            SiteForm form =
                visit.Services.Forms.Get((await name.EvaluateAsync(rendering).ConfigureAwait(false)).Text());
            HashValue given = await arguments.ToHashAsync(rendering).ConfigureAwait(false);
            TableRecord? record = null;
            if (given["id"].TextOrNull() is { } text && form.Table is not null)
            {
                record = RecordId.TryParse(text, out RecordId id)
                    ? await visit.Services.Records.FindAsync(form.Table.Name, id, visit.Deadline).ConfigureAwait(false)
                    : null;
                if (record is null)
                {
                    visit.Reply.SetStatus(StatusCodes.Status404NotFound);
                    return Completion.Normal;
                }
            }

            FormState state = visit.Refused is { } refused && refused.Form == form && refused.Record?.Id == record?.Id
                ? refused
                : await FormState.OpenAsync(visit, form, record).ConfigureAwait(false);
            (FormState? outer, rendering.Form) = (rendering.Form, state);
            try
            {
                await rendering.EnterAsync(
                    form.File.Body,
                    new HashValue([.. given.Members, .. state.Variables().Members]),
                    Fluid.ScopeBehavior.Local)
                    .ConfigureAwait(false);
                return Completion.Normal;
            }
            finally
            {
                rendering.Form = outer;
            }
        });
    }

    public static Step Form(Markup markup, TemplateParser parser)
    {
        Named arguments = markup.Arguments().Named;
        parser.Source.Warnings.AddRange(
            from name in arguments.Names
            where name is not ("method" or "url") && !name.StartsWith(AttributePrefix, StringComparison.Ordinal)
            select (markup.Token.Start, $"The tag 'form' ignores '{name}'."));
        Template block = parser.Block(markup);
        return new Step(async rendering =>
        {
            rendering.Sink.Write(Opening(rendering, await arguments.ToHashAsync(rendering).ConfigureAwait(false)));
            Completion completion = await block.RunAsync(rendering).ConfigureAwait(false);
            rendering.Sink.Write("</form>");
            return completion;
        });
    }

    private static string Opening(Rendering rendering, HashValue options)
    {
        Visit visit = rendering.Visit;
        string method = options["method"].Text().ToLowerInvariant();
        string attributes = string.Concat(
            from option in options.Members
            where option.Key.StartsWith(AttributePrefix, StringComparison.Ordinal) && option.Value.IsTruthy()
            select option.Key == "html-multipart"
                ? Attribute("enctype", "multipart/form-data")
                : Attribute(option.Key[AttributePrefix.Length..], option.Value.Text()));
        string? url = options["url"].TextOrNull();
        (string name, string value) = rendering.Form is { } state && url is null
            ? (
                FormTicket.Field,
                new FormTicket(
                    state.Form.File.Name,
                    visit.Page?.File.Source.Path ?? "",
                    state.Record?.Id.ToString(),
                    method == "delete").Seal(visit))
            : ("_method", method);
        return $"<form method=\"post\"{(url is null ? "" : Attribute("action", url))}{attributes}>"
            + Hidden("authenticity_token", visit.Token) + Hidden(name, value);
    }

    private static string Attribute(string name, string value) =>
        $" {Sink.EscapeHtml(name)}=\"{Sink.EscapeHtml(value)}\"";

    private static string Hidden(string name, string value) =>
        $"<input type=\"hidden\"{Attribute("name", name)}{Attribute("value", value)}>";
}
