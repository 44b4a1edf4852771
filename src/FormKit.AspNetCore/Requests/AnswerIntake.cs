using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using FormKit.AspNetCore.Uploads;
using FormKit.Flows;
using FormKit.Validation;

namespace FormKit.AspNetCore.Requests;

/// <summary>
/// The one way in for answers from the web. Validation believes what a file answer says of its type and size, so each
/// is replaced here by the server's own description, or by a value that validation refuses.
/// </summary>
internal sealed class AnswerIntake(UploadLedger uploads)
{
    private const int MostFiles = 1000;

    /// <param name="flow">The flow that is answered.</param>
    /// <param name="answers">A JSON object.</param>
    /// <param name="mayUse">Whether the caller may name an upload that this submission has taken.</param>
    /// <param name="cancellationToken">Stops the wait.</param>
    public async Task<AnswerJson> FromJsonAsync(
        Flow flow,
        JsonElement answers,
        Predicate<string> mayUse,
        CancellationToken cancellationToken)
    {
        if (!FileAnswers.AreIn(flow) || answers.ValueKind != JsonValueKind.Object)
        {
            return answers;
        }

        return await VetAsync(flow, JsonObject.Create(answers)!, mayUse, cancellationToken);
    }

    public async Task<AnswerJson> FromFieldsAsync(
        Flow flow,
        PostedFields posted,
        CultureInfo culture,
        Predicate<string> mayUse,
        CancellationToken cancellationToken)
    {
        if (!FileAnswers.AreIn(flow))
        {
            return flow.ReadText(posted.Text, culture);
        }

        // A new file takes the place of the one before, where the question holds only one.
        HashSet<string> replaced =
        [
            .. posted.Files.Select(file => file.Field)
                .Where(name => FileAnswers.Find(flow, name)?.AnswerType != AnswerType.Array),
        ];
        AnswerJson typed = flow.ReadText(
            [
                .. posted.Text.Where(field => !replaced.Contains(field.Key)),
                .. posted.Files.Select(file => KeyValuePair.Create(file.Field, file.Upload.Describe().ToJsonString())),
            ],
            culture);
        JsonObject answers = WebJson.Parse(typed.Bytes.Span)!.AsObject();
        foreach ((JsonObject owner, FlowField field) in FileAnswers.Places(flow.Fields, answers))
        {
            if (field.AnswerType == AnswerType.Array && owner[field.Key] is JsonObject only)
            {
                owner[field.Key] = new JsonArray(only.DeepClone());
            }
        }

        return await VetAsync(flow, answers, mayUse, cancellationToken);
    }

    private async Task<AnswerJson> VetAsync(
        Flow flow,
        JsonObject answers,
        Predicate<string> mayUse,
        CancellationToken cancellationToken)
    {
        List<JsonObject> references = FileAnswers.References(flow, answers);
        if (references.Count > MostFiles)
        {
            throw Refusals.TooLarge($"Answers may name {MostFiles} files.");
        }

        InlinePictures.Retype(flow, answers);
        foreach (JsonObject reference in references)
        {
            Upload? upload = await uploads.FindAsync(reference["id"].Text(), cancellationToken);
            reference.Clear();
            if (upload is not null && (upload.Submission is null || mayUse(upload.Submission)))
            {
                upload.Describe(reference);
            }
            else
            {
                reference["id"] = null;
            }
        }

        return answers;
    }
}
