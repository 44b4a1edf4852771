using System.Globalization;
using System.Text;
using FormKit.Webhooks.Formats;
using Jint;

namespace FormKit.Tests.Webhooks.Formats;

public sealed class JavaScriptJsonTests
{
    [TestCase("""{ "a" : "Zo\u00eb \ud83d\ude92 \u003c\u002b\u003e \/" }""", """{"a":"Zoë 🚒 <+> /"}""")]
    [TestCase("""["\u001B\u0008\u000c\n\"\\\u007f\u2028"]""", "[\"\\u001b\\b\\f\\n\\\"\\\\\u007f\u2028\"]")]
    [TestCase("[423841346726e7]", "[4238413467260000000]")]
    [TestCase("[1.50,1.0,-0,0.0,1e2,100,-1.5E-3]", "[1.5,1,0,0,100,100,-0.0015]")]
    [TestCase(
        "[1e20,1e21,1.25e21,0.000001,0.0000001,1.5e-7]",
        "[100000000000000000000,1e+21,1.25e+21,0.000001,1e-7,1.5e-7]")]
    [TestCase("[12345678901234567890,1e400,1e-400,5e-324]", "[12345678901234567000,null,0,5e-324]")]
    [TestCase("""{"b":1,"10":1,"2":1,"02":1,"-1":1,"0":1}""", """{"0":1,"2":1,"10":1,"b":1,"02":1,"-1":1}""")]
    [TestCase("""{"a":1,"4294967295":1,"4294967294":1,"a":2}""", """{"4294967294":1,"a":2,"4294967295":1}""")]
    public void The_bytes_are_those_that_JavaScript_writes(string json, string expected) =>
        Assert.That(Restringify(json), Is.EqualTo(expected));

    [Test]
    public void Random_numbers_come_out_as_a_JavaScript_engine_writes_them()
    {
        var random = new Random(5);
        IEnumerable<string> numbers = Enumerable.Range(0, 2000).Select(_ => string.Create(
            CultureInfo.InvariantCulture,
            $"{random.NextInt64(-(1L << random.Next(1, 40)), 1L << random.Next(1, 40))}e{random.Next(-30, 30)}"));

        // Jint writes every digit of a whole number from 2^53 to 2^63, where the standard asks for the shortest.
        numbers =
            numbers.Where(number => Math.Abs(double.Parse(number, CultureInfo.InvariantCulture)) is < 9e15 or > 1e19);
        string json = $"[{string.Join(',', numbers)}]";
        using var engine = new Engine();

        string expected = engine.SetValue("json", json).Evaluate("JSON.stringify(JSON.parse(json))").AsString();

        Assert.That(Restringify(json).Split(','), Is.EqualTo(expected.Split(',')));
    }

    private static string Restringify(string json) =>
        Encoding.UTF8.GetString(JavaScriptJson.Restringify(Encoding.UTF8.GetBytes(json)));
}
