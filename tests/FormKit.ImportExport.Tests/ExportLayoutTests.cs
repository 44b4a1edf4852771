using System.Text;
using ExcelDataReader;
using FormKit.Submissions;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace FormKit.ImportExport.Tests;

public class ExportLayoutTests
{
    private static readonly TimeZoneInfo Tokyo = TimeZoneInfo.FindSystemTimeZoneById("Asia/Tokyo");

    private static readonly string Flow = Quoted(
        """
        { 'timeZone': 'Europe/Berlin', 'groups': [
          { 'label': 'A', 'steps': [{ 'questions': [
            { 'type': 'radio', 'label': '**Bike**', 'schemaKey': 'bike',
                'choices': [{ 'value': 'e', 'label': '*Electric*' }] },
            { 'type': 'select', 'label': 'Extras', 'schemaKey': 'extras', 'optional': true,
                'options': { 'multiSelect': true },
              'choices': [{ 'value': 'b', 'label': 'Bell' }, { 'value': 2, 'label': '=Lock' }] },
            { 'type': 'address', 'label': 'Home', 'schemaKey': 'home', 'optional': true },
            { 'type': 'datetime', 'label': 'When', 'schemaKey': 'at', 'optional': true }] }] },
          { 'label': 'Riders', 'repeat': { 'schemaKey': 'riders' }, 'steps': [{ 'questions': [
            { 'type': 'number', 'label': 'Age', 'schemaKey': 'age' },
            { 'type': 'password', 'label': 'PIN', 'schemaKey': 'pin', 'optional': true }] }] },
          { 'label': 'B', 'steps': [{ 'questions': [
            { 'type': 'boolean', 'label': 'Bike', 'schemaKey': 'own', 'optional': true }] }] }] }
        """);

    private static readonly string[] Answers =
    [
        "{'bike':'e','extras':[2],'home':{'address_1':'1 Road','city':'Oslo','postal_code':'01'},'at':'2027-07-01T10:30',"
            + "'riders':[{'age':7,'pin':'sesame'},{'age':9}],'own':true}",
        "{'bike':'e'}",
    ];

    [OneTimeSetUp]
    public void GiveTheReaderItsCodePage() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    [Test]
    public async Task Labels_give_headers_and_choices_as_people_see_them()
    {
        await using Shop shop = await OpenAsync();

        Assert.That(await AnswerCellsAsync(shop, new() { Labels = true }), Is.EqualTo([
            "Bike (bike)|Extras|Home|When|Riders|Bike (own)",
            "Electric|'=Lock|1 Road, Oslo, 01|2027-07-01T10:30|Age: 7\nAge: 9|Yes",
            "Electric|||||",
        ]));
    }

    [Test]
    public async Task Split_gives_a_column_for_each_choice_part_and_item()
    {
        await using Shop shop = await OpenAsync();

        Assert.That(await AnswerCellsAsync(shop, new() { Split = true, TimeZone = Tokyo }), Is.EqualTo([
            "bike|extras.b|extras.2|home.address_1|home.address_2|home.city|home.state|home.postal_code|home.country|at"
                + "|riders[0].age|riders[1].age|own",
            "e|false|true|1 Road||Oslo||01||2027-07-01T17:30:00+09:00|7|9|true",
            "e||||||||||||",
        ]));
        Assert.That(
            (await AnswerCellsAsync(shop, new() { Split = true, Labels = true }))[..2],
            Has.One.Contain("|Extras: Bell|Extras: =Lock|Home: Street|")
                .And.One.Contain("|Riders 2: Age|").And.One.StartWith("Electric|No|Yes|"));
    }

    [TestCase(null, "2027-01-02 03:04:05", "2027-07-01 10:30")]
    [TestCase("Asia/Tokyo", "2027-01-02 12:04:05", "2027-07-01 17:30")]
    public async Task Times_are_date_cells_in_a_workbook(string? zone, DateTime stored, DateTime answered)
    {
        await using Shop shop = await OpenAsync();
        using var file = new MemoryStream(
            await ExportAsync(shop, ExportFormat.Xlsx, new() { TimeZone = zone is null ? null : Tokyo }));

        object?[] row = Read(ExcelReaderFactory.CreateOpenXmlReader(file))[1];

        Assert.That(new[] { row[5], row[6], row[10] },
            Is.EqualTo(new[] { stored.AddMilliseconds(6), stored.AddMilliseconds(6), answered }));
    }

