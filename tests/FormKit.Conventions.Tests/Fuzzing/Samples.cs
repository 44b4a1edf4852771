using static FormKit.TestSupport.Forms;

namespace FormKit.Conventions.Tests.Fuzzing;

/// <summary>For each parser, inputs that it accepts.</summary>
internal static class Samples
{
    public static readonly Dictionary<string, string[]> ByParser = new()
    {
        ["flow"] =
        [
            .. Repository.Files("samples", "*.json").Select(Repository.Read).Where(json => json.Contains("\"groups\"")),
        ],
        ["answers"] = [Repository.Read("samples/Quickstart/answers.json")],
        ["typed answers"] =
        [
            "n=1.234,5&d=3.4.2024&t=3.4.2024 1:02&g=1,2&s=a;b&h.city=Graz&h.address_1=x&h.postal_code=1",
            "n=1",
        ],
        ["condition"] =
        [
            """{"$or":[{"a":{"$in":[1,"x",null]}},{"b.0.c":{"$not":{"$regex":"^a+","$options":"im"}}}]}""",
            """{"a":{"$mod":[2,1],"$type":"number","$gte":1.5},"b":{"$size":1,"$elemMatch":{"c":{"$exists":true}},"$all":[1]}}""",
        ],
        ["formula"] =
        [
            "iif({a[0].n} >= 1.5 and !({a.length} = 0), round(sumInArray({a}, 'n', '{n} > 0') / 3, 2), -1) ^ 2 % 7",
            "dateDiff(dateAdd({a[0].t}, 13, 'months'), today(-1), 'hours') + age(getDate(99999999999)) + trunc(1, 9)",
            """{#a} anyof [0x10, "b\'", true] or substring({a[-3].n} + 'é', 1, 0) notcontains toFixed(max({a}), 3)""",
        ],
        ["surveyjs"] =
        [
            """
            {"locale":"de","pages":[{"name":"one","elements":[
              {"type":"text","name":"a","maskType":"pattern","maskSettings":{"pattern":"a9"},"title":{"default":"<b>{b}</b>","fr":"A"},
               "validators":[{"type":"text","minLength":1},{"type":"expression","expression":"{$b.isVisible}"}],"correctAnswer":"x"},
              {"type":"checkbox","name":"b","choices":["y|Y",{"value":2,"visibleIf":"{item} > 1"}],"hasOther":true,"defaultValue":[2]},
              {"type":"rating","name":"r","rateMin":1,"rateCount":3,"rateStep":2,"enableIf":"{a} empty"}]},
             {"elements":[{"type":"panel","isRequired":true,"elements":[
              {"type":"paneldynamic","name":"p","minPanelCount":1,"templateElements":[{"type":"slider","name":"n","min":1,"max":9}]},
              {"type":"matrixdropdown","name":"m","rows":["r"],"columns":[{"name":"c","choicesFromQuestion":"b","totalType":"sum"}]}]}]}],
             "calculatedValues":[{"name":"v","expression":"{p[0].n} + 1"}],
             "triggers":[{"type":"skip","expression":"{v} = 3","gotoName":"m"},{"type":"copyvalue","fromName":"a","setToName":"z"}]}
            """,
        ],
        ["pattern"] =
        [
            @"^(?<a>[a-z\d-]{2,5})(?:\.\w+)*?\k<a>$",
            @"\A\p{Lu}[^\s\u00e9]\b(?=x)(?<!y)\1|\x41\cJ\z",
            "(a+)+$",
        ],
        ["mask"] = ["(999) 999-9999", @"AA-\9a*"],
        ["date"] = ["10 minutes ago", "1 day from now", "today", "2024-02-29T23:59:59.5+05:30", "2024-02-29"],
        ["types"] =
        [
            """
            interface A<T> { b?: T[]; (c: number): void }
            type R = { [k in "a" | "b"]: `x${k}` } | ((a: 1) => void);
            async function myFunction<T extends object = {}>(value: string): Promise<R | undefined> {
              const f = <U,>(x: U): U => x, m = new Map<string, number>(), r = /a<b>/g;
              return (value as unknown as A<T>)!.b ? f<any>(`${1 < 2 ? value! : 0}`) : undefined;
            }
            """,
        ],
        ["template"] =
        [
            "Hi {{a}}, {{ capitalize a }} **{{b.c}}** {{a[0]}}",
            "https://example.com/{{a}}?q={{uppercase a}}",
        ],
        ["signature"] = [$"msg\n1\nv1,AAAA v1,{Parsers.Signature}"],
        ["received"] =
        [
            "application/json\n"
                + """{"type":"submission.finalized","answers":{"a":[1]},"data":{"id":"1","answers":{}}}""",
            "application/x-www-form-urlencoded\nformID=1&submissionID=2&rawRequest=%7B%22q1_a%22%3A%7B%22b%22%3A1%7D%7D",
            "multipart/form-data; boundary=\"b\"\n--b\r\nContent-Disposition: form-data; name=\"submissionID\"\r\n\r\n2\r\n"
                + "--b\r\nContent-Disposition: form-data; name=rawRequest\r\n\r\n{\"q2_x\":\"y\"}\r\n--b--\r\n",
        ],
        ["sheet"] =
        [
            "id;n;d;t;l\n1;(1.234,5 €);3rd April 2024;13/04/2024 1:02:03.5 pm +02:00;\"a;b\"\r\n2;1e3;20240229;;[1]",
        ],
        ["import"] =
        [
            Quoted("{'users':[{'id':1,'email':'a','profiles':[{'type_name':'t'}]}],'records':[{'id':2,'type_name':'t',"
                + "'user_id':1,'created_at':'2020-01-01','properties':{'n':'1','l':[2]},'addresses':[]}]}"),
        ],
        ["table"] =
        [
            "name: t\nproperties:\n- name: a\n  type: integer\n  belongs_to: t\n- &b {name: b, type: array}\n",
        ],
        ["liquid"] = [.. Repository.Files("samples/BookClub", "*.liquid").Select(Repository.Read)],
        ["graphql"] =
        [
            """
            { records(per_page: 2, page: 1, sort: [{properties: {name: "d", order: DESC}}], filter: {table: {value: "t"},
              id: {value_in: ["1"]}, created_at: {gt: "2020-01-01"}, properties: [{name: "n", range: {gt: "1"}}]})
              { total_entries results { property_int(name: "n") related_records(join_on_property: "l", limit: 1) { id } } } }
            """,
            """mutation { record_create(record: {table: "t", properties: [{name: "n", increment: 1.5}]}) { id } }""",
        ],
    };
}
