using System.Security.Cryptography;
using System.Text;
using FormKit.Flows.Running;
using FormKit.Json;
using FormKit.Validation;
using FormKit.Validation.Pipeline;
using FormKit.Validation.Shapes;
using FormKit.Validation.Wording;

namespace FormKit.Flows.Walking;

/// <summary>Collects what a page shows while a run goes through it.</summary>
internal sealed class ViewBuilder(PagePlan page, FlowRun start)
{
    private readonly string? _label = page.Label?.Render(start.Slots, start.Culture);
    private readonly string _groupLabel = page.GroupLabel.Render(start.Slots, start.Culture);
    private readonly List<QuestionView> _questions = [];
    private readonly List<IReadOnlyList<QuestionView>> _items = [];
    private List<QuestionView>? _item;
    private List<QuestionView> _rows = [];

    public void BeginItem() => _items.Add(_item = []);

    public void Add(QuestionPlan question, FlowRun run)
    {
        _rows = question.Type == QuestionType.Grid ? [] : _rows;
        QuestionView view = Describe(question, run) with
        {
            Rows = question.Type == QuestionType.Grid ? _rows : [],
            Items = question.Type == QuestionType.Repeat ? _items : [],
        };
        (question.Grid is null ? _item ?? _questions : _rows).Add(view);
    }

    public StepView Build(int number, int count) => new()
    {
        Index = page.Index,
        Id = page.Id,
        Label = _label,
        GroupLabel = _groupLabel,
        Number = number,
        Count = count,
        Questions = _questions,
    };

    private static QuestionView Describe(QuestionPlan question, FlowRun run)
    {
        string? Markdown(Label? label) => label?.In(run.Culture).RenderMarkdown(run.Slots);

        Field? field = question.Field;
        JsonSlice value = field is null || question.Type is QuestionType.Password or QuestionType.Repeat
            ? default
            : run.Slots[field.Slot];
        return new QuestionView
        {
            Name = field is null ? "" : run.NameOf(field),
            Type = question.Type,
            Label = question.Label.Render(run.Slots, run.Culture),
            LabelMarkdown = Markdown(question.Label)!,
            HelpMarkdown = Markdown(question.Help),
            ConfirmationMarkdown = Markdown(question.ConfirmationText),
            Placeholder = question.Placeholder?.Render(run.Slots, run.Culture),
            IsRequired = field?.Presence?.Applies(run) == true,
            IsMultiple = field?.Shape.Type == AnswerType.Array && question.Type != QuestionType.Repeat,
            Value = new Answer(value, run.Environment.TimeZone),
            Choices = [.. Choices(question, run)],
            Limits = field is null ? new InputLimits() : InputLimits.Of(field, run.Now, run.Environment.TimeZone),
            Definition = question.Source,
        };
    }

    private static IEnumerable<ChoiceView> Choices(QuestionPlan question, FlowRun run)
    {
        IEnumerable<ChoiceList.Choice> choices = question.Choices?.Offered(run.Slots) ?? [];
        if ((question.Source?.Options?.Randomize ?? question.Grid?.Source?.Options?.Randomize) == true)
        {
            // A grid's rows share one order, so that they line up in columns.
            string seed = $"{run.ResponderId}\n{question.Grid?.Label.Source ?? question.Field!.Key}\n";
            choices = choices.OrderBy(choice =>
                BitConverter.ToUInt64(SHA256.HashData(Encoding.UTF8.GetBytes(seed + choice.Value))));
        }

        return choices.Select(choice => new ChoiceView
        {
            Value = new Answer(choice.Value, null),
            Text =
                choice.IsListed && !choice.Value.IsString
                    ? ChoiceView.JsonMark + choice.Value
                    : choice.Value.ToString(),
            Label = choice.Label.Render(run.Slots, run.Culture),
            LabelMarkdown = choice.IsListed
                ? Template.EscapeMarkdown(choice.Label.Source)
                : choice.Label.In(run.Culture).RenderMarkdown(run.Slots),
        });
    }
}
