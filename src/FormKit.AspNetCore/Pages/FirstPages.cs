using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;
using FormKit.AspNetCore.Rendering;
using FormKit.Flows;
using FormKit.Hooks;

namespace FormKit.AspNetCore.Pages;

/// <summary>
/// Keeps a form's first page as it was rendered, for the newcomers of the same second. Each gets their own token and
/// seed in it. All else that the page shows comes from the flow, the language, the address and the clock.
/// </summary>
internal sealed class FirstPages(IOptions<WebOptions> options, HookRunner hooks, TimeProvider time)
{
    // Each language and address of a form has a page. A second has room for this many.
    private const int MostOfAFlow = 16;

    // Read without a lock. A lost race only renders a page again.
    private readonly ConditionalWeakTable<Flow, StrongBox<Page[]>> _pages = [];

    /// <summary>Gives the page, or null where this visit's may differ from the next one's.</summary>
    public async ValueTask<IResult?> FindAsync(FormVisit visit)
    {
        (HttpContext context, Flow flow) = (visit.Context, visit.Revision.Flow);
        if (!visit.IsNewcomer || flow.Plan is not { CallsOut: false, ResponderSlot: null }
            || options.Value.Components.Count > 0 || hooks.IsImplemented(PageHooks.HeadScripts))
        {
            return null;
        }

        var key = new Key(
            time.GetUtcNow().ToUnixTimeSeconds(), visit.Revision.Id, visit.Root, visit.CultureOf(null).Name,
            context.Query("lang"));
        StrongBox<Page[]> kept = _pages.GetValue(flow, _ => new([]));
        if (Array.Find(kept.Value!, one => one.Key == key) is { } page
            && await context.ClosureAsync(visit.Revision) is null)
        {
            return new Filled(page, Forgery.FieldFor(visit).Value!, visit.Seed);
        }

        FormScreen screen = await visit.OpenAsync();
        IResult shown = FormRoutes.Render(context, screen);
        if (screen is not { Step: { } step, Closure: null, IsEnding: false, Issues: [] } || shown is not View view
            || step.Questions.Any(IsShuffled))
        {
            return shown;
        }

        string token = screen.Hidden[0].Value!;
        if ((await view.RenderAsync(context))
            .Split([token, visit.Seed], StringSplitOptions.None) is not [_, _, _] parts)
        {
            return shown;
        }

        page = new Page(key, view, Array.ConvertAll(parts, Encoding.UTF8.GetBytes));
        kept.Value = [page, .. kept.Value!.Where(one => one.Key.Second == key.Second).Take(MostOfAFlow - 1)];
        return new Filled(page, token, visit.Seed);
    }

    private static bool IsShuffled(QuestionView question) => question.Definition is { Options.Randomize: true }
        || question.Rows.Concat(question.Questions).Concat(question.Items.SelectMany(item => item)).Any(IsShuffled);

    private readonly record struct Key(long Second, string Revision, string Root, string Culture, string? Language);

    /// <summary>The parts are the HTML before the token, between it and the seed, and after that.</summary>
    private sealed record Page(Key Key, View View, byte[][] Parts);

    private sealed class Filled(Page page, string token, string seed) : IResult
    {
        public async Task ExecuteAsync(HttpContext httpContext)
        {
            byte[][] parts = page.Parts;
            byte[] html = ArrayPool<byte>.Shared.Rent(parts.Sum(part => part.Length) + token.Length + seed.Length);
            int length = 0;
            for (int at = 0; at < parts.Length; at++)
            {
                parts[at].CopyTo(html, length);
                length += parts[at].Length;
                length += Encoding.ASCII.GetBytes(at switch { 0 => token, 1 => seed, _ => "" }, html.AsSpan(length));
            }

            await page.View.SendAsync(httpContext, html.AsMemory(0, length));
            ArrayPool<byte>.Shared.Return(html);
        }
    }
}