    [Test]
    public async Task A_records_times_are_date_cells_too()
    {
        await using var shop = new Shop();
        await shop.ImportAsync("at\n2027-07-01T10:30:00Z");
        using var file = new MemoryStream();

        await shop.Get<Exporter>().ExportRecordsAsync(file, ExportFormat.Xlsx, ["item"], new() { TimeZone = Tokyo });

        DateTime[] times = [.. Read(ExcelReaderFactory.CreateOpenXmlReader(file))[1].OfType<DateTime>()];
        Assert.That(times, Has.Length.EqualTo(3).And.ItemAt(2).EqualTo(new DateTime(2027, 7, 1, 19, 30, 0)));
    }

    [Test]
    public async Task A_split_export_imports_again([Values(ExportFormat.Csv, ExportFormat.Xlsx)] ExportFormat format)
    {
        await using Shop from = await OpenAsync();
        await using var to = new Shop(add: kit => kit.AddFlow("f", Flow));

        ImportResult result = await to.ImportAsync(
            await ExportAsync(from, format, new() { Split = true }), new ImportOptions { Flow = "f" }, $"f.{format}");

        Assert.That(result.Problems, Is.Empty);
        var sameZone = new ExportOptions { Split = true, TimeZone = Tokyo };
        Assert.That(await AnswerCellsAsync(to, sameZone), Is.EquivalentTo(await AnswerCellsAsync(from, sameZone)));
    }

    [Test]
    public async Task An_option_that_a_format_cannot_follow_is_refused()
    {
        await using Shop shop = await OpenAsync();

        await Assert.ThatAsync(
            () => ExportAsync(shop, ExportFormat.Json, new() { Labels = true }), Throws.ArgumentException);
        await Assert.ThatAsync(
            () => shop.Get<Exporter>()
                .ExportRecordsAsync(Stream.Null, ExportFormat.Csv, ["item"], new() { Split = true }),
            Throws.ArgumentException);
    }

    [TestCase("count,price\n٢٥,١٬٢٣٤٫٥٦٧", "{'count':25,'price':1234.567}")]
    [TestCase("count,price\n\u200E－２５,１．５", "{'count':-25,'price':1.5}")]
    [TestCase("day\n２０２４年３月４日", "{'day':'2024-03-04'}")]
    [TestCase("day\n٢٥\u200F/٣\u200F/٢٠٢٤", "{'day':'2024-03-25'}")]
    [TestCase("time\n１０:３０", "{'time':'10:30:00'}")]
    [TestCase("code\n\u202D+47 123\u202C", "{'code':'+47 123'}")]
    public async Task A_sheet_is_read_in_any_script(string csv, string record)
    {
        await using var shop = new Shop();

        Assert.That(await shop.TryAsync(csv), Is.EqualTo(record));
    }

    private static async Task<Shop> OpenAsync()
    {
        var clock = new FakeTimeProvider(new DateTimeOffset(2027, 1, 2, 3, 4, 5, 6, 7, TimeSpan.Zero));
        var shop = new Shop(add: kit => kit.AddFlow("f", Flow).Services.AddSingleton<TimeProvider>(clock));
        foreach (string answers in Answers)
        {
            Assert.That((await shop.Get<FormService>().SubmitAsync("f", Quoted(answers))).Issues, Is.Empty);
            clock.Advance(TimeSpan.FromSeconds(1));
        }

        return shop;
    }

    private static async Task<byte[]> ExportAsync(Shop shop, ExportFormat format, ExportOptions options)
    {
        using var file = new MemoryStream();
        await shop.Get<Exporter>().ExportSubmissionsAsync(file, format, new() { Flow = "f" }, options);
        return file.ToArray();
    }

    private static async Task<string[]> AnswerCellsAsync(Shop shop, ExportOptions options)
    {
        using var file = new MemoryStream(await ExportAsync(shop, ExportFormat.Csv, options));
        var settings = new ExcelReaderConfiguration { AutodetectSeparators = [','], FallbackEncoding = Encoding.UTF8 };
        return [.. Read(ExcelReaderFactory.CreateCsvReader(file, settings)).Select(row => string.Join('|', row[7..]))];
    }

    private static List<object?[]> Read(IExcelDataReader reader)
    {
        using (reader)
        {
            List<object?[]> rows = [];
            while (reader.Read())
            {
                rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)]);
            }

            return rows;
        }
    }
}
