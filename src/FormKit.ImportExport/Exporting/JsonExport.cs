using System.Text.Encodings.Web;
using System.Text.Json;

namespace FormKit.ImportExport;

/// <summary>Writes an object of lists, an item at a time.</summary>
internal static class JsonExport
{
    public static readonly JsonWriterOptions Options = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        NewLine = "\n",
    };

    private const int BytesInWrite = 64 * 1024;

    public static async Task<long> WriteAsync<T>(
        Stream output,
        (string Name, IAsyncEnumerable<T> Items)[] lists,
        Action<Utf8JsonWriter, T> writeMembers,
        CancellationToken cancellationToken)
    {
        var json = new Utf8JsonWriter(output, Options with { Indented = true });
        await using (json.ConfigureAwait(false))
        {
            long count = 0;
            json.WriteStartObject();
            foreach ((string name, IAsyncEnumerable<T> items) in lists)
            {
                json.WriteStartArray(name);
                await foreach (T item in items.ConfigureAwait(false))
                {
                    json.WriteStartObject();
                    writeMembers(json, item);
                    json.WriteEndObject();
                    count++;
                    await (json.BytesPending > BytesInWrite ? json.FlushAsync(cancellationToken) : Task.CompletedTask)
                        .ConfigureAwait(false);
                }

                json.WriteEndArray();
            }

            json.WriteEndObject();
            await json.FlushAsync(cancellationToken).ConfigureAwait(false);
            await output.WriteAsync("\n"u8.ToArray(), cancellationToken).ConfigureAwait(false);
            return count;
        }
    }

    public static void WriteMembers(Utf8JsonWriter json, IEnumerable<string> names, IEnumerable<object?> values)
    {
        foreach ((string name, object? value) in names.Zip(values))
        {
            json.WritePropertyName(name);
            PlainValue.Write(json, value is TimeCell time ? time.Text : value);
        }
    }
}
