using FormKit.AspNetCore.HumanChecks;
using FormKit.AspNetCore.Uploads;
using FormKit.Flows;
using FormKit.Submissions;
using FormKit.Validation;

namespace FormKit.AspNetCore.Api;

/// <summary>A flow's description, whole submissions, and uploads for them.</summary>
internal static class SubmissionRoutes
{
    private const int LongestKey = 255;

    public static void Map(IEndpointRouteBuilder api)
    {
        api.On("GET", "/flows/{flow}", DescribeAsync);
        api.On("GET", "/flows/{flow}/challenge", HumanGate.ChallengeAsync);
        api.On("GET", "/flows/{flow}/surveyjs", SurveyJsRoute.SendAsync);
        api.On("POST", "/flows/{flow}/submissions", SubmitAsync);
        api.On("POST", "/flows/{flow}/uploads", UploadAsync);
    }

    // Built from what a responder sees anyway. Conditions, rules and variables' sources stay on the server.
    private static async Task<IResult> DescribeAsync(HttpContext context)
    {
        FlowRevision revision = await context.LatestFlowAsync();
        return WebJson.Reply(new
        {
            revision.Name,
            revision.Variant,
            Revision = revision.Id,
            revision.Content.Label,
            Fields = revision.Flow.Fields.Where(field => field.IsInput || field.Type is not null),
            Closed = await context.ClosureAsync(revision),
            revision.Content.HumanCheck,
        });
    }

    private static async Task<IResult> SubmitAsync(HttpContext context)
    {
        FlowRevision revision = await context.LatestFlowAsync();
        string? key = context.Request.Headers["Idempotency-Key"].ToString() switch
        {
            "" => null,
            { Length: > LongestKey } => throw Refusals.Bad($"An Idempotency-Key may have {LongestKey} characters."),
            var given => given,
        };

        // Only a repeat can still be answered, so nothing else needs to be read, or its files stored.
        if (key is null && await context.ClosureAsync(revision) is { } closure)
        {
            return Refusals.Send(Refusals.Describe(closure));
        }

        // A repeat names files that the first request has taken. Anyone else who names them fails at the commit.
        Responder responder = context.Get<Responders>().Of(context, revision.Flow);
        string? repeatKey = key is null ? null : $"{revision.Name}\n{responder.Id}\n{key}";
        SentAnswers sent =
            await SentAnswers.ReadAsync(context, revision.Flow, _ => key is not null, repeatKey: repeatKey);
        SubmitResult result = await context.Get<FormService>().SubmitAsync(
            revision.Name,
            sent.Required,
            new SubmitOptions
            {
                Variant = revision.Variant,
                Responder = responder,
                IdempotencyKey = key,
                Admit = revision.Content.HumanCheck == true
                    ? () => HumanGate.DemandAsync(context, revision, sent.HumanProof, repeatKey)
                    : null,
            },
            context.RequestAborted);
        if (result.IsDuplicate)
        {
            context.Response.Headers["Idempotent-Replayed"] = "true";
        }

        return result.Status switch
        {
            SubmitStatus.Accepted => WebJson.Reply(
                new
                {
                    result.Id,
                    Answers = ShownAnswers.ForResponder(revision.Flow, result.Answers),
                    result.Issues,
                    result.Redirect,
                },
                StatusCodes.Status201Created),
            SubmitStatus.Conflict => throw Refusals.Conflict(
                "This Idempotency-Key was used with other answers. Use a new key."),
            SubmitStatus.Closed => Refusals.Send(Refusals.Describe(result.Closure!)),
            _ => Refusals.Send(Refusals.Describe(result.Issues)),
        };
    }

    private static async Task<IResult> UploadAsync(HttpContext context)
    {
        FlowRevision revision = await context.LatestFlowAsync();
        ResponderProgress? session = await SessionRoutes.FindAsync(context) is { } found
            && found.Revision.Name == revision.Name
                ? found
                : null;
        if ((session is null ? await context.ClosureAsync(revision) : session.Closure) is { } closure)
        {
            return Refusals.Send(Refusals.Describe(closure));
        }

        if (!FileAnswers.AreIn((session?.Revision ?? revision).Flow))
        {
            throw Refusals.Bad("This flow asks for no file.");
        }

        var body = new FormBody(
            context,
            (posted, _) => posted.Files.Count == 0 ? new(true) : throw Refusals.Bad("Send one file a request."))
        {
            SentFor = _ => Task.FromResult(session?.Submission?.Id),
        };
        PostedFields fields = await body.ReadAsync();
        return fields.Files is [var (_, upload)]
            ? WebJson.Reply(upload.Describe(), StatusCodes.Status201Created)
            : throw Refusals.Bad("Send a multipart body with one file.");
    }
}
