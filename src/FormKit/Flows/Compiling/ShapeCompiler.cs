using System.Text.Json;
using FormKit.Conditions;
using FormKit.Flows.Content;
using FormKit.Flows.Running;
using FormKit.Json;
using FormKit.Validation;
using FormKit.Validation.Shapes;

namespace FormKit.Flows.Compiling;

/// <summary>Works out what an answer to a question must look like, its choices included.</summary>
internal sealed class ShapeCompiler(FlowScope scope)
{
    /// <param name="question">The question.</param>
    /// <param name="grid">The grid whose row it is, which lends it choices and options.</param>
    /// <param name="slot">The answer's slot.</param>
    public AnswerShape Compile(PlacedQuestion question, PlacedQuestion? grid, int slot)
    {
        bool several = (question.Source.Options?.MultiSelect ?? grid?.Source.Options?.MultiSelect) == true;
        PlacedQuestion owner = HasChoices(question.Source) ? question : grid ?? question;
        return question.Type switch
        {
            QuestionType.Text or QuestionType.TextArea or QuestionType.Password => TypedShape.Of(AnswerType.String),
            QuestionType.Email => FormattedText.Email,
            QuestionType.Phone => FormattedText.Phone,
            QuestionType.Url => FormattedText.Url,
            QuestionType.Number => TypedShape.Of(AnswerType.Number),
            QuestionType.Date => TypedShape.Of(AnswerType.Date),
            QuestionType.DateTime => TypedShape.Of(AnswerType.DateTime),
            QuestionType.Confirm => TypedShape.Of(AnswerType.Boolean),
            QuestionType.Boolean => new ChoiceShape.YesOrNo(new ChoiceList(Written(owner))),
            QuestionType.Select when several => new ChoiceShape.Many(Choices(owner, slot)),
            QuestionType.Select => new ChoiceShape.One(Choices(owner, slot)),
            QuestionType.SelectBoxes => new ChoiceShape.Boxes(Choices(owner, slot)),
            QuestionType.Address when question.Source.Options?.PostalCode == false => AddressShape.WithOptionalPostalCode,
            QuestionType.Address => AddressShape.WithPostalCode,
            QuestionType.File => new FileShape(several, onlyImages: false),
            QuestionType.Image or QuestionType.Signature => new FileShape(several, onlyImages: true),
            QuestionType.Location => new GeometryShape(),
            _ => TypedShape.Of(AnswerType.Any),
        };
    }

    private static bool HasChoices(Question question) => question.Choices is [_, ..] || IsDynamic(question);

    private static bool IsDynamic(Question question) =>
        question.Options?.Dynamic is { ValueKind: not JsonValueKind.False };

    private ChoiceList Choices(PlacedQuestion question, int slot)
    {
        if (!HasChoices(question.Source))
        {
            scope.Problems.Error($"{question.Place}.choices", "This question needs 'choices'. Add at least one.");
        }

        if (!IsDynamic(question.Source))
        {
            return new ChoiceList(Written(question));
        }

        string place = $"{question.Place}.options.dynamic";
        ValuePath? listed = Listed(question.Source.Options!.Dynamic!.Value, place, slot);
        bool isOpen = listed is null && question.Source.Choices is not [_, ..];
        if (listed is null)
        {
            scope.Problems.Warn(
                place,
                $"The flow does not say where these choices come from, so "
                + $"{(isOpen ? "any value is" : "only the listed ones are")} accepted. "
                + "Write {\"variable\": …}, {\"source\": …} or {\"apiUrl\": …}.");
        }

        return new ChoiceList(Written(question), listed, isOpen);
    }

    private List<ChoiceList.Choice> Written(PlacedQuestion question) =>
    [
        .. (question.Source.Choices ?? []).Index()
            .Where(entry => ChoiceList.IsScalar(JsonSlice.From(entry.Item.Value)))
            .Select(entry => Compile(entry.Item, $"{question.Place}.choices.{entry.Index}")),
    ];

    private ChoiceList.Choice Compile(QuestionChoice choice, string place) => new(
        JsonSlice.From(choice.Value),
        scope.Label(choice.Label ?? JsonSlice.From(choice.Value).ToString(), $"{place}.label"),
        scope.Bind(choice.EnabledWhen, $"{place}.enabledWhen"));

    private ValuePath? Listed(JsonElement source, string place, int questionSlot)
    {
        if (source.ValueKind != JsonValueKind.Object)
        {
            return null;
        }

        var reader = new ObjectReader(source, place, scope.Problems);
        if (reader.String("variable") is { } name)
        {
            return scope.Bind(name, $"{place}.variable");
        }

        FlowVariable? definition = reader.Any("source") is null ? null : VariableJson.ReadCalculated(reader);
        definition ??= reader.Any("apiUrl") is null ? null : VariableJson.ReadApi(reader);
        reader.Rest();
        if (definition is null)
        {
            return null;
        }

        List<Symbol> reads = [];
        int slot = scope.AddPrivateSlot();
        if (scope.Recording(reads, inVariable: false, () => FormulaCompiler.Compile(definition, place, scope)) is
            { } formula)
        {
            scope.Program.Add(
                new ComputeChoices(questionSlot, slot, formula, definition, [.. reads.Select(read => read.Slot)]));
        }

        return new ValuePath([], slot);
    }
}
