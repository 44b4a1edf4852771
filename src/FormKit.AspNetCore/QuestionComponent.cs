using Microsoft.AspNetCore.Components;

namespace FormKit.AspNetCore;

/// <summary>The control of one type of question. FormKit puts the label, the help and the messages around it.</summary>
public abstract class QuestionComponent : ComponentBase
{
    /// <summary>The question, and its answer so far.</summary>
    [Parameter]
    [EditorRequired]
    public FormField Field { get; set; } = null!;
}
