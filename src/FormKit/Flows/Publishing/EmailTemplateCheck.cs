using FormKit.Diagnostics;
using FormKit.Tenants;

namespace FormKit.Flows;

/// <summary>The seam at which the email package says whether a flow's notifications can be sent.</summary>
internal abstract class EmailTemplateCheck
{
    public const string JobKind = "formkit.email";

    private const int MostOfATenant = 10;

    /// <summary>Checks a flow's notifications. Limits are given for a flow that a tenant wrote.</summary>
    public static void Report(
        EmailTemplateCheck? templates, Flow flow, ProblemList problems, TenantOptions? limits = null)
    {
        if (limits is not null && flow.Content.Notifications?.Count > MostOfATenant)
        {
            problems.Error("notifications", $"A flow can have at most {MostOfATenant} notifications.");
            return;
        }

        foreach ((int at, var notification) in (flow.Content.Notifications ?? []).Index())
        {
            string? fault = templates switch
            {
                _ when limits?.AllowedEmailTemplates.Contains(notification.Template) == false =>
                    $"The host does not allow the email template '{notification.Template}' in your flows.",
                null => "Notifications need the FormKit.Email package. Reference it and call AddEmail().",
                _ => templates.FindFault(notification.Template),
            };
            if (fault is not null)
            {
                problems.Error($"notifications.{at}.template", fault);
                continue;
            }

            // The form still takes submissions, and their mail can be replayed once this is corrected.
            foreach (string warning in templates!.FindWarnings(notification.Template, flow))
            {
                problems.Warn($"notifications.{at}.template", warning);
            }
        }
    }

    /// <summary>The templates that a notification can name, in order.</summary>
    public IEnumerable<string> ListUsable(TenantOptions? limits) => ListAll()
        .Where(name => limits?.AllowedEmailTemplates.Contains(name) != false && FindFault(name) is null)
        .Distinct()
        .Order(StringComparer.Ordinal);

    protected abstract IEnumerable<string> ListAll();

    protected abstract string? FindFault(string template);

    /// <summary>
    /// Lists, of a template that has no fault, an address that would be refused and what has no effect.
    /// </summary>
    protected abstract IEnumerable<string> FindWarnings(string template, Flow flow);
}
