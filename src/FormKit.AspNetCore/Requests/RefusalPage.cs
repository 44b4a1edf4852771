namespace FormKit.AspNetCore.Requests;

/// <summary>Marks a route that people visit, and shows them a status and its reason as a page.</summary>
internal sealed record RefusalPage(Func<int, string, IResult> Show);
