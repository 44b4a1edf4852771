using System.Text.Json;
using FormKit.Conditions;

namespace FormKit.Tests.Conditions;

public sealed class ConditionTests
{
    [TestCase("{}", "{}", true)]
    [TestCase("{'a':1}", "{'a':1.0}", true)]
    [TestCase("{'a':1}", "{'a':'1'}", false)]
    [TestCase("{'a':'é'}", "{'a':'\\u00e9'}", true)]
    [TestCase("{'a':9007199254740993}", "{'a':9007199254740992}", false)]
    [TestCase("{'a':null}", "{}", true)]
    [TestCase("{'a':null}", "{'a':[1,null]}", true)]
    [TestCase("{'a':null}", "{'a':[]}", false)]
    [TestCase("{'a.b':null}", "{'a':[{'b':1},{'c':1}]}", true)]
    [TestCase("{'a.b':null}", "{'a':[1,2]}", false)]
    [TestCase("{'a':[1,2]}", "{'a':[2,1]}", false)]
    [TestCase("{'a':[1,2]}", "{'a':[[1,2],3]}", true)]
    [TestCase("{'a':1}", "{'a':[[1]]}", false)]
    [TestCase("{'a':{'x':1,'y':2}}", "{'a':{ 'y' : 2 , 'x' : 1 }}", true)]
    [TestCase("{'a':{'x':1}}", "{'a':{'x':1,'y':2}}", false)]
    [TestCase("{'a.1.b':5}", "{'a':[{'b':4},{'b':5}]}", true)]
    [TestCase("{'a.0':5}", "{'a':{'0':5}}", true)]
    [TestCase("{'a':{'$ne':1}}", "{'a':[1,2]}", false)]
    [TestCase("{'a':{'$gt':1}}", "{'a':'2'}", false)]
    [TestCase("{'a':{'$gt':false}}", "{'a':true}", true)]
    [TestCase("{'a':{'$gt':'\\uFFFD'}}", "{'a':'🚒'}", true)]
    [TestCase("{'a':{'$gte':null}}", "{}", true)]
    [TestCase("{'a':{'$gt':5,'$lt':2}}", "{'a':[1,9]}", true)]
    [TestCase("{'a':{'$elemMatch':{'$gt':2,'$lt':5}}}", "{'a':[1,9]}", false)]
    [TestCase("{'a':{'$elemMatch':{'$gt':2,'$lt':5}}}", "{'a':[1,3]}", true)]
    [TestCase("{'a':{'$elemMatch':{'$ne':1}}}", "{'a':[1,2]}", true)]
    [TestCase("{'a':{'$elemMatch':{'$gt':2}}}", "{'a':3}", false)]
    [TestCase("{'a':{'$elemMatch':{'x':1,'y':2}}}", "{'a':[{'x':1},{'y':2}]}", false)]
    [TestCase("{'a':{'$elemMatch':{'$or':[{'x':1},{'y':3}]}}}", "{'a':[{'x':1}]}", true)]
    [TestCase("{'a':{'$in':[null,2]}}", "{}", true)]
    [TestCase("{'a':{'$nin':[1]}}", "{}", true)]
    [TestCase("{'a':{'$exists':true}}", "{'a':null}", true)]
    [TestCase("{'a':{'$all':[]}}", "{'a':[1]}", false)]
    [TestCase("{'a':{'$all':[1]}}", "{'a':1}", true)]
    [TestCase("{'a':{'$all':[{'$elemMatch':{'x':1}},{'$elemMatch':{'x':2}}]}}", "{'a':[{'x':2},{'x':1}]}", true)]
    [TestCase("{'a':{'$size':0}}", "{'a':[ ]}", true)]
    [TestCase("{'a':{'$size':2}}", "{'a':[[1,2]]}", false)]
    [TestCase("{'a':{'$mod':[4,-1]}}", "{'a':-5.9}", true)]
    [TestCase("{'a':{'$mod':[7,1]}}", "{'a':1e30}", true)]
    [TestCase("{'a':{'$mod':[2,0]}}", "{'a':'4'}", false)]
    [TestCase("{'a':{'$type':'number'}}", "{'a':[1.5]}", true)]
    [TestCase("{'a':{'$type':['bool',2]}}", "{'a':'x'}", true)]
    [TestCase("{'a':{'$type':'array'}}", "{'a':[]}", true)]
    [TestCase("{'a':{'$type':'null'}}", "{}", false)]
    [TestCase("{'a':{'$type':'int'}}", "{'a':3000000000}", false)]
    [TestCase("{'a':{'$regex':'^b.c','$options':'ims'}}", "{'a':'a\\nB\\nc'}", true)]
    [TestCase("{'a':{'$regex':'^a b # no spaces','$options':'x'}}", "{'a':'ab'}", true)]
    [TestCase("{'a':{'$not':{'$gt':1}}}", "{}", true)]
    [TestCase("{'$not':{'a':1}}", "{'a':1}", false)]
    [TestCase("{'$nor':[{'a':1},{'b':1}]}", "{'b':1}", false)]
    public void A_query_means_what_it_means_in_MongoDB(string query, string document, bool expected)
    {
        bool matches = Condition.Parse(Quoted(query)).IsMatch(JsonElement.Parse(Quoted(document)));

        Assert.That(matches, Is.EqualTo(expected));
    }

    [TestCase("{'a':{'$where':'1'}}", "a.$where", "not supported")]
    [TestCase("{'$expr':{}}", "$expr", "not supported")]
    [TestCase("{'a':{'$exist':true}}", "a.$exist", "Did you mean '$exists'?")]
    [TestCase("{'$or':[]}", "$or", "one or more")]
    [TestCase("{'$or':[{'a':{'$in':1}}]}", "$or.0.a.$in", "array")]
    [TestCase("{'a':{'$regex':'('}}", "a.$regex", "not closed")]
    [TestCase("{'a':{'$options':'i'}}", "a.$options", "$regex")]
    [TestCase("{'a':{'$mod':[0,1]}}", "a.$mod", "other than 0")]
    [TestCase("{'a':{'$size':1.5}}", "a.$size", "whole number")]
    [TestCase("{'a':{'$not':5}}", "a.$not", "$ne")]
    [TestCase("{'a':{'$gt':1,'b':2}}", "a.b", "among operators")]
    [TestCase("[]", "(root)", "is an object")]
    [TestCase("{'a':1,\n'a':2}", "line 2, column 1", "twice")]
    public void A_wrong_query_is_refused_with_its_place(string query, string place, string words)
    {
        Problem problem = Assert.Throws<DefinitionException>(() => Condition.Parse(Quoted(query)))!.Problems.Single();

        Assert.That(problem.Place, Is.EqualTo(place));
        Assert.That(problem.Message, Does.Contain(words));
    }

    private static string Quoted(string json) => json.Replace('\'', '"');
}
