using System.Text.Json;
using FormKit.Flows;
using FormKit.Validation;
using static FormKit.AspNetCore.Admin.AdminOperation;
using static FormKit.AspNetCore.Admin.OpenApiDocument;
using static FormKit.AspNetCore.AdminPermissions;

namespace FormKit.AspNetCore.Admin;

internal static class ValidatorOperations
{
    public static IEnumerable<AdminOperation> All =>
        [
            Of("GET /validators", ValidatorsView, "Lists the validators.", async context =>
                Pagination.Of(context)
                    .Cut(await context.Get<ValidatorCatalog>().ListAsync(context.RequestAborted))
                    .Select(ValidatorReply.Of)) with
            {
                Query = Pagination.Parameters,
            },
            Of(
                "POST /validators",
                ValidatorsManage,
                "Saves a validator's next version. A flow takes it when it is next published.",
                SaveAsync) with
            {
                Body = Definition,
                Done = "Saved. Each flow takes this version when it is next published.",
            },
            Of("GET /validators/{name}", ValidatorsView, "Gives a validator, and the flows that use it.", FindAsync),
            Act(
                "DELETE /validators/{name}",
                ValidatorsManage,
                "Deletes a validator. Published revisions keep their copy.",
                context => context.Get<ValidatorCatalog>().DeleteAsync(context.Route("name"), context.RequestAborted)) with
            {
                Done = "The validator is deleted.",
            },
            Of(
                "POST /validator-trials",
                ValidatorsManage,
                "Runs a validator on a value, and gives each rule's issues.",
                async context =>
                {
                    JsonElement body = await context.BodyAsync();
                    var definition = ValidatorDefinition.Parse(body.Source("validator"));
                    return new
                    {
                        Rules = await context.Get<ValidatorCatalog>()
                            .TryAsync(definition, body.Member("value"), context.RequestAborted),
                    };
                }) with
            {
                Body = () => ObjectOf(("validator", Definition()), ("value", new System.Text.Json.Nodes.JsonObject())),
            },
        ];

    public static async Task<ValidatorReply?> FindAsync(HttpContext context)
    {
        var validators = context.Get<ValidatorCatalog>();
        return await validators.FindAsync(context.Route("name"), context.RequestAborted) is { } found
            ? ValidatorReply.Of(found) with
            {
                Usages =
                [
                    .. (await validators.GetUsagesAsync(found.Name, context.RequestAborted)).Select(
                        RevisionReply.Brief),
                ],
            }
            : null;
    }

    private static async Task<ValidatorReply?> SaveAsync(HttpContext context)
    {
        var definition = ValidatorDefinition.Parse((await context.BodyAsync()).GetRawText());
        return ValidatorReply.Of(await context.Get<ValidatorCatalog>().SaveAsync(definition, context.RequestAborted));
    }

    private static System.Text.Json.Nodes.JsonObject Definition() => ObjectOf(
        ("name", Typed("string")),
        ("description?", Typed("string")),
        ("answerType?", Typed("string")),
        ("rules", Typed("array", "Rules of the kinds regex, script, http and code.")));
}
