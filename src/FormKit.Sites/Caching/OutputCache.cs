using System.Collections.Concurrent;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Caching.Memory;
using Microsoft.Extensions.Options;

namespace FormKit.Sites;

/// <summary>Keeps pages and fragments in bounded memory. Concurrent misses of one key render once.</summary>
internal sealed class OutputCache(IOptions<SiteOptions> options, TimeProvider time) : IDisposable
{
    private const int EntryOverhead = 512;

    private readonly MemoryCache _kept =
        new(new MemoryCacheOptions { SizeLimit = options.Value.MaxCacheBytes, CompactionPercentage = 0.25 });
    private readonly ConcurrentDictionary<string, Task> _rendering = new(StringComparer.Ordinal);

    /// <summary>Gives what is kept, or renders it. A lifetime of zero has no end.</summary>
    public async ValueTask<CachedOutput> GetAsync(
        string key,
        TimeSpan lifetime,
        Visit visit,
        Func<ValueTask<string>> render,
        bool isFragment)
    {
        if (Replay(key, visit) is { } hit)
        {
            return hit;
        }

        var mine = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Task first = _rendering.GetOrAdd(key, mine.Task);
        try
        {
            // If the first render is not kept, those who waited for it render side by side.
            await (first == mine.Task ? Task.CompletedTask : first.WaitAsync(visit.Deadline)).ConfigureAwait(false);
            return Replay(key, visit)
                ?? await RenderAsync(key, lifetime, visit, render, isFragment).ConfigureAwait(false);
        }
        finally
        {
            _rendering.TryRemove(KeyValuePair.Create(key, mine.Task));
            mine.SetResult();
        }
    }

    public void Dispose() => _kept.Dispose();

    private static Hash State(Visit visit, Dictionary<string, string> added) => Plain.ToHash(
        ("sections", Plain.ToHash(added.Select(one => (one.Key, (object?)one.Value)))),
        ("headers", Plain.ToHash(visit.Reply.Headers.Select(one => (one.Key, (object?)one.Value)))),
        ("context", Plain.ToHash(("language", visit.Language))),
        ("exports", visit.Exports.ToPlain()));

    // Only what the cached part itself changed, as the rest is this visitor's own.
    private static string? Changes(Hash before, Hash after)
    {
        Hash changed = Plain.ToHash(
            from part in after.Keys
            let members = new Hash(
                after.Child(part)!.Where(
                    one => Plain.ToJson(one.Value) != Plain.ToJson(before.Child(part).Value(one.Key))))
            where members.Count > 0
            select (part, (object?)members));
        return changed.Count == 0 ? null : Plain.ToJson(changed);
    }

    private static void Apply(CachedOutput output, Visit visit)
    {
        if (output.Effects is { } json
            && Values.Of(Plain.Parse(output.StandIns?.Fill(json, visit) ?? json)) is var effects)
        {
            visit.Language = effects.At("context").At("language").TextOrNull() ?? visit.Language;
            visit.Reply.AddHeaders(effects.At("headers").AsHash());
            effects.At("sections").AsHash().Members.ToList()
                .ForEach(one => visit.Sections[one.Key] = visit.Sections.GetValueOrDefault(one.Key) + one.Value.Text());
            effects.At("exports").AsHash().Members.ToList().ForEach(one => visit.Exports[one.Key] = one.Value);
        }
    }

    private CachedOutput? Replay(string key, Visit visit)
    {
        if (_kept.Get(key) is not CachedOutput output || output.Expires <= time.GetUtcNow())
        {
            return null;
        }

        Apply(output, visit);
        return output;
    }

    private async ValueTask<CachedOutput> RenderAsync(
        string key,
        TimeSpan lifetime,
        Visit visit,
        Func<ValueTask<string>> render,
        bool isFragment)
    {
        (Hash before, int changes, var standIns) = (State(visit, []), visit.Session.Changes, new StandIns());
        (Dictionary<string, string> outer, Dictionary<string, string> added) = (visit.Sections, []);
        string text;
        visit.StandIns.Push(standIns);
        visit.Sections = added;
        try
        {
            text = await render().ConfigureAwait(false);
        }
        finally
        {
            visit.StandIns.Pop();
            visit.Sections = outer;
        }

        text = standIns.Hide(text, visit);
        string? effects = Changes(before, State(visit, added)) is { } changed ? standIns.Hide(changed, visit) : null;
        var output = new CachedOutput(text)
        {
            StandIns = standIns.OccurIn(text) || standIns.OccurIn(effects ?? "") ? standIns : null,
            Effects = effects,
            Expires = lifetime > TimeSpan.Zero ? time.GetUtcNow() + lifetime : DateTimeOffset.MaxValue,
        };

        // A refusal, a redirect, a flash message or a cookie is meant for one visitor, and a form for one page.
        if (visit.Reply.Status == StatusCodes.Status200OK && visit.Session.Changes == changes
            && !visit.Reply.Headers.ContainsKey("Set-Cookie")
            && !(isFragment && text.Contains($"name=\"{FormTicket.Field}\"", StringComparison.Ordinal)))
        {
            _kept.Set(
                key, output, new MemoryCacheEntryOptions { Size = output.Size + (2L * key.Length) + EntryOverhead });
        }

        Apply(output, visit);
        return output;
    }
}
