using System.Text;
using MiniExcelLibs;

namespace FormKit.ImportExport.Tests;

public class SpreadsheetTests
{
    private const string Clean = "code,first_name,price,sold\n007,\"Zoë, Jr.\",1234.5,true\n008,Noël,2,false\n";
    private const string Records =
        "{'code':'007','first_name':'Zoë, Jr.','price':1234.5,'sold':true} "
        + "{'code':'008','first_name':'Noël','price':2,'sold':false}";

    [TestCase(Clean)]
    [TestCase("code;first_name;price;sold\r\n007;Zoë, Jr.;1.234,5;WAHR\r\n008;Noël;2;FALSCH")]
    [TestCase("code\tfirst_name\tprice\tsold\r007\tZoë, Jr.\t1 234,5\tyes\r008\tNoël\t2\tNo\r")]
    [TestCase("sep=:\ncode:first_name:price:sold\n007:Zoë, Jr.:1,234.5:TRUE\n008:Noël:2:0\n")]
    [TestCase(
        "Stock, by code\n\n CODE , First Name,Price ,SOLD,\n,,,,\n007, \"Zoë, Jr.\" ,$1234.5,Y,\n\n008,Noël,$2,N,\n")]
    [TestCase("code,first_name,price,sold\n007,\"Zoë, Jr.\",1234.5,1\ncode,first_name,price,sold\n008,Noël,2,0")]
    [TestCase("```csv\n" + Clean + "```\n")]
    [TestCase(
        "code,first_name,price,sold\n=\"007\",\"Zoë, Jr.\",1234.5,1\n\uFEFFcode,first_name,price,sold\n008,Noël,2,0\n\u001A"
    )]
    [TestCase("sold|price|first-name|code|notes\ntrue|1'234.5|Zoë, Jr.|007|\nfalse|2|Noël|008|")]
    public async Task Each_way_of_saving_gives_the_same_records(string text)
    {
        await using var shop = new Shop();
        Assert.That(await shop.TryAsync(text), Is.EqualTo(Records));
    }

    [TestCase("utf-8", true)]
    [TestCase("utf-16", true)]
    [TestCase("utf-16", false)]
    [TestCase("utf-16BE", true)]
    [TestCase("utf-32", true)]
    [TestCase("latin1", false)]
    public async Task Each_encoding_gives_the_same_records(string name, bool marked)
    {
        await using var shop = new Shop();
        Encoding encoding = Encoding.GetEncoding(name);
        ImportResult result = await shop.ImportAsync([
            .. marked ? encoding.GetPreamble() : [],
            .. encoding.GetBytes(Clean),
        ]);

        Assert.That(await shop.ShowAsync(), Is.EqualTo(Records));
        Assert.That(result.Notes, name == "latin1" ? Has.One.Contains("Windows-1252") : Is.Empty);
    }

    [Test]
    public async Task A_file_in_two_encodings_is_refused_with_the_line()
    {
        await using var shop = new Shop();
        ImportResult result = await shop.ImportAsync([.. "code\nZoë\n"u8, .. Encoding.Latin1.GetBytes("Noël\n")]);
        ImportResult reversed = await shop.ImportAsync([.. Encoding.Latin1.GetBytes("code\nNoël\n"), .. "Zoë\n"u8]);

        Assert.That(new[] { result.Status, reversed.Status }, Is.All.EqualTo(ImportStatus.Unreadable));
        Assert.That(result.Problems.Single().Message, Does.StartWith("Line 3").And.Contain("--encoding"));
    }

