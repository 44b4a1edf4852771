namespace FormKit.GraphQL;

/// <summary>
/// The fields of a user that make tokens and codes, and those under <c>authenticate</c> that check them.
/// </summary>
internal sealed class CredentialFields(
    Passwords passwords, TemporaryTokens tokens, WebTokens webTokens, OneTimeCodes codes)
{
    private const double DefaultHours = 48;

    public async ValueTask<object?> ResolveAsync(TableRecord user, GraphQLFieldCall field)
    {
        (Hash input, CancellationToken cancellationToken) = (field.Input, field.CancellationToken);
        string algorithm = input.Text("algorithm") ?? "HS256";
        switch (field.Name)
        {
            case "password":
                field.Run.Spend(Passwords.Cost);
                return await passwords.VerifyAsync(user, input.Text("password")!, cancellationToken)
                    .ConfigureAwait(false);
            case "temporary_token" when input.Text("token") is { } token:
                return await tokens.VerifyAsync(user, token, cancellationToken).ConfigureAwait(false);
            case "temporary_token":
                double hours = input.Value("valid_for") as long? ?? input.Value("expires_in") as double?
                    ?? DefaultHours;
                return await tokens.CreateAsync(user, hours, cancellationToken).ConfigureAwait(false);
            case "jwt":
                return await webTokens.VerifyAsync(user, input.Text("token")!, algorithm, cancellationToken)
                    .ConfigureAwait(false);
            case "jwt_token":
                return await webTokens.CreateAsync(
                    user, algorithm, input.Value("expires_in") as long?, cancellationToken)
                    .ConfigureAwait(false);
            case "otp_code":
                long drift = input.Value("drift") as long? ?? 0;
                return user.DeletedAt is null
                    && await codes.VerifyAsync(user.Id, input.Text("code")!, drift, cancellationToken)
                        .ConfigureAwait(false);
            case "otp_tokens":
                return await codes.NamesAsync(user.Id, cancellationToken).ConfigureAwait(false);
            default:
                string name = input.Text("otp_name") ?? OneTimeCodes.Usual;
                string secret = await codes.SecretAsync(user.Id, name, cancellationToken).ConfigureAwait(false);
                return new CodeNode(user, secret, codes);
        }
    }

    private sealed class CodeNode(TableRecord user, string secret, OneTimeCodes codes) : GraphNode
    {
        public override ValueTask<object?> ResolveAsync(GraphQLFieldCall field) => new(field.Name switch
        {
            "secret" => secret,
            "current_code" => codes.CurrentCode(secret),
            _ => field.Run.AsMarkup(OneTimeCodes.Picture(
                secret,
                field.Text("label") is [_, ..] label ? label : user.GetString("email") ?? user.Id.ToString(),
                field.Text("issuer"))),
        });
    }
}
