using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Unicode;

namespace FormKit.Webhooks.Receiving.Reading;

/// <summary>Reads the text fields of a multipart or URL-encoded body, without a web framework.</summary>
internal static class FormFields
{
    private const int MaxFields = 1000;

    /// <exception cref="FormatException">The body is neither, or is cut short.</exception>
    public static OrderedDictionary<string, string> Parse(string? contentType, ReadOnlySpan<byte> body)
    {
        _ = MediaTypeHeaderValue.TryParse(contentType, out MediaTypeHeaderValue? type);
        return type?.MediaType?.ToLowerInvariant() switch
        {
            "multipart/form-data" => ParseMultipart(body, Parameter(type.Parameters, "boundary")),
            "application/x-www-form-urlencoded" => ParseUrlEncoded(Decode(body)),
            _ => throw new FormatException("The Content-Type must be multipart/form-data or a URL-encoded form."),
        };
    }

    private static OrderedDictionary<string, string> ParseUrlEncoded(string body)
    {
        OrderedDictionary<string, string> fields = [];
        foreach (Range range in body.AsSpan().Split('&'))
        {
            if (body[range].Split('=', 2) is [var name, var value])
            {
                Add(fields, WebUtility.UrlDecode(name), WebUtility.UrlDecode(value));
            }
        }

        return fields;
    }

    /// <summary>Lines may end in LF alone, as they do in a request that was saved and replayed.</summary>
    private static OrderedDictionary<string, string> ParseMultipart(ReadOnlySpan<byte> body, string? boundary)
    {
        if (boundary is not { Length: > 0 and <= 70 })
        {
            throw new FormatException("The Content-Type must name a boundary of 1 to 70 characters.");
        }

        byte[] delimiter = Encoding.UTF8.GetBytes("\n--" + boundary);
        int start = body.IndexOf(delimiter.AsSpan(1));
        ReadOnlySpan<byte> rest = start < 0 ? [] : body[(start + delimiter.Length - 1)..];
        OrderedDictionary<string, string> fields = [];
        while (!rest.StartsWith("--"u8))
        {
            int end = rest.IndexOf(delimiter);
            if (end < 0)
            {
                throw new FormatException(
                    "The multipart body is cut short, or its boundary is not the Content-Type's.");
            }

            ReadPart(rest[..end], fields);
            rest = rest[(end + delimiter.Length)..];
        }

        return fields;
    }

    private static void ReadPart(ReadOnlySpan<byte> part, OrderedDictionary<string, string> fields)
    {
        const string Header = "Content-Disposition:";
        ContentDispositionHeaderValue? disposition = null;
        TakeLine(ref part);
        while (TakeLine(ref part) is { Length: > 0 } line)
        {
            if (line.StartsWith(Header, StringComparison.OrdinalIgnoreCase))
            {
                _ = ContentDispositionHeaderValue.TryParse(line[Header.Length..], out disposition);
            }
        }

        if (disposition is { FileName: null } && Parameter(disposition.Parameters, "name") is { } name)
        {
            Add(fields, name, Decode(part.EndsWith((byte)'\r') ? part[..^1] : part));
        }
    }

    private static string TakeLine(ref ReadOnlySpan<byte> text)
    {
        int end = text.IndexOf((byte)'\n');
        string line = Encoding.UTF8.GetString(end < 0 ? text : text[..end]).TrimEnd('\r');
        text = end < 0 ? [] : text[(end + 1)..];
        return line;
    }

    private static string Decode(ReadOnlySpan<byte> bytes) =>
        Utf8.IsValid(bytes)
            ? Encoding.UTF8.GetString(bytes)
            : throw new FormatException("The form's text must be UTF-8.");

    private static string? Parameter(IEnumerable<NameValueHeaderValue> parameters, string name) =>
        parameters.FirstOrDefault(one => one.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.Value?.Trim('"');

    private static void Add(OrderedDictionary<string, string> fields, string name, string value)
    {
        fields[name] = value;
        if (fields.Count > MaxFields)
        {
            throw new FormatException($"The form has more than {MaxFields} fields.");
        }
    }
}
