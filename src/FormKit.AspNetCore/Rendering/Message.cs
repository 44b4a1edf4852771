using Microsoft.AspNetCore.WebUtilities;

namespace FormKit.AspNetCore.Rendering;

/// <summary>A page that only says why there is nothing else to show.</summary>
internal sealed record Message(string Title, string Text)
{
    public static readonly RefusalPage Page = new((status, text) =>
        new View(
            typeof(Pages.Views.MessageDocument),
            new Message(ReasonPhrases.GetReasonPhrase(status), text))
        { Status = status });

    public string Language { get; init; } = "en";

    public string Direction { get; init; } = "ltr";
}
