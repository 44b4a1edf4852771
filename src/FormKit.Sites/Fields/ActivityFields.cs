using FormKit.Tenants;

namespace FormKit.Sites;

/// <summary>The root fields for activities and their feeds.</summary>
internal sealed class ActivityFields(
    Activities activities, ActivityFeeds feeds, TenantContext tenants) : GraphQLExtension
{
    public override string Schema => SchemaFactory.Embedded(GetType(), "activities");

    public override async ValueTask<object?> ResolveAsync(GraphQLFieldCall field, CancellationToken cancellationToken)
    {
        SiteFields.RequireHost(tenants, field);
        return field.Name switch
        {
            "activities" => activities.Page(field),
            "streams" => await feeds.ReadAsync(field).ConfigureAwait(false),
            "feeds" => await feeds.ListAsync(field).ConfigureAwait(false),
            "activity_publish" => await feeds.PublishAsync(field).ConfigureAwait(false),
            "activity_unpublish" =>
                await feeds.UnpublishAsync(field.Text("uuid")!, cancellationToken).ConfigureAwait(false),
            _ => await activities.CreateAsync(field.Input.Child("payload"), cancellationToken).ConfigureAwait(false),
        };
    }
}
