using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;

namespace FormKit.Sites;

/// <summary>Reads a request's query and body into nested parameters, as Rack does.</summary>
internal static class RequestParams
{
    /// <summary>Under this key, a request's items hold the parameters of its body alone.</summary>
    public const string BodyKey = "FormKit.Sites.Body";

    private const int MaxDepth = 32;
    private const int MaxValues = 10_000;

    public static HashValue FromQuery(HttpRequest? request)
    {
        var parameters = new HashValue();
        AddPairs(parameters, request?.QueryString.Value);
        return parameters;
    }

    /// <exception cref="InvalidDataException">The request is malformed or past a limit.</exception>
    public static async Task AddBodyAsync(
        HashValue parameters,
        HttpRequest request,
        CancellationToken cancellationToken)
    {
        if (request.ContentType?.StartsWith("multipart/form-data", StringComparison.OrdinalIgnoreCase) == true)
        {
            var limits = new FormOptions { ValueCountLimit = MaxValues };
            IFormCollection form = await request.ReadFormAsync(limits, cancellationToken).ConfigureAwait(false);
            foreach ((string name, var values) in form)
            {
                values.ToList().ForEach(value => Add(parameters, name, value ?? ""));
            }
        }
        else if (request.HasFormContentType || request.HasJsonContentType())
        {
            using var reader = new StreamReader(request.Body, leaveOpen: true);
            string body = await reader.ReadToEndAsync(cancellationToken).ConfigureAwait(false);
            if (request.HasFormContentType)
            {
                AddPairs(parameters, body);
            }
            else if (body.Length > 0)
            {
                AddJson(parameters, body);
            }
        }
    }

    public static void Merge(HashValue parameters, HashValue more)
    {
        foreach ((string name, FluidValue value) in more.Members)
        {
            if ((parameters[name], value) is (HashValue known, HashValue added))
            {
                Merge(known, added);
            }
            else
            {
                parameters[name] = value;
            }
        }
    }

    private static void AddJson(HashValue parameters, string body)
    {
        try
        {
            FluidValue json = Values.Of(Plain.Parse(body));
            (json as HashValue ?? Values.Hash(("_json", json))).Members.ToList()
                .ForEach(one => parameters[one.Key] = one.Value);
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new InvalidDataException("The body is not valid JSON, or nests too deep.", fault);
        }
    }

    // ASP.NET's own collections group values by name, which loses the order that "items[][name]" depends on.
    private static void AddPairs(HashValue parameters, string? encoded)
    {
        int count = 0;
        foreach (QueryStringEnumerable.EncodedNameValuePair pair in new QueryStringEnumerable(encoded))
        {
            Add(parameters, pair.DecodeName().ToString(), pair.DecodeValue().ToString());
            if (++count > MaxValues)
            {
                throw new InvalidDataException($"The request has more than {MaxValues} parameters.");
            }
        }
    }

    private static void Add(HashValue parameters, string name, string value)
    {
        string[] keys = name.EndsWith(']') ? name.Replace("]", "", StringComparison.Ordinal).Split('[') : [name];
        Put(
            parameters,
            keys.Length <= MaxDepth
                ? keys
                : throw new InvalidDataException($"A parameter nests deeper than {MaxDepth}."),
            value);
    }

    // A later parameter replaces an earlier one of another shape.
    private static void Put(HashValue hash, ReadOnlySpan<string> keys, string value)
    {
        if (keys is [var only])
        {
            hash[only] = StringValue.Create(value);
        }
        else if (keys is [var name, "", .. var rest])
        {
            List<FluidValue> items = hash[name].Items() as List<FluidValue> ?? [];
            hash[name] = ArrayValue.Create(items);
            if (rest.IsEmpty || items is not [.., HashValue last]
                || (rest.Length == 1 && last.Members.ContainsKey(rest[0])))
            {
                items.Add(rest.IsEmpty ? StringValue.Create(value) : new HashValue());
            }

            if (!rest.IsEmpty)
            {
                Put((HashValue)items[^1], rest, value);
            }
        }
        else
        {
            Put((HashValue)(hash[keys[0]] = hash[keys[0]] as HashValue ?? new HashValue()), keys[1..], value);
        }
    }
}
