using FormKit.AspNetCore.Admin;
using FormKit.Flows;
using FormKit.Json;
using FormKit.Submissions;
using FormKit.Submissions.Summaries;
using Microsoft.AspNetCore.WebUtilities;

namespace FormKit.AspNetCore.Dashboard;

/// <summary>
/// What a page of results is about, and the addresses that change that. The filters are in the address, as the admin
/// API takes them, so that the summary, the table and an export all count the same submissions.
/// </summary>
internal sealed class ResultsScope(AdminVisit visit, string tail, FlowRevision[] revisions, string[] variants)
{
    private static readonly string[] Filters = ["variant", "since", "until", "where", "search", "responder"];
    private static readonly string[] Layout = ["column", "sort", "descending"];

    public FlowRevision Newest => revisions[0];

    public string[] Variants => variants;

    public IReadOnlyList<AskedQuestion> Questions { get; } = AskedQuestion.In(revisions);

    public SubmissionQuery Query { get; } =
        SubmissionOperations.QueryOf(visit.Context, revisions[0].Name) with { Finalized = true };

    public bool IsTable => tail == ResultsRoutes.Table;

    public bool IsFiltered => Filters.Any(name => visit.Context.Query(name) is not null);

    /// <summary>The conditions on answers, all of which must hold.</summary>
    public IReadOnlyList<string> Conditions => field ??= Query.Where is { } where && JsonSlice.Write(where.WriteTo) is var all
        ? [.. (all.Members.Count() == 1 && !all.Member("$and").IsMissing ? all.Member("$and").Items.ToList() : [all])
            .Select(one => one.ToString())]
        : [];

    public string ClearUrl => Url([.. Filters.Select(name => (name, (string?)null))]);

    public static string? Join(IEnumerable<string> conditions) => conditions.Distinct().ToList() switch
    {
        [] => null,
        [var only] => only,
        var all => $$"""{"$and":[{{string.Join(',', all)}}]}""",
    };

    /// <summary>The parameters that a form must pass on, since it drops those of its address.</summary>
    public IEnumerable<KeyValuePair<string, string?>> Kept(params string[] except) =>
        from name in Filters.Concat(Layout).Except(except)
        from value in visit.Context.QueryAll(name)
        select KeyValuePair.Create(name, (string?)value);

    public string Url(params (string Name, string? Value)[] changes) => UrlOf(tail, changes);

    public string UrlOf(string page, params (string Name, string? Value)[] changes) => QueryHelpers.AddQueryString(
        visit.Url($"/flows/{AdminVisit.Part(Newest.Name)}{page}"),
        Kept([.. changes.Select(change => change.Name)])
            .Concat(changes.Select(change => KeyValuePair.Create(change.Name, change.Value))));

    /// <summary>This page with a condition added, or taken away if it is there.</summary>
    public string Toggle(string condition) =>
        Url(("where", Join(Conditions.Contains(condition) ? Conditions.Except([condition]) : Conditions.Append(condition))));
}
