using FormKit.Flows;
using FormKit.Submissions;

namespace FormKit.AspNetCore.Tests.Summaries;

/// <summary>A flow with each kind of summary, and four submissions that are a day apart.</summary>
internal static class Survey
{
    public const string Content = """
        {"label":"Summer picnic","groups":[{"label":"Picnic","steps":[
          {"label":"You","questions":[
            {"type":"text","schemaKey":"name","label":"Name","validation":{"length":{"minimum":2}}},
            {"type":"password","schemaKey":"pin","label":"PIN","optional":true},
            {"type":"text","schemaKey":"ghost","label":"Ghost","optional":true,"virtual":true},
            {"type":"select","schemaKey":"dish","label":"Which **dish**?","options":{"other":true},"choices":[
              {"value":"pie","label":"Apple pie"},{"value":"salad","label":"Salad"},{"value":"soup","label":"Soup"}]},
            {"type":"select","schemaKey":"drinks","label":"Drinks","optional":true,"options":{"multiSelect":true,"other":true},
              "choices":[{"value":"tea","label":"Tea"},{"value":7,"label":"Lemonade"}]},
            {"type":"selectboxes","schemaKey":"bring","label":"Bringing","optional":true,
              "choices":[{"value":"rug","label":"A rug"},{"value":"ball","label":"A ball"}]},
            {"type":"boolean","schemaKey":"car","label":"Coming by car?","optional":true},
            {"type":"number","schemaKey":"seats","label":"Free seats","enabledWhen":{"car":true}}]},
          {"label":"Last year","questions":[
            {"type":"rating","schemaKey":"score","label":"Would you recommend it?","options":{"min":0,"max":10,"style":"numbers"}},
            {"type":"computed","schemaKey":"twice","label":"Twice that","formula":"{score} * 2"},
            {"type":"ranking","schemaKey":"places","label":"Where next?","optional":true,
              "choices":[{"value":"park","label":"Park"},{"value":"lake","label":"Lake"}]},
            {"type":"grid","label":"How was it?","optional":true,"choices":[{"value":1,"label":"Poor"},{"value":2,"label":"Good"}],
              "subQuestions":[{"schemaKey":"food","label":"Food"},{"schemaKey":"games","label":"Games"}]},
            {"type":"fieldset","schemaKey":"home","label":"Home","optional":true,"questions":[
              {"type":"text","schemaKey":"town","label":"Town","optional":true},
              {"type":"password","schemaKey":"door","label":"Door code","optional":true}]},
            {"type":"list","schemaKey":"kids","label":"Children","optional":true,"questions":[
              {"type":"number","schemaKey":"age","label":"Age"},
              {"type":"list","schemaKey":"toys","label":"Toys","optional":true,"questions":[
                {"type":"text","schemaKey":"toy","label":"Toy"}]}]},
            {"type":"textarea","schemaKey":"note","label":"Anything else?","optional":true}]}]}]}
        """;

    private static readonly string[] Answers =
    [
        """
        {"name":"Cy","pin":"hush-1","ghost":"hush-2","dish":"pie","drinks":["tea",7],"bring":{"rug":true,"ball":false},"car":true,
         "seats":3,"score":10,"places":["lake","park"],"food":2,"games":1,"home":{"town":"Leeds","door":"hush-3"},
         "kids":[{"age":4,"toys":[{"toy":"Kite"},{"toy":"Drum"}]},{"age":9}],"note":"More <b>shade</b>,\nplease."}
        """,
        """
        {"name":"ada","dish":"pie","drinks":["tea","Cider"],"bring":{"rug":true,"ball":true},"car":false,"score":9,
         "places":["lake","park"],"food":2,"kids":[{"age":4}]}
        """,
        """{"name":"Di","dish":"Curry","car":true,"seats":10,"score":7,"places":["park","lake"],"food":1}""",
        """{"name":"Bo","dish":"salad","score":2,"note":"Lovely"}""",
    ];

    /// <summary>Gives the ids of the submissions, the oldest first.</summary>
    public static async Task<string[]> FillAsync(WebHost host)
    {
        await PublishAsync(host, Content);
        List<string> ids = [];
        foreach (string answers in Answers)
        {
            ids.Add(await SubmitAsync(host, answers));
            host.Time.Advance(TimeSpan.FromDays(1));
        }

        return [.. ids];
    }

    public static Task PublishAsync(WebHost host, string content) => host.Get<FlowCatalog>().PublishAsync("picnic", content);

    public static async Task<string> SubmitAsync(WebHost host, string answers)
    {
        SubmitResult result = await host.Get<FormService>().SubmitAsync("picnic", answers);
        Assert.That(result.IsAccepted, string.Join(' ', result.Issues));
        return result.Id!;
    }
}
