using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FormKit.Conventions.Tests.Manual;

public partial class CodeBlockTests
{
    internal static readonly string[] Libraries =
        ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator);

    private static readonly MetadataReference[] References =
    [
        .. Libraries.Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private static IEnumerable<string> Pages => Repository.Pages.Where(page => Block().IsMatch(Repository.Read(page)));

    [TestCaseSource(nameof(Pages))]
    public void Each_block_compiles(string page) => Assert.That(Compile(Repository.Read(page)), Is.Empty);

    [Test]
    public void A_block_that_names_what_is_not_there_does_not() => Assert.That(
        Compile("Text\n\n```csharp\nservices.AddFormKit().UseNothing();\n```"),
        Has.One.StartsWith("4: ").And.One.Contains("UseNothing"));

    // A block's statements become a method of a class that has what Given.cs declares. Its types serve the whole page.
    private static string[] Compile(string page)
    {
        List<string> sources = [Repository.Read("tests/FormKit.Conventions.Tests/Manual/Given.cs")];
        foreach (Group block in Block().Matches(page).Select(match => match.Groups[1]))
        {
            CompilationUnitSyntax unit = CSharpSyntaxTree.ParseText(block.Value).GetCompilationUnitRoot();
            int first = page.AsSpan(0, block.Index).Count('\n') + 1;
            string Placed(SyntaxNode node) =>
                $"\n#line {first + node.GetLocation().GetLineSpan().StartLinePosition.Line}\n{node}";

            ILookup<bool, string> parts = unit.Members.ToLookup(member => member is GlobalStatementSyntax, Placed);
            sources.Add(
                $"{unit.Usings} class Block{first} : Given {{ async Task Run() {{ {string.Concat(parts[true])}\n}} }}"
                    + string.Concat(parts[false]));
        }

        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable);
        return
        [
            .. from problem in CSharpCompilation
                .Create("Page", sources.Select(code => CSharpSyntaxTree.ParseText(code)), References, options)
                .GetDiagnostics()
            where
                problem.Severity == DiagnosticSeverity.Error || problem.Id.StartsWith("CS86", StringComparison.Ordinal)
            select $"{problem.Location.GetMappedLineSpan().StartLinePosition.Line + 1}: {problem.GetMessage(null)}",
        ];
    }

    [GeneratedRegex("^```csharp\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();
}
