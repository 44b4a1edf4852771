using System.Text;
using System.Text.Json.Nodes;

namespace FormKit.TestSupport;

/// <summary>Makes seeded, small changes to JSON: to its values, or to its bytes.</summary>
public sealed class JsonMutator(int seed)
{
    private static readonly string[] Values =
    [
        "null",
        "true",
        "false",
        "0",
        "-1",
        "7",
        "17",
        "57.5",
        "1e308",
        "1e-999",
        "99999999999999999999999999999999",
        "\"\"",
        "\" \"",
        "\"a\"",
        "\"dog\"",
        "\"snake\"",
        "\"Zoë 🚒\"",
        "\"\\u0000\"",
        "\"2024-02-29\"",
        "\"9999-12-31T23:59:59\"",
        "\"0001-01-01\"",
        "\"{{age}}\"",
        "\"{{\"",
        "\"(a+)+$\"",
        "\"grid\"",
        "\"select\"",
        "\"1 year ago\"",
        "[]",
        "[[]]",
        "[null]",
        "[{}]",
        "{}",
        "{\"a\":null}",
        "{\"$ne\":1}",
    ];

    private static readonly string[] Scraps =
    [
        "\"",
        "\\",
        "\\u",
        "\\ud83d",
        "\\n",
        "{",
        "}",
        "[",
        "]",
        ",",
        ":",
        " ",
        "\n",
        "\t",
        "0",
        "-",
        ".",
        "e",
        "E+",
        "null",
        "true",
        "/",
        "\u0001",
        "é",
    ];

    private readonly Random _random = new(seed);

    public JsonNode Mutate(string json)
    {
        JsonNode root = JsonNode.Parse(json)!;
        for (int changes = _random.Next(1, 4); changes > 0 && Descendants(root).Any(); changes--)
        {
            JsonNode[] nodes = [.. Descendants(root)];
            JsonNode target = Pick(nodes);
            int choice = _random.Next(5);
            if (choice == 0 && target.Parent is JsonObject owner)
            {
                owner.Remove(target.GetPropertyName());
            }
            else
            {
                target.ReplaceWith(choice == 1 ? Pick(nodes).DeepClone() : JsonNode.Parse(Pick(Values)));
            }
        }

        return root;
    }

    /// <summary>Cuts, overwrites or inserts a few bytes, leaving the first four, which tell the encoding.</summary>
    public byte[] Damage(byte[] bytes)
    {
        List<byte> damaged = [.. bytes];
        for (int changes = _random.Next(1, 3); changes > 0; changes--)
        {
            int at = _random.Next(4, damaged.Count + 1);
            damaged.RemoveRange(at, Math.Min(_random.Next(3), damaged.Count - at));
            damaged.InsertRange(at, _random.Next(8) switch
            {
                0 => [],
                1 => [(byte)_random.Next(256)],
                _ => Encoding.UTF8.GetBytes(Pick(Scraps)),
            });
        }

        return [.. damaged];
    }

    private static IEnumerable<JsonNode> Descendants(JsonNode node) =>
        ((node as JsonObject)?.Select(member => member.Value) ?? node as JsonArray ?? [])
            .OfType<JsonNode>()
            .SelectMany(child => Descendants(child).Prepend(child));

    private T Pick<T>(T[] items) => items[_random.Next(items.Length)];
}
