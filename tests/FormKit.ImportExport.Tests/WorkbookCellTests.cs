using System.IO.Compression;
using System.Text;

namespace FormKit.ImportExport.Tests;

public class WorkbookCellTests
{
    [TestCase("price", "<c r='B2'><f>1.1*3</f><v>3.3000000000000003</v></c>", "{'code':'a','price':3.3}")]
    [TestCase("count", "<c r='B2'><v>28.999999999999996</v></c>", "{'code':'a','count':29}")]
    [TestCase("first_name", "<c r='B2'><v>0.30000000000000004</v></c>", "{'code':'a','first_name':'0.3'}")]
    [TestCase("first_name", "<c r='B2' t='str'><f>T(1)</f><v></v></c>", "{'code':'a'}")]
    [TestCase(
        "price",
        "<c r='B2' t='e'><f>1/0</f><v>#DIV/0!</v></c>",
        "Export, row 2, column 'price', value '': The cell holds an error")]
    [TestCase("first_name", "<c r='B2'><f>1+1</f><v/></c>", "never calculated")]
    public async Task A_cell_is_read_as_Excel_shows_it_or_refused(string column, string cell, string expected)
    {
        await using var shop = new Shop();
        using var bytes = new MemoryStream();
        bytes.Write(await shop.ExportAsync(ExportFormat.Xlsx, "item"));
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Update, leaveOpen: true))
        {
            using Stream sheet = zip.GetEntry("xl/worksheets/sheet1.xml")!.Open();
            sheet.SetLength(0);
            sheet.Write(Encoding.UTF8.GetBytes(
                "<worksheet xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'><sheetData>"
                + $"<row r='1'>{Text("A1", "code")}{Text("B1", column)}</row><row r='2'>{Text("A2", "a")}{cell}</row>"
                + "</sheetData></worksheet>"));
        }

        ImportResult result = await shop.ImportAsync(bytes.ToArray());

        Assert.That(await shop.ShowAsync() + string.Concat(result.Problems), Does.Contain(expected));

        static string Text(string place, string text) => $"<c r='{place}' t='inlineStr'><is><t>{text}</t></is></c>";
    }
}
