namespace FormKit.GraphQL;

/// <summary>A <c>value_upload</c> that has not been stored yet.</summary>
internal sealed record NewFile(Hash Input);
