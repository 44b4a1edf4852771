using System.Text.Json;
using FormKit.Diagnostics;
using FormKit.Json;

namespace FormKit.SurveyJs;

/// <summary>What FormKit must know of the page that shows a SurveyJS form.</summary>
public sealed class SurveyJsOptions
{
    /// <summary>The address against which a relative <c>choicesByUrl</c> is read. The default is none.</summary>
    public Uri? BaseUrl { get; set; }

    internal Dictionary<string, JsonElement> Types { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Describes a question type of the host's own. Adding a name again replaces it.</summary>
    /// <param name="name">The <c>type</c> that definitions use.</param>
    /// <param name="json">
    /// The question that it stands for, such as <c>{"type": "radiogroup", "choices": ["y", "n"]}</c>, or what the page
    /// gives to SurveyJS's <c>ComponentCollection</c>: an object with <c>questionJSON</c> or <c>elementsJSON</c>.
    /// </param>
    /// <exception cref="DefinitionException">The JSON is malformed, or is no object.</exception>
    public SurveyJsOptions AddType(string name, string json)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(json);
        var problems = new ProblemList();
        if (DefinitionJson.Parse(json, problems) is { } type && new ObjectReader(type, "", problems).IsObject)
        {
            Types[name] = type;
        }

        problems.ThrowIfErrors($"The type '{name}'");
        return this;
    }
}
