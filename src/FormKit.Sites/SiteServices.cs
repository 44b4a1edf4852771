using FormKit.Commands;
using FormKit.Jobs;
using FormKit.Records;
using Microsoft.Extensions.Options;

namespace FormKit.Sites;

/// <summary>What a visit can reach.</summary>
internal sealed record SiteServices(
    Site Site,
    IOptions<SiteOptions> Settings,
    TimeProvider Time,
    SiteLog Log,
    OutputCache Cache,
    GraphQLRunner GraphQL,
    RecordRepository Records,
    RecordDatabase Database,
    RecordReader Reader,
    RecordWriter Writer,
    Passwords Passwords,
    VariableStore Variables,
    FormCatalog Forms,
    SpamProtection Spam,
    Downloads Downloads,
    EmailSending Emails,
    ApiCallSending ApiCalls,
    JobQueue Jobs,
    RecordFiles Files,
    SiteFiles Uploads)
{
    public SiteOptions Options => Settings.Value;
}