    [TestCase("price", "-1.5e3", "-1500")]
    [TestCase("price", "(1,234.50)", "-1234.50")]
    [TestCase("price", "12,50 €", "12.50")]
    [TestCase("price", "−0,125", "-0.125")]
    [TestCase("price", "1,23,456.7", "123456.7")]
    [TestCase("price", "0.1234567890123456789012345678", "0.1234567890123456789012345678")]
    [TestCase("count", "1.234.567", "1234567")]
    [TestCase("count", "12.0", "12")]
    [TestCase("count", "9223372036854775807", "9223372036854775807")]
    [TestCase("day", "2024/4/3", "'2024-04-03'")]
    [TestCase("day", "20240403", "'2024-04-03'")]
    [TestCase("day", "3.4.2024", "'2024-04-03'")]
    [TestCase("day", "13/04/2024", "'2024-04-13'")]
    [TestCase("day", "4-13-2024 0:00", "'2024-04-13'")]
    [TestCase("day", "03-Apr-2024", "'2024-04-03'")]
    [TestCase("day", "Wednesday, April 3rd, 2024", "'2024-04-03'")]
    [TestCase("day", "3. März 2024", "'2024-03-03'")]
    [TestCase("at", "2024-04-03 12:05:09 UTC", "'2024-04-03T12:05:09Z'")]
    [TestCase("at", "4/13/2024 12:05 AM", "'2024-04-13T00:05:00Z'")]
    [TestCase("at", "Wed, 03 Apr 2024 12:00:00.25 +0530", "'2024-04-03T06:30:00.25Z'")]
    [TestCase("at", "2024/03/04 1:05:03 PM GMT+1", "'2024-03-04T12:05:03Z'")]
    [TestCase("at", "Mon Mar 04 2024 10:00:00 GMT+0100 (Central European Standard Time)", "'2024-03-04T09:00:00Z'")]
    [TestCase("at", "4 March 2024 10am", "'2024-03-04T10:00:00Z'")]
    [TestCase("tags", "{a,b}", "['a','b']")]
    [TestCase("time", "3:05 pm", "'15:05:00'")]
    [TestCase("tags", "a, b", "['a','b']")]
    [TestCase("tags", "[1]", "[1]")]
    public async Task A_value_is_read_as_people_write_it(string column, string text, string stored)
    {
        await using var shop = new Shop();
        Assert.That(await shop.TryAsync($"code;{column}\n;{text}"), Is.EqualTo($"{{'{column}':{stored}}}"));
    }

    [TestCase("price", "12%")]
    [TestCase("price", "1,2,3")]
    [TestCase("price", "1e999")]
    [TestCase("weight", "NaN")]
    [TestCase("count", "1,5")]
    [TestCase("count", "9223372036854775808")]
    [TestCase("sold", "maybe")]
    [TestCase("day", "2023-02-29")]
    [TestCase("day", "13/13/2024")]
    [TestCase("day", "2024-04-03 10:00")]
    [TestCase("day", "April 2024")]
    [TestCase("at", "0001-01-01T00:00+01:00")]
    [TestCase("time", "13:00 pm")]
    [TestCase("place", "{}")]
    public async Task A_bad_value_is_named_by_row_and_column(string column, string text)
    {
        await using var shop = new Shop();
        Assert.That(
            await shop.TryAsync($"code;{column}\na;\n\nb;{text}"),
            Does.StartWith($"row 4, column '{column}', value '{text}': "));
        Assert.That(await shop.AllAsync("item"), Is.Empty);
    }

    [TestCase("code;day\na;03/04/2024", "--date-order")]
    [TestCase("code;day\na;03/04/2024\nb;13/04/2024\nc;04/13/2024", "--date-order")]
    [TestCase("code;day\na;3 Apr 24", "--latest-year")]
    [TestCase("code;price\na;1,234", "--decimal")]
    [TestCase("code;price\na;1.234", "--decimal")]
    [TestCase("code,count\na,\"1,000\"", "--decimal")]
    public async Task An_ambiguous_column_names_its_option_even_where_bad_rows_are_set_aside(string text, string option)
    {
        await using var shop = new Shop();
        Assert.That(
            await shop.TryAsync(text, new() { Rejects = Stream.Null }),
            Does.StartWith("row 2, column").And.Contain("ambiguous").And.Contain(option));
    }

    [TestCase("day;price\n03/04/2024;1,234\n04/13/2024;0,5", "{'price':1.234,'day':'2024-03-04'}")]
    [TestCase("day;at;count;price\n03/04/2024;;1,234;\n;13/04/2024 1:00;;0.5", "{'count':1234,'day':'2024-04-03'}")]
    [TestCase("code,price\n,1.234", "{'price':1.234}")]
    public async Task Later_rows_and_other_columns_settle_an_ambiguous_value(string text, string first)
    {
        await using var shop = new Shop();
        Assert.That(await shop.TryAsync(text), Does.StartWith(first));
    }

