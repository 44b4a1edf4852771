using System.Text;
using Microsoft.AspNetCore.Http;

namespace FormKit.Sites;

/// <summary>The status and headers that a page asks for. Nothing is sent until it has rendered to its end.</summary>
internal sealed class Reply
{
    public int Status { get; private set; } = StatusCodes.Status200OK;

    public Dictionary<string, string> Headers { get; } = new(StringComparer.OrdinalIgnoreCase);

    public bool IsRedirect => Status is >= 300 and < 400 && Headers.ContainsKey("Location");

    public void SetStatus(FluidValue status) => SetStatus((int)status.Number());

    public void SetStatus(int status) => Status = status is >= 200 and < 600
        ? status
        : throw new ArgumentException("A response's status is a number from 200 to 599.");

    public void Redirect(string target, FluidValue? status = null)
    {
        SetStatus(status is null || status.IsBlank() ? StatusCodes.Status302Found : (int)status.Number());
        Headers["Location"] = Printable(FromRoot(target.Trim()));
    }

    public void AddHeaders(HashValue headers)
    {
        foreach ((string name, FluidValue value) in headers.Members)
        {
            Headers[name] = name.Length > 0 && name.All(one => char.IsAsciiLetterOrDigit(one) || one is '-' or '_')
                ? Printable(value.Text())
                : throw new ArgumentException("A header's name has only letters, digits, '-' and '_'.");
        }
    }

    // As on platformOS, "admin/items" is a path from the site's root, and not from the page that redirects.
    private static string FromRoot(string target) =>
        target is [var first, ..] && char.IsAsciiLetterOrDigit(first)
        && target.AsSpan().IndexOfAny(":/?#") is var end && (end < 0 || target[end] != ':')
            ? $"/{target}"
            : target;

    // So that a line end cannot begin another header.
    private static string Printable(string text) => string.Concat(text.EnumerateRunes()
        .Select(
            rune => rune.IsAscii && !Rune.IsControl(rune) ? rune.ToString() : Uri.EscapeDataString(rune.ToString())));
}
