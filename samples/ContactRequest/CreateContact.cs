using System.Text.Json;
using System.Text.Json.Nodes;
using FormKit.Commands;
using FormKit.Events;
using FormKit.Records;

namespace ContactRequest;

/// <summary>Stores a contact request, its first status and its event in one commit.</summary>
internal sealed class CreateContact(StatusHistory statuses, EventPublisher events) : FormCommand
{
    public override ValueTask BuildAsync(JsonObject input, CancellationToken cancellationToken)
    {
        input["email"] = input["email"]?.ToString().Trim().ToLowerInvariant();
        return default;
    }

    public override async ValueTask ExecuteAsync(CommandContext context, CancellationToken cancellationToken)
    {
        JsonElement contact = context.Input.ToJsonElement();
        context.Changes.Add(RecordWrite.Upsert("contact", externalId: context.Id, RecordValues.FromJson(contact)));
        await statuses.StageAsync(
            context.Changes,
            new()
            {
                Name = "received",
                Table = "contact",
                ReferenceId = context.Id,
            },
            cancellationToken);
        await events.StageAsync(
            context.Changes,
            new()
            {
                Type = "contact_created",
                Subject = context.Id,
                Data = contact,
            },
            cancellationToken);
    }
}
