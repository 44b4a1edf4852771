using System.Text.Json;
using FormKit.Text;

namespace FormKit.ImportExport;

/// <summary>Reads platformOS's users, profiles and records, and plain objects of a table's properties.</summary>
internal sealed class JsonRecords(string? part, TableDefinition? listTable, ReadContext context)
{
    public static readonly string[] TableMembers = ["type_name", "model_schema", "model_schema_name", "table"];

    private readonly JsonProperties _properties = new(context);

    public JsonOrigin Origin { get; } = new(part);

    /// <summary>The item, and then a user's profiles.</summary>
    public IEnumerable<IncomingRecord> Read(JsonElement item, long number, int size)
    {
        IncomingRecord record = Read(item, number, size, listTable);
        if (record.Table?.Name != TableDefinition.Users)
        {
            return [record];
        }

        // A user with no id is still known again, and so are the profiles.
        if (record.OldId is null && record.Values.ExternalId is null && record.Values["email"] is string email)
        {
            (record.OldId, record.HidesOldId) = ($"email {email.ToUpperInvariant()}", true);
        }

        string? owner = record.OldId ?? record.Values.ExternalId;
        JsonElement[] profiles = [.. Objects(record, "profiles", JsonOrigin.Member(item, "profiles")).Where(IsWanted)];
        return [record, .. profiles.Select(profile => ReadProfile(profile, number, owner))];
    }

    private static JsonElement[] Objects(IncomingRecord record, string name, JsonElement? list)
    {
        if (list is { ValueKind: JsonValueKind.Array } items
            && items.EnumerateArray().All(one => one.ValueKind == JsonValueKind.Object))
        {
            return [.. items.EnumerateArray()];
        }

        if (list is not (null or { ValueKind: JsonValueKind.Null }))
        {
            record.Refuse(name, "This must be an array of objects.");
        }

        return [];
    }

    private static bool IsEmpty(JsonElement value) => value.ToString() is "" or "[]" or "{}";

    private string HintAtTable(string name) => Spelling.Hint(name, context.Tables.Public.Select(one => one.Name));

    // platformOS gives each user a profile called "default", used or not.
    private bool IsWanted(JsonElement profile) =>
        JsonOrigin.Text(profile, "type_name") != "default" || context.FindTable("default") is not null
        || JsonOrigin.Member(profile, "properties") is { } properties && !IsEmpty(properties);

    private IncomingRecord ReadProfile(JsonElement item, long number, string? owner)
    {
        IncomingRecord profile = Read(item, number, 0, null);
        profile.IsProfile = true;
        profile.Links?.RemoveAll(link => link.Property == IncomingRecord.Owner);
        if (owner is null)
        {
            profile.Refuse(null, "A profile's user needs an id or an email.");
            return profile;
        }

        profile.Link(IncomingRecord.Owner, owner);
        (profile.Implied ??= [])["user_id"] = owner;
        if (profile.OldId is null)
        {
            (profile.OldId, profile.HidesOldId) = ($"user {owner}", true);
        }

        return profile;
    }

    private IncomingRecord Read(JsonElement item, long number, int size, TableDefinition? table)
    {
        var record = new IncomingRecord { Origin = Origin, Number = number, Original = item, Size = size };
        if (item.ValueKind != JsonValueKind.Object)
        {
            record.Refuse(null, "This must be an object.");
            return record;
        }

        bool isWrapped = table?.Find("properties") is null && item.TryGetProperty("properties", out _);
        string? member = Array.Find(TableMembers, name =>
            (isWrapped || table?.Find(name) is null) && JsonOrigin.Text(item, name) is not null);
        record.Table = member is null ? table : context.FindTable(JsonOrigin.Text(item, member)!);
        if (record.Table is null)
        {
            record.Refuse(member, member is null
                ? "This names no table. Add type_name, or name one for all with --table."
                : $"There is no such table.{HintAtTable(JsonOrigin.Text(item, member)!)} Declare it in app/schema.");
            return record;
        }

        record.Implied = member is null ? new() { ["type_name"] = record.Table.Name } : null;
        record.References =
            isWrapped || member is not null || item.EnumerateObject().Any(one => one.Name is "id" or "Id" or "ID")
                ? ReferenceIds.Imported
                : null;
        foreach (JsonProperty field in item.EnumerateObject().Where(field => field.Name != member))
        {
            ReadMember(record, JsonProperties.Spelled(record.Table, field.Name), field.Value, isWrapped);
        }

        if (JsonOrigin.Text(item, "customizable_type") == "User" && JsonOrigin.Text(item, "user_id") is null)
        {
            record.SetBuiltIn("user_id", JsonOrigin.Text(item, "customizable_id"));
        }

        return record;
    }

    private void ReadMember(IncomingRecord record, string name, JsonElement value, bool isWrapped)
    {
        bool isUser = record.Table!.Name == TableDefinition.Users;
        bool isProperty = record.Table.Find(name) is not null;
        switch (name)
        {
            case var _ when isProperty && !isWrapped:
                _properties.Set(record, name, value);
                break;
            case "id" or "external_id" or "user_id" or "created_at" or "updated_at" or "deleted_at":
                record.HidesOldId |= name == "external_id";
                object? cell = value.ValueKind == JsonValueKind.Null ? null : value.ToString();
                record.SetBuiltIn(
                    name, _properties.Cells.Read(cell, BuiltIns.TypeOf(name), $"#{name}", record, exact: true));
                break;
            case "properties" when value.ValueKind == JsonValueKind.Object:
                value.EnumerateObject()
                    .ToList()
                    .ForEach(property => _properties.Set(record, property.Name, property.Value));
                break;
            case "properties" when !IsEmpty(value):
                record.Refuse(name, "This must be a JSON object.");
                break;
            case "attachments" or "images" or "addresses":
                Array.ForEach(Objects(record, name, value), entry => _properties.SetNamed(record, name, entry));
                break;
            case "password" or "encrypted_password" when isUser:
                string? secret = IsEmpty(value) ? null : value.ToString();
                _ = name == "password" ? record.Password = secret : record.PasswordHash = secret;
                break;
            case "name" when isUser && !isProperty:
                SetFullName(record, value.ToString());
                break;
            case "profiles" when isUser:
            case "customizable_id" or "customizable_type" or RejectFile.ProblemColumn:
            case var _ when !isProperty && IsEmpty(value):
                break;
            case var _ when !isProperty && (isWrapped || isUser):
                context.Note(
                    $"The field '{name}' of '{record.Table.Name}' was left out. Declare it as a property to keep it.");
                break;
            default:
                _properties.Set(record, name, value);
                break;
        }
    }

    private static void SetFullName(IncomingRecord record, string name)
    {
        var item = (JsonElement)record.Original;
        if (JsonOrigin.Text(item, "first_name") is null
            && name.Trim().Split(' ', 2) is [{ Length: > 0 } first, .. var rest])
        {
            record.Values["first_name"] = first;
            record.Values["last_name"] = JsonOrigin.Text(item, "last_name") ?? rest.FirstOrDefault();
        }
    }
}
