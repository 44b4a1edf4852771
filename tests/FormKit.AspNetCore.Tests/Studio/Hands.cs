using Microsoft.Playwright;

namespace FormKit.AspNetCore.Tests.Studio;

/// <summary>Works a page by mouse, or by keyboard alone: then it reaches every control with Tab.</summary>
internal sealed class Hands(IPage page, bool byKeyboard)
{
    private const int MostTabs = 200;

    public IPage Page => page;

    public ILocator Button(string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).Last;

    public ILocator Field(string label) => page.GetByLabel(label, new() { Exact = true }).Last;

    public Task PressAsync(string button) => PressAsync(Button(button));

    public async Task PressAsync(ILocator control)
    {
        if (byKeyboard)
        {
            await ReachAsync(control);
            await page.Keyboard.PressAsync("Enter");
        }
        else
        {
            await control.ClickAsync();
        }
    }

    /// <summary>Replaces a field's text.</summary>
    public async Task TypeAsync(ILocator field, string text)
    {
        await (byKeyboard ? ReachAsync(field) : field.ClickAsync());
        await page.Keyboard.PressAsync("ControlOrMeta+a");
        await page.Keyboard.TypeAsync(text);
    }

    public async Task ChooseAsync(ILocator menu, string option)
    {
        if (byKeyboard)
        {
            await ReachAsync(menu);
            int place = await menu.EvaluateAsync<int>(
                "(menu, text) => [...menu.options].findIndex((one) => one.text === text)", option);
            Assert.That(place, Is.Not.Negative, option);
            foreach (string key in (string[])["Space", "Home", .. Enumerable.Repeat("ArrowDown", place), "Enter"])
            {
                await page.Keyboard.PressAsync(key);
            }
        }
        else
        {
            await menu.SelectOptionAsync(new SelectOptionValue { Label = option });
        }
    }

    /// <summary>Selects a part in the outline.</summary>
    public Task SelectAsync(string title) =>
        PickAsync(AriaRole.Treeitem, page.GetByRole(AriaRole.Treeitem, new() { Name = title }).First, "ArrowDown");

    public Task OpenTabAsync(string name) =>
        PickAsync(AriaRole.Tab, page.GetByRole(AriaRole.Tab, new() { Name = name }), "ArrowRight");

    /// <summary>
    /// Adds a question after the selected part, or inside it where that is empty, and types its label.
    /// </summary>
    public async Task AddAsync(string type, string label, string button = "Add a question")
    {
        if (byKeyboard)
        {
            await page.Keyboard.PressAsync("Escape");
            await page.Keyboard.TypeAsync($"/{type}\n");
        }
        else
        {
            await PressAsync(button);
            await page.GetByRole(AriaRole.Listbox).GetByRole(AriaRole.Option, new() { Name = type, Exact = true })
                .ClickAsync();
        }

        await page.Keyboard.TypeAsync(label);
    }

    private async Task PickAsync(AriaRole role, ILocator item, string next)
    {
        if (!byKeyboard)
        {
            await item.ClickAsync();
            return;
        }

        await ReachAsync(page.GetByRole(role, new() { Selected = true }));
        await page.Keyboard.PressAsync("Home");
        await RepeatUntilFocusedAsync(item, next);
    }

    private async Task ReachAsync(ILocator control)
    {
        bool isBehind = await control.EvaluateAsync<bool>(
            "(one) => document.activeElement.compareDocumentPosition(one) === Node.DOCUMENT_POSITION_PRECEDING");
        await RepeatUntilFocusedAsync(control, isBehind ? "Shift+Tab" : "Tab");
    }

    private async Task RepeatUntilFocusedAsync(ILocator control, string key)
    {
        IElementHandle element = await control.ElementHandleAsync();
        for (int presses = 0; !await element.EvaluateAsync<bool>("(one) => one === document.activeElement"); presses++)
        {
            Assert.That(presses, Is.LessThan(MostTabs), $"{key} does not reach {control}.");
            await page.Keyboard.PressAsync(key);
        }
    }
}
