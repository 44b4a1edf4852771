namespace FormKit.Webhooks.Endpoints;

/// <summary>An endpoint with its stored standing.</summary>
internal sealed record KnownEndpoint(Destination Destination, EndpointDocument Document, bool IsDeclared)
{
    public bool IsEnabled => Document.DisabledReason is null;
}
