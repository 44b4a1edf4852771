using System.Text.Json;
using FormKit.Diagnostics;
using FormKit.Formulas;
using FormKit.Json;
using FormKit.Patterns;
using FormKit.Text;

namespace FormKit.Conditions;

/// <summary>Turns a MongoDB query into clauses, reporting each part that is wrong.</summary>
internal sealed class ConditionParser(ProblemList problems)
{
    private static readonly string[] Logical = ["$and", "$or", "$nor"];

    private static readonly string[] Operators =
        "$eq $ne $gt $gte $lt $lte $in $nin $exists $regex $options $all $size $elemMatch $mod $type $not".Split(' ');

    // Says what an operator's test is applied to: a field, or the item inside $elemMatch.
    private delegate Clause Target(ValueTest test);

    public Clause ReadQuery(JsonElement query, string place) => query.ValueKind == JsonValueKind.Object
        ? Clause.AllOf([.. query.EnumerateObject().Select(part => ReadPart(part, ProblemList.Join(place, part.Name)))])
        : Refuse(place, $"A condition is an object such as {{\"key\": true}}, not {ObjectReader.Describe(query)}.");

    private static bool HoldsOperators(JsonElement value) =>
        value.ValueKind == JsonValueKind.Object && value.EnumerateObject().Any(part => part.Name.StartsWith('$'));

    private static ValueTest.EqualToAny EqualTo(params IEnumerable<JsonElement> operands) =>
        new([.. operands.Select(JsonSlice.From)]);

    private static long? Truncate(JsonElement operand) =>
        operand.ValueKind == JsonValueKind.Number
        && operand.TryGetDecimal(out decimal number)
        && Math.Abs(number) < long.MaxValue
            ? (long)number
            : null;

    private Clause ReadPart(JsonProperty part, string place)
    {
        if (Logical.Contains(part.Name))
        {
            return ReadLogical(part.Name, part.Value, place);
        }

        if (part.Name == Clause.Formula.Name)
        {
            return ReadFormula(part.Value, place);
        }

        if (part.Name == "$not")
        {
            // MongoDB has no such form, but its meaning is plain and query builders write it.
            return new Clause.Not(ReadQuery(part.Value, place));
        }

        if (part.Name.StartsWith('$'))
        {
            return Operators.Contains(part.Name)
                ? Refuse(place, $"'{part.Name}' needs a key to test. Write {{\"key\": {{\"{part.Name}\": …}}}}.")
                : RefuseOperator(part.Name, place);
        }

        var path = new ValuePath(part.Name.Split('.'));
        Target field = test => new Clause.Field(part.Name, path, test);
        return HoldsOperators(part.Value) ? ReadOperators(part.Value, field, place) : field(EqualTo(part.Value));
    }

    // Its names and functions are judged when it is bound, since only then is it known which there are.
    private Clause ReadFormula(JsonElement operand, string place)
    {
        if (operand.ValueKind != JsonValueKind.String)
        {
            return Refuse(place, "'$formula' takes a string, such as \"{end} > {start}\".");
        }

        string text = operand.GetString()!;
        return FormulaParser.Parse(text, out FormulaFault? fault) is null
            ? Refuse(place, $"{fault}")
            : new Clause.Formula(
                text, place, FormulaBinder.Compile(text, FormulaNames.InDocument, FormulaHost.Standalone, _ => { }));
    }

    private Clause ReadLogical(string name, JsonElement operand, string place)
    {
        if (operand.ValueKind != JsonValueKind.Array || operand.GetArrayLength() == 0)
        {
            return Refuse(place, $"'{name}' takes an array of one or more conditions.");
        }

        Clause[] parts =
        [
            .. operand.EnumerateArray().Select((part, at) => ReadQuery(part, ProblemList.Join(place, at))),
        ];
        return name switch
        {
            "$and" => Clause.AllOf(parts),
            "$or" => Clause.AnyOf(parts),
            _ => new Clause.Not(Clause.AnyOf(parts)),
        };
    }

    private Clause ReadOperators(JsonElement operators, Target target, string place) =>
        Clause.AllOf(
        [
            .. operators.EnumerateObject().Select(part =>
                ReadOperator(part.Name, part.Value, operators, target, ProblemList.Join(place, part.Name))),
        ]);

