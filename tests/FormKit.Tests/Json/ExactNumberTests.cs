using System.Globalization;
using System.Text;
using FormKit.Json;

namespace FormKit.Tests.Json;

public sealed class ExactNumberTests
{
    [Test]
    public void Order_multiples_and_remainders_agree_with_decimal_arithmetic()
    {
        var random = new Random(1);
        for (int round = 0; round < 20_000; round++)
        {
            (string leftText, decimal left) = Draw(random);
            (string rightText, decimal right) = Draw(random);
            byte[] a = Encoding.UTF8.GetBytes(leftText);
            byte[] b = Encoding.UTF8.GetBytes(rightText);
            string pair = $"{leftText} and {rightText}";

            Assert.That(Math.Sign(ExactNumber.Compare(a, b)), Is.EqualTo(left.CompareTo(right)), pair);
            Assert.That(new ExactNumber(a).IsInteger, Is.EqualTo(left % 1 == 0), pair);
            Assert.That(new ExactNumber(a).Remainder(7), Is.EqualTo((long)(decimal.Truncate(left) % 7)), pair);
            Assert.That(
                new ExactNumber(a).ToCanonical() == new ExactNumber(b).ToCanonical(), Is.EqualTo(left == right));
            if (right != 0)
            {
                Assert.That(new ExactNumber(a).IsMultipleOf(new ExactNumber(b)), Is.EqualTo(left % right == 0), pair);
            }
        }
    }

    [TestCase("0.10000000000000000000000000000000001", "0.1")]
    [TestCase("1e400", "9e399")]
    [TestCase("-1e-400", "-2e-400")]
    [TestCase("1e99999999999999999999999", "1e9999")]
    public void Digits_beyond_any_machine_number_still_count(string larger, string smaller) =>
        Assert.That(ExactNumber.Compare(Encoding.UTF8.GetBytes(larger), Encoding.UTF8.GetBytes(smaller)), Is.Positive);

    private static (string Text, decimal Value) Draw(Random random)
    {
        string sign = random.Next(3) == 0 ? "-" : "";
        string fraction = random.Next(2) == 0 ? "" : "." + new string(random.GetItems<char>("0015", random.Next(1, 4)));
        string exponent = random.Next(3) == 0 ? FormattableString.Invariant($"e{random.Next(-3, 4)}") : "";
        string text = $"{sign}{random.Next(0, 21)}{fraction}{exponent}";
        return (text, decimal.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture));
    }
}