    [Test]
    public async Task Options_settle_what_the_file_does_not()
    {
        await using var shop = new Shop();
        var options = new ImportOptions
        {
            DateOrder = DateOrder.MonthDayYear,
            LatestYear = 2049,
            DecimalMark = '.',
            TimeZone = TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin"),
        };

        Assert.That(await shop.TryAsync("at\n10/27/24 2:30", options), Does.Contain("comes twice. Add its offset"));
        Assert.That(await shop.TryAsync("at\n3/31/24 2:30", options), Does.Contain("does not exist"));
        Assert.That(
            await shop.TryAsync("price;day;at\n1,234;03/04/50;07/01/49 12:00", options),
            Is.EqualTo("{'price':1234,'day':'1950-03-04','at':'2049-07-01T10:00:00Z'}"));
    }

    [TestCase("code,pryce\na,1", "column 'pryce': This names no one property or question. Did you mean 'price'?")]
    [TestCase("code,Code\na,b", "both fill 'code'")]
    [TestCase("a,b\n1,2", "No row near the top is a header")]
    [TestCase("code,first_name\na,Lee, Jr.", "row 2, value 'Jr.': Cell 3 has no header")]
    [TestCase("code,first_name\na,\"Lee\nb,Kim\n", "row 2: A quote opens here")]
    [TestCase("code,first_name\na,\"Lee\nb,\"Kim\"\n", "row 2: Text follows a closing quote")]
    [TestCase("code,count,day\na,1,\nb,2,\nTotal,3,", "row 4: This looks like totals")]
    [TestCase("id,external_id,user_id,created_at,updated_at,count\n1\n2\nTotal,,,,,3", "row 4: This looks like totals")]
    [TestCase("code,count\na,1\n\ncode,count,price\nb,2,3", "row 4: This is ambiguous: row 1 or this one")]
    [TestCase("_problem,code,price\nx,a,1.234", "--decimal")]
    [TestCase("code\na\na", "row 3, column 'code', value 'a': This must be unique")]
    [TestCase("id,code\n1,a\n1,b", "row 3, column 'id', value '1': An earlier row has the same id")]
    public async Task A_fault_of_the_file_is_explained(string text, string message)
    {
        await using var shop = new Shop();
        Assert.That(await shop.TryAsync(text), Does.Contain(message));
    }

    [Test]
    public async Task A_workbook_gives_the_same_records_from_the_sheet_that_fits()
    {
        await using var shop = new Shop();
        var rows = new[]
        {
            new { Code = "007", FirstName = "Zoë, Jr.", Price = 1234.5, Sold = true },
            new { Code = "008", FirstName = "Noël", Price = 2.0, Sold = false },
        };
        using var one = new MemoryStream();
        using var two = new MemoryStream();
        await one.SaveAsAsync(new Dictionary<string, object> { ["Notes"] = new[] { new { A = 1 } }, ["Stock"] = rows });
        await two.SaveAsAsync(new Dictionary<string, object> { ["May"] = rows, ["June"] = rows });

        Assert.That((await shop.ImportAsync(two.ToArray())).Problems.Single().Message, Does.Contain("--sheet"));
        await shop.ImportAsync(one.ToArray());
        Assert.That(await shop.ShowAsync(), Is.EqualTo(Records));
    }

    [Test]
    public async Task A_number_that_a_workbook_shows_as_007_stays_so_in_a_string_column()
    {
        await using var shop = new Shop();
        using var bytes = new MemoryStream();
        await bytes.SaveAsAsync(new[] { new Padded(7, new DateTime(2024, 4, 3), 15_551_234_567) });

        await shop.ImportAsync(bytes.ToArray());
        Assert.That(await shop.ShowAsync(), Is.EqualTo("{'code':'007','first_name':'15551234567','day':'2024-04-03'}"));
    }

    public sealed record Padded(
        [property: MiniExcelLibs.Attributes.ExcelFormat("000")] int Code,
        DateTime Day,
        long FirstName);
}
