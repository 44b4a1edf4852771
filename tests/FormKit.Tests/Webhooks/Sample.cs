using System.Text;
using FormKit.Events;
using FormKit.Webhooks;
using FormKit.Webhooks.Endpoints;

namespace FormKit.Tests.Webhooks;

/// <summary>One submission with an answer of every shape, and the ways to put it on the wire.</summary>
internal static class Sample
{
    public const string Secret = "whsec_+UeRYdjfv9WrPCOxhpO05WbDDPVtuTlnosbVhMp61js=";
    public const string MessageId = "msg_0123456789abcdef0123456789abcdef";

    public const string Answers =
        """{"name":"Zoë 🚒 <+>","weight":1.50,"indoor":true,"born":"2020-02-29","colors":["black","white"],""" +
        """ "home":{"address_1":"1 Elm St","city":"Bonn","postal_code":"53111"},"toys":{"ball":true,"laser":false},""" +
        """ "photo":"https://files.example/cat.png","utm_source":"radio"}""";

    public static readonly Uri Url = new("https://crm.example/hook");
    public static readonly DateTimeOffset Now = new(2026, 1, 1, 0, 0, 0, 250, TimeSpan.Zero);

    private static readonly QuestionSummary[] Questions =
    [
        new("name", "Name", "text", true),
        new("nickname", "Nickname", "text", false),
        new("weight", "Weight", "number", true),
        new("indoor", "Indoor cat?", "boolean", true),
        new("born", "Born", "date", true),
        new("colors", "Colors", "select", true),
        new("home", "Home", "address", true),
        new("toys", "Toys", "selectboxes", false),
        new("photo", "Photo", "file", false),
    ];

    public static WebhookEndpoint Endpoint(WebhookFormat format = default, string name = "crm") =>
        new() { Name = name, Url = Url, Format = format, Secret = Secret };

    public static SubmissionMoment Moment(
        string answers = Answers,
        SubmissionMomentKind kind = SubmissionMomentKind.Finalized,
        string id = "sub_1",
        string flow = "cats") => new()
        {
            Kind = kind,
            SubmissionId = id,
            ResponderId = "7c9e6679-7425-40de-944b-e07fc1f90ae7",
            Flow = flow,
            Variant = "main",
            RevisionId = "16fd2706-8baf-433b-82eb-8c7fada847da",
            Answers = Encoding.UTF8.GetBytes(answers),
            Questions = Questions,
            OccurredAt = Now,
        };

    public static WebhookRequest Request(WebhookEndpoint endpoint, string answers = Answers, string id = MessageId)
    {
        var destination = Destination.From(endpoint);
        SubmissionMoment moment = Moment(answers);
        var message = new EventMessage(id, moment.Type, moment.SubmissionId, moment.Answers, Now);
        return destination.Signer.Sign(id, destination.Write(message, moment), Now);
    }

    public static IncomingWebhook Arriving(this WebhookRequest request) => new()
    {
        Body = request.Body,
        Headers = [.. request.Headers, new("content-type", request.ContentType)],
        Query = request.Url.Query,
    };
}
