namespace FormKit.Http;

/// <summary>A request to another system, which is sent with data.</summary>
public sealed record ApiCall
{
    /// <summary>The address. <c>{{key}}</c> puts in a value of the data, encoded.</summary>
    public required string Url { get; init; }

    /// <summary>The default is <c>POST</c>.</summary>
    public HttpMethod Method { get; init; } = HttpMethod.Post;

    /// <summary>Request headers. A value of <c>env:NAME</c> is read from the environment at each call.</summary>
    public IReadOnlyDictionary<string, string>? Headers { get; init; }

    /// <summary>Writes the body. By default it is the data as JSON, and a <c>GET</c> or <c>HEAD</c> has none.</summary>
    public Func<System.Text.Json.JsonElement, string>? Body { get; init; }

    /// <summary>The time limit of one call, up to five minutes. The default is 30 seconds.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>The type's name. The URL, which may hold a key, stays out of logs.</summary>
    public override string ToString() => nameof(ApiCall);
}
