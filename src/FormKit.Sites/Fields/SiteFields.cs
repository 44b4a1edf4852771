using FormKit.Channels;
using FormKit.Commands;
using FormKit.Records;
using FormKit.Tenants;

namespace FormKit.Sites;

/// <summary>
/// The root fields through which Liquid reaches constants, sessions, mail, HTTP and channels.
/// </summary>
internal sealed class SiteFields(
    SiteServices services,
    WebTokens webTokens,
    ChannelBroadcaster channels,
    TenantContext tenants) : GraphQLExtension
{
    public override string Schema => SchemaFactory.Embedded(GetType(), "site");

    /// <summary>Refuses a tenant. A site's fields show the host's files, and use its mail server and secrets.</summary>
    public static void RequireHost(TenantContext tenants, GraphQLFieldCall field)
    {
        if (!tenants.Required.IsDefault)
        {
            throw new ArgumentException($"{field.Name} belongs to the host's site, so a tenant cannot call it.");
        }
    }

    public override async ValueTask<object?> ResolveAsync(GraphQLFieldCall field, CancellationToken cancellationToken)
    {
        RequireHost(tenants, field);
        using Visit? own = field.Run.State is Visit ? null : new Visit(services, new Session(), new HashValue(), null);
        Visit visit = own ?? (Visit)field.Run.State!;
        Hash input = field.Input;
        switch (field.Name)
        {
            case "email_send":
                return await services.Emails.SendAsync(visit, input).ConfigureAwait(false);
            case "api_call_send":
                return await services.ApiCalls.SendAsync(visit, input).ConfigureAwait(false);
            case "channel_send_message":
                await channels.SendAsync(
                    input.Text("channel_name")!, input.Text("room_id")!, Plain.ToElement(input["payload"]),
                    cancellationToken)
                    .ConfigureAwait(false);
                return "ok";
            case "constant" or "constants" or "constant_set" or "constant_unset":
                return await ConstantAsync(visit, field).ConfigureAwait(false);
            default:
                return own is null
                    ? await SessionAsync(visit, field).ConfigureAwait(false)
                    : throw new ArgumentException(
                        $"Only a site's visitor has a session, so call {field.Name} from a page.");
        }
    }

    private async Task<object?> ConstantAsync(Visit visit, GraphQLFieldCall field)
    {
        string? name = field.Input.Text("name") ?? field.Input.Child("filter").Value("name") as string;
        if (field.Name == "constant_set")
        {
            await services.Variables.SetAsync(
                new StoredVariable<string?>(name!, null), field.Input.Text("value"), field.CancellationToken)
                .ConfigureAwait(false);
            visit.Constants = null;
        }

        Hash[] all =
        [
            .. (await visit.ConstantsAsync().ConfigureAwait(false)).Members
                .Select(one => Plain.ToHash(("name", one.Key), ("value", one.Value.Text()))),
        ];
        if (field.Name == "constant_unset")
        {
            await services.Variables.ResetAsync(name!, field.CancellationToken).ConfigureAwait(false);
            visit.Constants = null;
        }

        return field.Name == "constants"
            ? MemoryFilter.Page(field, all)
            : Array.Find(all, one => one.Text("name") == name);
    }

    private async Task<TableRecord?> FindBearerAsync(GraphQLFieldCall field)
    {
        (string token, CancellationToken cancellationToken) = (field.Text("jwt_token")!, field.CancellationToken);
        return WebTokens.ClaimedUser(token) is { } id
            && await services.Records.FindAsync(TableDefinition.Users, id, cancellationToken).ConfigureAwait(false)
                is { } user
            && await webTokens.VerifyAsync(user, token, field.Text("jwt_algorithm") ?? "HS256", cancellationToken)
                .ConfigureAwait(false)
            ? user
            : null;
    }

    private async Task<object?> SessionAsync(Visit visit, GraphQLFieldCall field)
    {
        switch (field.Name)
        {
            case "user_session_create":
                TableRecord user =
                    await visit.SignInAsync(field.Input.Text("email") ?? "", field.Input.Text("password")!)
                    .ConfigureAwait(false) ?? throw new ArgumentException(FormSubmission.WrongPassword);
                field.Run.UserId = user.Id;
                return services.Reader.Show(user);
            case "jwt_decode_and_set_session":
                TableRecord bearer = await FindBearerAsync(field).ConfigureAwait(false)
                    ?? throw new ArgumentException("The token is wrong, or has expired.");
                await visit.SignInAsync(bearer.Id).ConfigureAwait(false);
                field.Run.UserId = bearer.Id;
                return services.Reader.Show(bearer);
            case "user_session_destroy":
                visit.SignOut();
                field.Run.UserId = null;
                break;
            default:
                visit.Session.Set(field.Input.Text("name")!, Values.Of(field.Input.Value("value")));
                break;
        }

        return visit.Session.Fields.ToPlain();
    }
}
