namespace FormKit.GraphQL;

/// <summary>The root fields for users.</summary>
internal sealed class UserFields(RecordReader reader, RecordWriter writer, OneTimeCodes codes) : GraphQLExtension
{
    public override string Schema => SchemaFactory.Embedded(GetType(), "users");

    private IReadOnlyList<TableDefinition> Users => reader.Translator.Users;

    public override async ValueTask<object?> ResolveAsync(GraphQLFieldCall field, CancellationToken cancellationToken)
    {
        Hash input = field.Input.Child("user") ?? [];
        field.Run.Spend(input.Value("password") is null ? 0 : Passwords.Cost);
        if ((field.Name == "user_create" || input.ContainsKey("email")) && input.Text("email")?.Contains('@') != true)
        {
            throw new ArgumentException("A user needs an email address.");
        }

        switch (field.Name)
        {
            case "users":
                return await reader.PageAsync(Users, field).ConfigureAwait(false);
            case "user" or "current_user":
                Hash keys = field.Name == "user" ? field.Input : new() { ["id"] = field.UserId?.ToString() };
                return reader.Show(await FindAsync(keys, cancellationToken).ConfigureAwait(false));
            case "user_create":
                return reader.Show(await writer.SaveAsync(Users[0], null, input, field).ConfigureAwait(false));
            case "user_update" or "user_delete":
                string? id = field.Input.ContainsKey("id") ? field.Input.Text("id") : field.UserId?.ToString();
                TableRecord user = await writer.GetAsync(Users, id, cancellationToken).ConfigureAwait(false);
                return reader.Show(field.Name == "user_update"
                    ? await writer.SaveAsync(Users[0], user, input, field).ConfigureAwait(false)
                    : await writer.DeleteAsync(user, cancellationToken).ConfigureAwait(false));
            case "user_profile_delete" or "user_otp_secret_refresh" or "user_otp_delete_token":
                TableRecord owner =
                    await writer.GetAsync(Users, field.Text("user_id"), cancellationToken).ConfigureAwait(false);
                return field.Name == "user_profile_delete"
                    ? await DeleteProfileAsync(owner.Id, field.Text("profile_type")!, cancellationToken)
                        .ConfigureAwait(false)
                    : await ChangeSecretAsync(owner.Id, field).ConfigureAwait(false);
            default:
                QuerySpec matches = reader.Translator.Translate(Users, field.Input)!;
                Hash change = field.Name == "users_update_all" ? input : new() { ["deleted_at"] = true };
                return matches.Filter is not null || field.Input.IsTrue("all_users")
                    ? await writer.UpdateAllAsync(matches, change, cancellationToken).ConfigureAwait(false)
                    : throw new ArgumentException("The filter has no test. Give one, or all_users: true.");
        }
    }

    private async Task<RecordNode?> DeleteProfileAsync(RecordId user, string type, CancellationToken cancellationToken)
    {
        TableRecord profile = await writer.FindProfileAsync(user, type, cancellationToken).ConfigureAwait(false)
            ?? throw new ArgumentException($"The user has no profile '{type}'.");
        return reader.Show(await writer.DeleteAsync(profile, cancellationToken).ConfigureAwait(false));
    }

    private async Task<Hash> ChangeSecretAsync(RecordId user, GraphQLFieldCall field)
    {
        string? name = field.Text("otp_name");
        await (field.Name == "user_otp_secret_refresh"
            ? codes.RefreshAsync(user, name ?? OneTimeCodes.Usual, field.CancellationToken)
            : codes.DeleteAsync(user, name ?? OneTimeCodes.Usual, field.CancellationToken)).ConfigureAwait(false);
        return Plain.ToHash(("user_id", user), ("otp_name", name), ("status", "ok"));
    }

    private Task<TableRecord?> FindAsync(Hash keys, CancellationToken cancellationToken)
    {
        Hash filter = Plain.ToHash(keys.Where(key => key.Value is string or long)
            .Select(key => (key.Key, (object?)Plain.ToHash(("value", key.Value)))));
        if (filter.Count == 0)
        {
            return Task.FromResult<TableRecord?>(null);
        }

        filter["deleted_at"] = Plain.ToHash(("exists", keys.IsTrue("is_deleted")));
        return reader.Query(reader.Translator.Translate(Users, new() { ["filter"] = filter })!)
            .FirstOrDefaultAsync(cancellationToken);
    }
}
