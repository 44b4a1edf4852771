using System.Net;
using System.Text;
using System.Text.Unicode;

namespace FormKit.AspNetCore.Requests;

/// <summary>ASP.NET leaves an escape that is not UTF-8 as it is written, which would be stored as the answer.</summary>
internal static class PercentText
{
    public static bool IsUtf8(ReadOnlyMemory<char> encoded)
    {
        if (!encoded.Span.Contains('%'))
        {
            return true;
        }

        byte[] bytes = Encoding.UTF8.GetBytes(encoded.ToArray());
        return Utf8.IsValid(WebUtility.UrlDecodeToBytes(bytes, 0, bytes.Length));
    }
}
