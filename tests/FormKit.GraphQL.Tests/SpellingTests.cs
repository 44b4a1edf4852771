namespace FormKit.GraphQL.Tests;

internal sealed class SpellingTests(StoreKind kind) : GraphFixture(kind)
{
    [TestCase("filter: { name: { value: 'company' } }", "Bergen Oslo")]
    [TestCase("name: { value: 'company' }", "Bergen Oslo")]
    [TestCase("filter: { properties: { name: 'level', range: { gte: 3, lt: 14 } } }", "Ada")]
    [TestCase("filter: { or: { properties: [{ name: 'rate', range: { gt: 0.1 } }] } }", "Ada")]
    [TestCase("filter: { properties: { name: 'seen', range: { gte: '2019-09-15 09:00:00 +0100' } } }", "Ada")]
    public async Task An_older_spelling_with_one_meaning_works(string arguments, string names)
    {
        await SeedAsync();

        Assert.That(await NamesAsync(arguments), Is.EqualTo(names));
    }

    [Test]
    public async Task A_whole_number_fits_a_range_and_a_distance_but_no_other_text()
    {
        await SeedAsync();
        const string Near = """
            query($n: Int) { records(per_page: 9, filter: { properties: [
              { name: 'reach', range: { lte: $n } }
              { name: 'location', distance_sphere: { center: { type: 'Point', coordinates: [10, 60] }, distance_in_km: $n } }
            ] }) { total_entries } }
            """;

        Assert.That(await JsonAsync(Near, "{'n':100}"), Is.EqualTo("{'total_entries':1}"));
        Assert.That(
            await ErrorAsync("query($n: Int) { user(email: $n) { id } }"), Does.Contain("expecting type 'String'"));
    }

    [TestCase("2031-08-09 16:30:00 +0200")]
    [TestCase("2031-08-09 14:30:00 +0000")]
    [TestCase("2031-08-09T14:30:00")]
    [TestCase("2031-08-09 14:30:00 UTC")]
    [TestCase("2031-08-09 2:30 PM")]
    [TestCase("2031/08/09 14:30")]
    [TestCase("Sat, 09 Aug 2031 14:30:00 GMT")]
    [TestCase("Sat, 9 Aug 2031 10:30:00 -0400")]
    [TestCase("August 9, 2031 2:30 pm")]
    [TestCase("9 Aug 2031 14:30")]
    [TestCase("\\\"2031-08-09T14:30:00.000Z\\\"")]
    public async Task A_time_is_kept_as_ISO_8601_however_it_is_spelled(string time) => Assert.That(
        await JsonAsync(Seen(time)), Is.EqualTo("{'seen':'2031-08-09T14:30:00.000Z'}"));

    [Test]
    public async Task A_time_whose_day_could_be_its_month_is_refused() =>
        Assert.That(await ErrorAsync(Seen("08/09/2031 14:30")), Does.Contain("a date and time such as"));

    private static string Seen(string time) => $$"""
        mutation { record_create(record: { table: 'programmer', properties: { name: 'seen', value: '{{time}}' } }) {
          seen: property(name: 'seen') } }
        """;
}