    private Clause ReadOperator(string name, JsonElement operand, JsonElement all, Target target, string place) =>
        name switch
        {
            "$eq" => target(EqualTo(operand)),
            "$ne" => new Clause.Not(target(EqualTo(operand))),
            "$gt" => target(new ValueTest.Ordered(Comparison.Greater, JsonSlice.From(operand))),
            "$gte" => target(new ValueTest.Ordered(Comparison.AtLeast, JsonSlice.From(operand))),
            "$lt" => target(new ValueTest.Ordered(Comparison.Less, JsonSlice.From(operand))),
            "$lte" => target(new ValueTest.Ordered(Comparison.AtMost, JsonSlice.From(operand))),
            "$in" or "$nin" or "$all" when operand.ValueKind != JsonValueKind.Array =>
                Refuse(place, $"'{name}' takes an array of values."),
            "$in" or "$nin" when operand.EnumerateArray().Any(HoldsOperators) =>
                Refuse(place, $"'{name}' takes plain values, not operators."),
            "$in" => target(EqualTo(operand.EnumerateArray())),
            "$nin" => new Clause.Not(target(EqualTo(operand.EnumerateArray()))),
            "$all" => ReadAll(operand, target, place),
            "$exists" => ReadExists(operand, target, place),
            "$regex" => ReadRegex(operand, all, target, place),
            "$options" when all.TryGetProperty("$regex", out _) => Clause.Always,
            "$options" => Refuse(place, "'$options' needs a '$regex' beside it."),
            "$size" when Truncate(operand) is >= 0 and <= int.MaxValue and long size && operand.GetDecimal() == size =>
                target(new ValueTest.Size((int)size)),
            "$size" => Refuse(place, "'$size' takes a whole number from 0."),
            "$mod" => ReadMod(operand, target, place),
            "$type" => ReadType(operand, target, place),
            "$elemMatch" when Condition.NamesFormula(operand) => Refuse(
                place, "'$formula' cannot stand inside '$elemMatch'. Write one such as countInArray({kids}, 'age', {age} > 9) > 0."),
            "$elemMatch" => target(ReadElementMatch(operand, place)),
            "$not" when HoldsOperators(operand) => new Clause.Not(ReadOperators(operand, target, place)),
            "$not" => Refuse(place, "'$not' takes operators, such as {\"$gt\": 5}. For a plain value use '$ne'."),
            Clause.Formula.Name => Refuse(place, "'$formula' is a whole condition. Move it out of this key."),
            "$and" or "$or" or "$nor" => Refuse(place, $"'{name}' joins whole conditions. Move it out of this key."),
            ['$', ..] => RefuseOperator(name, place),
            _ => Refuse(place, $"'{name}' stands among operators. To test a nested value, write 'key.{name}'."),
        };

    private Clause ReadAll(JsonElement operand, Target target, string place)
    {
        if (operand.GetArrayLength() == 0)
        {
            return target(EqualTo());
        }

        return Clause.AllOf(
        [
            .. operand.EnumerateArray().Select((item, at) => HoldsOperators(item)
                ? ReadOperators(item, target, ProblemList.Join(place, at))
                : target(EqualTo(item))),
        ]);
    }

    private Clause ReadExists(JsonElement operand, Target target, string place) => operand.GetRawText() switch
    {
        "true" or "1" => target(new ValueTest.Exists()),
        "false" or "0" => new Clause.Not(target(new ValueTest.Exists())),
        _ => Refuse(place, "'$exists' takes true or false."),
    };

    private Clause ReadRegex(JsonElement operand, JsonElement all, Target target, string place)
    {
        string letters = all.TryGetProperty("$options", out JsonElement options) ? options.ToString() : "";
        if (operand.ValueKind != JsonValueKind.String || letters.Any(letter => PatternParser.Flag(letter) is null))
        {
            return Refuse(place, "'$regex' takes a string, and '$options' any of the letters i, m, s and x.");
        }

        PatternFlags flags = letters.Aggregate(PatternFlags.None, (set, letter) =>
            set | PatternParser.Flag(letter)!.Value);
        return TextPattern.Parse(operand.GetString()!, flags, place, problems) is { } pattern
            ? target(new ValueTest.Matching(pattern))
            : Clause.Always;
    }

    private Clause ReadMod(JsonElement operand, Target target, string place) =>
        operand.ValueKind == JsonValueKind.Array
        && operand.EnumerateArray().Select(Truncate).ToArray() is [not 0 and long divisor, long remainder]
            ? target(new ValueTest.Remainder(divisor, remainder))
            : Refuse(place, "'$mod' takes [divisor, remainder], with a divisor other than 0.");

    private Clause ReadType(JsonElement operand, Target target, string place)
    {
        string?[] types = operand.ValueKind == JsonValueKind.Array
            ? [.. operand.EnumerateArray().Select(BsonTypes.Read)]
            : [BsonTypes.Read(operand)];
        return types.Length == 0 || types.Contains(null)
            ? Refuse(place, $"'$type' takes one or more of: {BsonTypes.Names}.")
            : target(new ValueTest.OfType([.. types.OfType<string>()]));
    }

    private ValueTest.SomeItem ReadElementMatch(JsonElement operand, string place) =>
        HoldsOperators(operand) && operand.EnumerateObject().Any(part => Operators.Contains(part.Name))
            ? new(ReadOperators(operand, test => new Clause.Item(test), place), onlyObjects: false)
            : new(ReadQuery(operand, place), onlyObjects: true);

    private Clause RefuseOperator(string name, string place)
    {
        string[] offered = [.. Operators, .. Logical, Clause.Formula.Name];
        string hint = Spelling.Hint(name, offered);
        string mend = hint.Length > 0 ? hint : $" Use one of: {string.Join(' ', offered)}.";
        return Refuse(place, $"The operator '{name}' is not supported.{mend}");
    }

    private Clause Refuse(string place, string message)
    {
        problems.Error(place, message);
        return Clause.Always;
    }
}
