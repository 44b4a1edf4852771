using System.Text.Json;
using FormKit.Email;
using FormKit.Email.Sending;
using FormKit.Email.Templates;
using FormKit.Jobs;
using Microsoft.Extensions.DependencyInjection;

namespace FormKit.Sites;

/// <summary>Renders the site's emails for whoever sends them: a form, a flow's notification or the mailer.</summary>
internal sealed class SiteEmails(Site site, IServiceProvider provider) : TemplateHost
{
    public override IEnumerable<string> Names =>
        site.Files.Where(file => file.File.Kind == AppFileKind.Email).Select(file => file.Name);

    /// <summary>A job that renders an email later, with what a template can see of the visit now.</summary>
    public static NewJob JobFor(Visit visit, string name, HashValue variables, string? subject, TimeSpan wait)
    {
        // Jobs that are stored depend on these names.
        Hash scope = Plain.ToHash(
            ("variables", variables.ToPlain()),
            ("params", WithoutSecrets(visit.Params.ToPlain())),
            ("user", visit.Session.User?.Id),
            ("origin", visit.Origin),
            ("language", visit.Language));
        return EmailJob.For(name, Plain.ToElement(scope), subject, wait);
    }

    public override IReadOnlyDictionary<string, string>? FindFront(string name) => site.Find(AppFileKind.Email, name) switch
    {
        null => null,
        { IsReadable: false } file => throw new EmailException($"Email template {name}: {file.Problems.All[0]}"),
        var file => file.Front.Keys.ToDictionary(key => key, key => string.Join(',', file.Front.Texts(key) ?? [])),
    };

    public override string? FindFault(string name) =>
        site.Get(AppFileKind.Email, name).Source is { Errors: [var (offset, message), ..] } source
            ? $"Email template {name}, {source.Place(offset)}: {message}"
            : null;

    public override async Task<EmailMessage> RenderAsync(
        string name, JsonElement data, JsonElement? scope, CancellationToken cancellationToken)
    {
        var given = scope is { } json ? (Hash)Plain.From(json)! : null;

        // Resolved late, because the services include the mailer that calls this.
        var services = provider.GetRequiredService<SiteServices>();
        using var visit = new Visit(services, new Session(), Values.Of(given.Value("params")).AsHash(), null)
        {
            Origin = given.Text("origin") ?? "",
            Language = given.Text("language") ?? Translations.DefaultLanguage,
        };
        visit.StopWith(cancellationToken);
        try
        {
            await (given.Text("user") is { } user ? visit.SignInAsync(RecordInput.Id(user)) : Task.CompletedTask)
                .ConfigureAwait(false);
            HashValue variables = given is null
                ? Values.Hash(("data", data.ValueKind == JsonValueKind.Undefined ? null : Plain.From(data)))
                : Values.Of(given.Value("variables")).AsHash();
            return await EmailSending.RenderAsync(visit, name, variables).ConfigureAwait(false);
        }
        catch (Exception fault) when (fault is RenderException or ArgumentException && !IsPassing(fault))
        {
            cancellationToken.ThrowIfCancellationRequested();
            services.Log.Failed(fault, name);
            throw new EmailException($"Email template {name} cannot be rendered: {fault.Message}", fault);
        }
    }

    // A database that is down says nothing about the template, so the job tries again.
    private static bool IsPassing(Exception? fault) =>
        fault is not null && (fault is Records.StoreException || IsPassing(fault.InnerException));

    private static object? WithoutSecrets(object? value) => value switch
    {
        Hash hash => Plain.ToHash(hash
            .Where(one => one.Key is not ("authenticity_token" or FormTicket.Field)
                && !one.Key.Contains("password", StringComparison.OrdinalIgnoreCase))
            .Select(one => (one.Key, WithoutSecrets(one.Value)))),
        List<object?> list => list.ConvertAll(WithoutSecrets),
        _ => value,
    };
}
