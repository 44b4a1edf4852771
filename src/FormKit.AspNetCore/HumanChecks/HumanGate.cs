using FormKit.Diagnostics;
using FormKit.Flows;
using FormKit.Records;
using Microsoft.Extensions.Logging;

namespace FormKit.AspNetCore.HumanChecks;

/// <summary>Puts the host's human check before the request that first stores a submission.</summary>
internal static partial class HumanGate
{
    /// <summary>The name of the proof in an API request's body.</summary>
    public const string Member = "humanCheck";

    public const int LongestProof = 16 * 1024;

    /// <summary>The key of what a page says when the check fails.</summary>
    public const string Notice = "page.human_refused";

    public static string? ProofIn(HttpContext context, PostedFields fields) =>
        fields[context.Get<HumanCheck>().Widget?.Field ?? ProofOfWork.Field] ?? fields[Member];

    public static async Task<IResult> ChallengeAsync(HttpContext context)
    {
        FlowRevision revision = await context.LatestFlowAsync();
        return context.Get<HumanCheck>() is ProofOfWork work
            ? WebJson.Reply(await work.IssueAsync(revision.Name, context.RequestAborted))
            : throw Refusals.NotFound("This host's human check is a widget, which brings its own challenge.");
    }

    public static async Task DemandAsync(HttpContext context, FlowRevision revision, string? token, string? repeatKey)
    {
        if (revision.Content.HumanCheck == true && !await PassesAsync(context, revision, token, repeatKey))
        {
            throw new HumanCheckFailedException(string.IsNullOrEmpty(token)
                ? $"This form has a human check. Send a solved challenge, or the widget's token, as '{Member}'."
                : "The human check is wrong, has expired or was used before. Solve a new one.");
        }
    }

    public static async Task<bool> PassesAsync(
        HttpContext context,
        FlowRevision revision,
        string? token,
        string? repeatKey)
    {
        if (token is not { Length: > 0 and <= LongestProof })
        {
            return false;
        }

        var proof = new HumanProof
        {
            Token = token,
            Flow = revision.Name,
            Address = ClientAddress.Of(context),
            RepeatKey = repeatKey,
        };
        try
        {
            return await context.Get<HumanCheck>().VerifyAsync(proof, context.RequestAborted);
        }
        catch (Exception error) when (error is not StoreException && !context.RequestAborted.IsCancellationRequested)
        {
            LogFailure(context.Get<FormKitLogger<HumanCheck>>(), error);
            throw Refusals.Unavailable("The human check cannot be made now. Try again shortly.");
        }
    }

    [LoggerMessage(LogLevel.Error, "A request was refused because the human check could not be made.")]
    private static partial void LogFailure(ILogger logger, Exception error);
}
