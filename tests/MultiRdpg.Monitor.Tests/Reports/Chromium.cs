using Microsoft.Playwright;

namespace MultiRdpg.Monitor.Tests.Reports;

/// <summary>One headless Chromium for a class of tests, started when it is first needed.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private IPlaywright? _playwright;
    private IBrowser? _browser;

    /// <summary>Checks what must hold of every page, on a phone and on a desktop, and leaves it at the desktop's width.</summary>
    internal static async Task AssertSoundAsync(IPage page)
    {
        await page.EvaluateAsync("document.querySelectorAll('details').forEach(part => part.open = true)");
        foreach (var width in new[] { 320, 1200 })
        {
            await page.SetViewportSizeAsync(width, 800);
            Assert.Empty(await page.EvaluateAsync<string[]>("""
                () => {
                  const faults = [];
                  if (document.documentElement.scrollWidth > innerWidth) faults.push(`scrolls sideways at ${innerWidth}`);
                  if (document.querySelector('main script, img, iframe')) faults.push('holds an element that it never writes');
                  if (/NaN|Infinity/.test(document.body.innerHTML)) faults.push('holds a number that is not finite');
                  for (const chart of document.querySelectorAll('.chart')) {
                    const labels = [...chart.querySelectorAll('.tick, .value, .label, .numbers circle')]
                      .map(label => [label.textContent, label.getBoundingClientRect()]).filter(([, box]) => box.width > 0);
                    labels.forEach(([text, a], i) => {
                      if (a.left < 0 || a.right > innerWidth || Math.min(a.height, a.width * 2) < 10)
                        faults.push(`${text} is cut or tiny`);
                      for (const [other, b] of labels.slice(0, i))
                        if (a.left < b.right && b.left < a.right && a.top < b.bottom - 1 && b.top < a.bottom - 1)
                          faults.push(`${text} covers ${other} at ${innerWidth}`);
                    });
                  }
                  return faults;
                }
                """));
        }

        Assert.Empty((await page.ConsoleMessagesAsync()).Select(message => message.Text));
        Assert.DoesNotContain(await page.RequestsAsync(), request => !request.IsNavigationRequest);
    }

    /// <summary>Checks that a phone and a laptop both show the sentence and the first node without scrolling.</summary>
    internal static async Task AssertFirstScreenAsync(IPage page, string sentence, string node)
    {
        foreach (var (width, height) in new[] { (400, 640), (1280, 640) })
        {
            await page.SetViewportSizeAsync(width, height);
            foreach (var (selector, text) in new[] { (".summary", sentence), (".nodes .name", node) })
            {
                var first = page.Locator(selector).First;
                Assert.Equal(text, await first.TextContentAsync());
                await Assertions.Expect(first).ToBeInViewportAsync(new() { Ratio = 1 });
            }
        }
    }

    internal static async Task<string[]> TextsAsync(IPage page, string selector) =>
        [.. await page.Locator(selector).AllTextContentsAsync()];

    internal async Task<IPage> OpenAsync(string address)
    {
        var program = Outside.Program("chromium");
        _playwright ??= await Playwright.CreateAsync();
        _browser ??= await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = program });
        var page = await _browser.NewPageAsync();
        page.SetDefaultTimeout(120_000);
        await page.GotoAsync(address);
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        if (_browser is not null)
        {
            await _browser.DisposeAsync();
        }

        _playwright?.Dispose();
    }
}
