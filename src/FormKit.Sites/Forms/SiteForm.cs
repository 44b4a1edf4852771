using FormKit.Records;
using FormKit.Validation;

namespace FormKit.Sites;

/// <summary>A file of <c>app/forms</c>.</summary>
internal sealed class SiteForm
{
    public SiteForm(SiteFile file, TableCatalog tables, FormValidationOptions options)
    {
        TableDefinition? Find(string name) => tables.Find(name) ?? tables.Find(file.File.Qualify(name));

        File = file;
        Resource = file.Front.Text("resource") ?? "";
        string key = file.Front.ContainsKey("fields") ? "fields" : "configuration";
        TableDefinition? table = Resource == "User" ? tables.Get(TableDefinition.Users) : Find(Resource);
        Root = new FormPart(file, key, file.Front.Child(key) ?? [], table, Find, options);
    }

    public SiteFile File { get; }

    public string Resource { get; }

    /// <summary>The fields of the resource itself.</summary>
    public FormPart Root { get; }

    /// <summary>Null for a session, and for a resource that is not declared.</summary>
    public TableDefinition? Table => Root.Table;

    public bool IsSession => Resource == "Session";

    public string[] Policies => File.Front.Texts("authorization_policies") ?? [];
}
