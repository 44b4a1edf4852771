using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using FormKit.Diagnostics;
using FormKit.Records;
using FormKit.Validation;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace FormKit.Sites;

/// <summary>The site's forms, each compiled when it is first used.</summary>
internal sealed partial class FormCatalog(
    Site site,
    TableCatalog tables,
    IOptions<FormValidationOptions> options,
    IServiceProvider provider)
{
    private readonly ConcurrentDictionary<SiteFile, SiteForm> _forms = new();

    /// <summary>Seals the tickets of rendered forms.</summary>
    public IDataProtector Protector =>
        field ??= provider.GetRequiredService<IDataProtectionProvider>().CreateProtector("FormKit.Sites.Form");

    /// <exception cref="ArgumentException">There is no such form.</exception>
    public SiteForm Get(string name) =>
        _forms.GetOrAdd(site.Get(AppFileKind.Form, name), file => new SiteForm(file, tables, options.Value));

    /// <summary>Notes a form's problems on its file.</summary>
    public void Check(SiteFile file)
    {
        var form = new SiteForm(file, tables, options.Value);
        if (form is { Table: null, IsSession: false })
        {
            file.Problems.Warn("resource", $"The folder has no table '{form.Resource}', so the host must declare it.");
        }

        Check(form.Root);
    }

    private static void Check(FormPart part)
    {
        SiteFile file = part.File;
        foreach (FormField field in part.Fields.Where(
            field => part.Table is not null && field is { IsProperty: true, IsVirtual: false, Type: null }))
        {
            file.Problems.Error(
                field.Path,
                $"The table '{part.Table!.Name}' has no such property. Declare it, or make the field virtual.");
        }

        foreach (NestedForm nested in part.Nested)
        {
            if (nested.Part.Table is null)
            {
                file.Problems.Warn(
                    nested.Part.Path, $"The folder has no table '{nested.Name}', so the host must declare it.");
            }
            else if (nested is { BelongsToUser: false, Link: null })
            {
                file.Problems.Warn(
                    nested.Part.Path,
                    $"Nothing ties these records to the form's own. Give '{nested.Name}' a property that "
                    + "belongs to it, or one named customizable_id.");
            }

            Check(nested.Part);
        }

        var problems = new ProblemList();
        part.Compile(new HashValue(), problems);
        FormField[] asked = [.. part.Fields.DistinctBy(field => field.Name)];
        file.File.File.Report(
            problems.All.Where(problem => problem.Severity == IssueSeverity.Error).Select(problem => problem with
            {
                Place = QuestionPlace()
                .Replace(problem.Place, match => asked[int.Parse(match.Groups[1].Value, provider: null)].Path),
            }));
    }

    [GeneratedRegex(@"^groups\.0\.steps\.0\.questions\.(\d+)")]
    private static partial Regex QuestionPlace();
}
