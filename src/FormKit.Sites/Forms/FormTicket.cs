using System.Security.Cryptography;
using Microsoft.AspNetCore.DataProtection;

namespace FormKit.Sites;

/// <summary>
/// What a rendered form may do, sealed into a hidden field. A visitor can therefore post only a form that a page has
/// shown, on that page, and for the record that it showed.
/// </summary>
internal sealed record FormTicket(string Form, string Page, string? RecordId, bool Deletes)
{
    public const string Field = "_form";

    /// <summary>Null if the post's ticket is not one that this site made for the page.</summary>
    public static FormTicket? Open(Visit visit)
    {
        try
        {
            return Plain.Parse(
                visit.Services.Forms.Protector.Unprotect(visit.Params[Field].Text())) is List<object?> and
                [string form, string page, var id, bool deletes] && page == visit.Page?.File.Source.Path
                ? new FormTicket(form, page, id as string, deletes)
                : null;
        }
        catch (Exception fault) when (fault is CryptographicException or FormatException)
        {
            return null;
        }
    }

    public string Seal(Visit visit) =>
        visit.Services.Forms.Protector.Protect(Plain.ToJson(new List<object?> { Form, Page, RecordId, Deletes }));
}
