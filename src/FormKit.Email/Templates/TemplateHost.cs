using System.Text.Json;

namespace FormKit.Email.Templates;

/// <summary>
/// The seam at which a site renders the files of its own folder, so that each means one thing to all senders.
/// </summary>
internal abstract class TemplateHost
{
    public abstract IEnumerable<string> Names { get; }

    /// <summary>A template's front matter as text, or null if the site has no such template.</summary>
    /// <exception cref="EmailException">The file cannot be read.</exception>
    public abstract IReadOnlyDictionary<string, string>? FindFront(string name);

    /// <summary>The first error in a template's Liquid.</summary>
    public abstract string? FindFault(string name);

    /// <param name="name">The template's name.</param>
    /// <param name="data">What it reads as <c>data</c>.</param>
    /// <param name="scope">What the site noted as it queued the email, in place of the data.</param>
    /// <param name="cancellationToken">Stops the rendering.</param>
    /// <exception cref="EmailException">The template fails.</exception>
    public abstract Task<EmailMessage> RenderAsync(
        string name, JsonElement data, JsonElement? scope, CancellationToken cancellationToken);
}
